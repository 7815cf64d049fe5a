#include "search/candidate.h"

#include "draft/audit.h"
#include "term/value.h"

/* How much sooner the evaluator gives up on a loop that has a closed form. */
enum { CLOSED_FORM_SAVING = 8 };

TermVec turn_formulas(const Turn *turn) {
  const Problem *p = turn->search->problem;
  const Question *q = turn->question;
  TermVec formulas = {0};
  for (size_t i = 0; i < q->assumed->count; i++)
    PUSH(q->pool, &formulas, q->assumed->at[i]);
  for (size_t i = 0; i < p->items.count; i++)
    if (p->items.at[i].formula)
      PUSH(q->pool, &formulas, p->items.at[i].formula);
  return formulas;
}

static Draft *empty_draft(const Turn *turn) {
  const Problem *p = turn->search->problem;
  Pool *pool = turn->question->pool;
  Draft *draft = pool_alloc(pool, sizeof *draft);
  draft_init(draft, &turn->search->host->store, pool, problem_bounds(p), problem_undefined(p));
  return draft;
}

Draft *new_draft(const Turn *turn, const TermVec *formulas, Flags skipped) {
  Draft *draft = empty_draft(turn);
  draft_formulas(draft, formulas, skipped);
  return draft;
}

Draft *turn_draft(Turn *turn) {
  if (!turn->question->draft) {
    const TermVec formulas = turn_formulas(turn);
    Draft *draft = empty_draft(turn);
    draft->flattener.removes_binders = !turn->question->is_delegated;
    draft_formulas(draft, &formulas, 0);
    turn->question->draft = draft;
  }
  return turn->question->draft;
}

bool keeps_binders(Turn *turn) {
  return has_binders(turn->question) && turn_draft(turn)->findings.has_unknown_binder;
}

bool waits_for_draft(Turn *turn) {
  enum { TURNS = 2 };
  const Flags flags = turn->question->flags & (HAS_STRINGS | HAS_FOREIGN);
  return turn->number < TURNS && flags == HAS_STRINGS && !turn_draft(turn)->flattener.has_open_text;
}

Term turn_goal(Turn *turn) {
  if (!turn->question->goal)
    return NULL;
  Draft *draft = turn_draft(turn);
  const Quantity goal = draft_quantity(draft, total_form(&draft->lowering, turn->question->goal));
  return goal.is_known == draft->lowering.terms->truth ? goal.value : NULL;
}

Answer refuted_by(Turn *turn, const bool *clauses) {
  Search *search = turn->search;
  if (search->route.wants_cores) {
    bool *used = pool_alloc(turn->question->pool,
                            turn->question->assumed->count + search->problem->items.count);
    blame_formulas(turn_draft(turn), clauses, used);
    search->verdict.used = used;
  }
  return ANSWER_UNSAT;
}

bool adopt_model(Turn *turn, Search *side) {
  Search *search = turn->search;
  const Problem *p = search->problem;
  Evaluator *trial = &search->models.trial;
  Evaluator *found = &side->models.accepted;
  trial_begin(&search->models);
  trial->fills_gaps = found->fills_gaps = false;
  for (size_t i = 0; i < p->items.count; i++) {
    Term constant = declared_constant(p->terms, &p->items.at[i]);
    if (constant)
      evaluator_assign(trial, constant, evaluate(found, constant));
  }
  for (size_t i = 0; i < map_count(&found->choices); i++)
    map_put(&trial->choices, found->choices.entries.at[i].key, 0,
            found->choices.entries.at[i].value);
  const Judgement judgement = trial_judge(&search->models, turn->question->assumed);
  verify(p->terms->env, !judgement.fails_quantifier, "a model fails a quantifier");
  if (judgement.violated)
    return false;
  search_accept(search, side);
  search->verdict.session = NULL;
  return true;
}

void accept_solver_model(Turn *turn, Session *s) {
  Search *search = turn->search;
  Models *m = &search->models;
  const Problem *p = m->problem;
  trial_read(m, lowering_of(s), s->backend);
  const Judgement judgement = trial_judge(m, turn->question->assumed);
  const TableStore *preprocessed_by = s->follower.preprocessor.store;
  Term violated = judgement.violated;
  verify(p->terms->env,
         !judgement.fails_quantifier || !preprocessed_by || preprocessed_by->is_distrusted,
         "a model fails a quantifier");
  if (!violated) {
    search_accept(search, NULL);
    return;
  }
  for (size_t i = 0; i < p->items.count; i++)
    if (p->items.at[i].formula == violated)
      fail_on_model(p->terms->env, p->items.at[i].at, "does not satisfy this assertion");
  fail_on_model(p->terms->env, NOWHERE, "does not satisfy an assumption");
}

Budget shared_budget(const Turn *turn, unsigned share) {
  enum { LARGEST_EFFORT = 1 << 30 };
  const unsigned effort = turn->budget.effort;
  return (Budget){turn->budget.deadline,
                  effort < LARGEST_EFFORT / share ? effort * share : LARGEST_EFFORT};
}

