/* The evaluator is asked first, then the solver that has the model. That one may leave a term
 * unevaluated. Another solver is then given the problem with the model fixed, and a constant for
 * the term; what it finds is kept, so that later values fit. */
#include "query/questions.h"

#include "backend/dialogue.h"
#include "model/lift.h"
#include "model/model.h"
#include "query/mentions.h"
#include "term/times.h"
#include "term/value.h"

enum { GUESSING_EFFORT = 1000000 };

static _Noreturn void fail_on_value(Search *search) {
  fail_as(search->pool.env, FAILURE_QUERY, "the solver could not work out this value");
}

static Backend *holder_of(const Search *search) {
  const Session *session = search->verdict.answer == ANSWER_SAT ? search->verdict.session : NULL;
  return session && is_dialogue(session->backend) ? session->backend : NULL;
}

/* A solver that talks text and has the model. After a model that came another way, one is given the
 * problem with its values fixed. */
static Backend *require_holder(Search *search, double deadline) {
  if (!holder_of(search) && !search->witness) {
    Problem *pinned = NULL;
    Search *witness =
        search_open_pinned(search, &search->models.accepted, &search->standing, &pinned);
    pinned->given.ways = 1U << WAY_EXACT;
    pinned->needs |= HAS_FOREIGN;
    search->witness = witness;
    search->models.accepted.fills_gaps = false;
    search_decide(witness, &(TermVec){0}, (Budget){deadline, 0});
  }
  if (search->witness && search->witness->verdict.answer != ANSWER_SAT)
    fail_on_value(search);
  return search->witness ? require_holder(search->witness, deadline) : holder_of(search);
}

/* Whether the evaluator has all of the model, and no solver has any. One may be unable to take in
 * what a closed form has decided. */
static bool needs_no_holder(Search *search) {
  const Problem *p = search->problem;
  bool is_whole = !holder_of(search) && !search->witness && problem_has_dates(p);
  for (size_t i = 0; i < p->items.count && is_whole; i++) {
    Term constant = declared_constant(p->terms, &p->items.at[i]);
    is_whole = !declares_function(&p->items.at[i]) ||
               (constant && is_value(p->terms, evaluate(&search->models.accepted, constant)));
  }
  return is_whole;
}

typedef struct {
  Evaluator *model;
  bool is_complete;
} Filling;

static Term known_value(void *context, Term term) {
  Filling *filling = context;
  Terms *t = filling->model->terms;
  if (term->free || !term->sort || (term->flags & NOT_EVALUABLE))
    return term->op == OP_VARIABLE ? term : NULL;
  Term value = evaluate(filling->model, term);
  filling->is_complete &= !is_constant(term) || is_value(t, value);
  return is_value(t, value) ? value : NULL;
}

static Term rebuild(void *context, Term term, const Term *args) {
  return term_rebuild(((Filling *)context)->model->terms, term, args);
}

/* The solver has never heard of the script's Date constants, and can be told nothing new now. So
 * the term gets their values, and is lowered without helpers. Returns where it is defined, then its
 * plain parts; or NULL if the solver would need to be told more. */
static Term plain_question(Search *search, Term term) {
  const Problem *p = search->problem;
  Terms *t = p->terms;
  Lowering l;
  if (term->flags & (HAS_QUANTIFIERS | HAS_RECURSION))
    return NULL;
  lowering_init(&l, t, &t->env->scratch, &HYBRID, problem_bounds(p), problem_undefined(p));
  l.encoder.no_helpers = true;
  l.verbatim = !(term->flags & HAS_DATES) || !problem_has_dates(p);
  Filling filling = {&search->models.accepted, true};
  Map memo = {.pool = l.pool};
  if (!l.verbatim)
    term = rewrite(&(Rewrite){t, &memo, 0, &filling, known_value, rebuild}, term);
  Term condition = lower_condition(&l, term);
  Term parts = lower_value(&l, term);
  return filling.is_complete && !l.out.count ? term_tuple(t, ARGS(condition, parts)) : NULL;
}