Answer delegate(Turn *turn, Search *side, Term goal, unsigned share) {
  const Answer answer = search_maximise(side, &(TermVec){0}, goal, shared_budget(turn, share));
  if (answer != ANSWER_SAT)
    return answer;
  if (!adopt_model(turn, side))
    return retire(turn);
  turn->search->verdict.is_optimal = side->verdict.is_optimal;
  turn->search->verdict.is_endless = side->verdict.is_endless;
  return answer;
}

static bool confirm_by_solver(Turn *turn) {
  Problem *pinned = NULL;
  rival_start(turn->search->host);
  Search *side = search_open_pinned(turn->search, &turn->search->models.trial,
                                    turn->question->assumed, &pinned);
  pinned->given.ways = 1U << WAY_EXACT;
  if (search_decide(side, &(TermVec){0}, turn->budget) == ANSWER_SAT && adopt_model(turn, side))
    return true;
  search_close(side);
  return false;
}

static bool accept_if_judged(Turn *turn, Judgement judgement) {
  if (judgement.violated || judgement.is_open)
    return false;
  search_accept(turn->search, NULL);
  turn->search->verdict.session = NULL;
  return true;
}

bool confirm_by_evaluator(Turn *turn) {
  return accept_if_judged(turn, trial_judge(&turn->search->models, turn->question->assumed));
}

bool confirm_trial(Turn *turn) {
  const Judgement judgement = trial_judge(&turn->search->models, turn->question->assumed);
  return accept_if_judged(turn, judgement) || (!judgement.violated && confirm_by_solver(turn));
}

/* Unless `is_whole`, only dates get a plain value, and the others are left for a solver to find. */
static void trial_at(Turn *turn, Map *point, bool is_whole) {
  const Problem *p = turn->search->problem;
  Terms *t = p->terms;
  Draft *draft = turn_draft(turn);
  Evaluator *trial = &turn->search->models.trial;
  trial_begin(&turn->search->models);
  trial->fills_gaps = is_whole;
  if (draft->findings.has_closed_call && draft->is_exact)
    trial->most_unfolding /= CLOSED_FORM_SAVING;
  for (size_t i = 0; i < p->items.count; i++) {
    Term constant = declared_constant(t, &p->items.at[i]);
    if (constant && !is_whole && constant->sort == t->string_sort &&
        (turn->question->flags & HAS_FOREIGN))
      continue; /* a regular expression may speak of it */
    Term value = constant ? draft_value(draft, constant, point) : NULL;
    if (constant && !value && (is_whole || constant->sort == t->date_sort))
      value = plain_value_of(t, constant->sort, trial->bounds);
    if (value)
      evaluator_assign(trial, constant, value);
  }
  for (size_t i = 0; i < draft->solutions.count; i++) {
    const Solution *solution = &draft->solutions.at[i];
    Term value = evaluate_total(trial, solution->definition);
    if (value == t->unknown && is_whole && has_closed_forms(draft))
      value = solved_value(draft, solution->constant, point);
    const bool is_in_sort = is_value(t, value) && is_in_bounds(trial, value);
    evaluator_assign(trial, solution->constant, is_in_sort ? value : t->unknown);
  }
}

/* A quantifier without an end, or a long loop, is beyond the evaluator. The draft's closed forms
 * stand in for it there. The trial must have been made from the point. */
static bool holds_in_closed_form(Turn *turn, Map *point) {
  Draft *draft = turn_draft(turn);
  Terms *t = draft->lowering.terms;
  if (!has_closed_forms(draft) || draft->findings.has_unknown_binder ||
      flat_value_at(t, t_all(t, draft->sufficient.at, draft->sufficient.count), point) != t->truth)
    return false;
  for (size_t i = 0; i < draft->solutions.count; i++)
    if (!is_value(t, evaluate(&turn->search->models.trial, draft->solutions.at[i].constant)))
      return false;
  audit_draft(draft, NULL);
  verify_eliminations(draft, point);
  return true;
}

bool confirm_point(Turn *turn, Map *point, bool asks_solver) {
  Draft *draft = turn_draft(turn);
  if (has_closed_forms(draft))
    complete_point(draft, point);
  trial_at(turn, point, true);
  Judgement judgement = trial_judge(&turn->search->models, turn->question->assumed);
  judgement.is_open &= judgement.violated || !holds_in_closed_form(turn, point);
  if (accept_if_judged(turn, judgement))
    return true;
  if (!asks_solver || draft->is_exact)
    return false;
  trial_at(turn, point, false);
  return confirm_trial(turn);
}

Session *open_bare_session(Turn *turn) {
  Problem *empty = NULL;
  rival_start(turn->search->host);
  Search *side = search_open_derived(turn->search->host, turn->search->problem, &empty);
  return search_session(side, NULL, &MARCH);
}