static Term plain_value(Backend *holder, Term plain) {
  Term value =
      plain->op == OP_TRUE ? plain : read_plain_value(holder->terms, dialogue_value(holder, plain));
  return value && value->sort == plain->sort ? value : NULL;
}

/* False when the solver leaves the term unevaluated. */
static bool ask_holder(Search *search, Backend *holder, Term term, Value *value) {
  Terms *t = search->problem->terms;
  Term question = plain_question(search, term);
  Term is_defined = question ? plain_value(holder, question->args[0]) : NULL;
  *value = (Value){0};
  if (!is_defined || is_defined != t->truth)
    return is_defined;
  Term plain = question->args[1];
  if (term->sort->flags & NOT_EVALUABLE) {
    const Sexp *reply = dialogue_value(holder, plain->args[0]);
    value->term = term->sort != t->real_sort           ? read_plain_value(t, reply)
                  : problem_has_dates(search->problem) ? read_real_value(t, reply)
                                                       : NULL;
    value->text = lift_value(search->problem, holder, reply, term->sort);
    return !is_unevaluated(&(SolverModel){search->problem, .backend = holder}, reply);
  }
  Term parts[3] = {0};
  for (size_t i = 0; i < plain->count; i++)
    if (!(parts[i] = plain_value(holder, plain->args[i])))
      return false;
  value->term = is_numbered_sort(t, term->sort) ? numbered_value(t, term->sort, parts[0])
                : term->sort == t->period_sort  ? value_of_period(t, parts[0], parts[1], parts[2])
                                                : parts[0];
  return true;
}

static Answer try_assuming(Search *side, Term formula, Budget budget) {
  return search_decide(side, &(TermVec){&formula, 1, 1}, budget);
}

/* An assumption, since a solver would solve an asserted equation away and leave the term as it was.
 * A quantified formula is often easy to show true or false, and hard to leave open. */
static Answer decide_equation(Search *side, Term equation, double deadline) {
  Terms *t = side->problem->terms;
  Term constant = equation->args[0];
  for (int guess = 0; guess < 2 && constant->sort == t->bool_sort; guess++) {
    Term term = equation->args[1];
    Term both = t_and(t, guess ? t_not(t, constant) : constant,
                      guess ? term_apply(t, OP_NOT, t->bool_sort, NULL, ARGS(term)) : term);
    if (try_assuming(side, both, (Budget){deadline, GUESSING_EFFORT}) == ANSWER_SAT)
      return ANSWER_SAT;
  }
  return try_assuming(side, equation, (Budget){deadline, 0});
}

static void keep_settled(Search *search, Item item) { PUSH(&search->pool, &search->settled, item); }

/* Reads the equation's constant from the side search, and keeps what fixes it. */
static Value read_settled(Search *search, Search *side, Term equation, double deadline) {
  Terms *t = search->problem->terms;
  Term constant = equation->args[0];
  Value value = {evaluate(&side->models.accepted, constant), NULL};
  Term pin = NULL;
  if (is_value(t, value.term)) {
    pin = term_apply(t, OP_EQ, t->bool_sort, NULL, ARGS(constant, value.term));
  } else {
    Backend *holder = require_holder(side, deadline);
    if (!ask_holder(side, holder, constant, &value))
      fail_on_value(search);
    pin = pin_by_text(holder, constant, dialogue_value(holder, constant));
  }
  keep_settled(search, (Item){ITEM_DECLARATION, .decl = decl_of(constant)});
  keep_settled(search, (Item){ITEM_ASSERTION, .formula = pin ? pin : t->truth});
  keep_settled(search, (Item){ITEM_ASSERTION, .formula = equation});
  return value;
}

static Value settle(Search *search, Term term, double deadline) {
  Terms *t = search->problem->terms;
  Problem *pinned = NULL;
  if (term->sort == t->unknown_sort)
    fail_on_value(search);
  const bool needs_holder =
      (search_needs(search) & (NOT_PURE & ~(Flags)HAS_QUANTIFIERS)) && !needs_no_holder(search);
  Backend *holder = needs_holder ? require_holder(search, deadline) : NULL;
  Search *side = search_open_pinned(search, &search->models.accepted, &search->standing, &pinned);
  search->models.accepted.fills_gaps = false;
  if (holder)
    pin_solver_model(pinned, holder, &search->late);
  if (holder && is_joined(holder) && mentions_unpinned(pinned, holder, &search->late, term))
    fail_on_value(search);
  for (size_t i = 0; i < search->settled.count; i++)
    problem_add(pinned, search->settled.at[i]);
  Term constant = problem_new_constant(pinned, term->sort);
  Term equation = term_apply(t, OP_EQ, t->bool_sort, NULL, ARGS(constant, term));
  const Answer answer = decide_equation(side, equation, deadline);
  const bool is_undefined =
      answer == ANSWER_UNSAT &&
      can_be_undefined(term->flags, problem_undefined(pinned), problem_bounds(pinned));
  if (answer != ANSWER_SAT && !is_undefined)
    fail_on_value(search);
  const Value value = is_undefined ? (Value){0} : read_settled(search, side, equation, deadline);
  search_close(side);
  return value;
}

Value model_value(Search *search, Term term, double deadline) {
  Terms *t = search->problem->terms;
  Evaluator *model = &search->models.accepted;
  size_t work = problem_has_dates(search->problem) ? USUAL_ENUMERATION_WORK : 0;
  Value value = {is_asserted(search->problem, term) ? t->truth : evaluate_fully(model, term, &work),
                 NULL};
  if (value.term != t->unknown)
    return value.term == t->undefined ? (Value){0} : value;
  const bool is_repetitive =
      (term->flags & (HAS_QUANTIFIERS | HAS_RECURSION)) || hardest_business(t, term, NULL);
  if (is_repetitive && needs_no_holder(search))
    return settle(search, term, deadline);
  Backend *holder = require_holder(search, deadline);
  const bool is_late =
      map_count(&search->late) && (!is_joined(holder) || mentions_late(t, &search->late, term));
  /* A solver's model does not say what it would choose for a quotient by 0, so answers are kept. */
  const bool may_choose =
      (term->flags & HAS_NONLINEAR) && problem_has_dates(search->problem) && !is_joined(holder);
  if (is_late || (may_choose && search->settled.count) || !ask_holder(search, holder, term, &value))
    return settle(search, term, deadline);
  if (may_choose && value.term)
    keep_settled(search, (Item){ITEM_ASSERTION, .formula = term_apply(t, OP_EQ, t->bool_sort, NULL,
                                                                      ARGS(term, value.term))});
  return value;
}

typedef struct {
  Search *search;
  Term constant;
  double deadline;
  Value value;
} Asking;

static void ask_for_constant(void *argument) {
  Asking *asking = argument;
  asking->value = model_value(asking->search, asking->constant, asking->deadline);
}

static Value constant_value(Search *search, Term constant, double deadline) {
  Asking asking = {search, constant, deadline, {NULL, "?"}};
  Env *env = search->pool.env;
  if (!host_try(search->host, ask_for_constant, &asking) && env->failure.kind != FAILURE_QUERY &&
      env->failure.kind != FAILURE_LATE)
    fail_again(env);
  return asking.value;
}

Interpretation model_interpretation(Search *search, double deadline) {
  const Problem *p = search->problem;
  Env *env = p->terms->env;
  SolverModel solver = {.problem = p};
  Interpretation model = {0};
  for (size_t i = 0; i < p->items.count; i++) {
    const Item *item = &p->items.at[i];
    if (!declares_function(item))
      continue;
    Assignment assignment = {.decl = item->decl};
    Text text = scratch_text(env);
    if (item->decl->arity) {
      solver.backend = require_holder(search, deadline);
      if (!lift_function(&solver, &text, item->decl))
        continue;
      assignment.value.text = text_string(&text);
    } else {
      assignment.value = constant_value(search, declared_constant(p->terms, item), deadline);
    }
    PUSH(&env->scratch, &model.assignments, assignment);
  }
  Text extras = scratch_text(env);
  lift_extras(&solver, &extras);
  model.extras = text_string(&extras);
  return model;
}
