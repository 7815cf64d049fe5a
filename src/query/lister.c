#include "query/lister.h"

#include "binders/binders.h"
#include "draft/audit.h"
#include "query/optimise.h"
#include "search/way.h"
#include "term/times.h"

Search *open_copy(Lister *l, ItemKind objective) {
  Problem *copy = NULL;
  Search *search = search_open_derived(l->host, l->problem, &copy);
  for (size_t i = 0; i < l->formulas.count; i++)
    problem_require(copy, l->formulas.at[i], NOWHERE);
  problem_add(copy, (Item){objective, .formula = l->host->terms->truth, .objective = l->number});
  return search;
}

Term compared(const Lister *l, Op op, Term numeral) {
  Terms *t = l->host->terms;
  return term_apply(t, op, t->bool_sort, NULL, ARGS(l->number, numeral));
}

bool give_up(Lister *l, const char *reason) {
  const bool is_late = alarm_due(&l->host->alarm, l->budget.deadline);
  l->listing->incomplete = l->host->alarm.interrupted ? "interrupted"
                           : is_late                  ? "timeout"
                                                      : reason;
  return false;
}

/* Bounds hold dates and moments, and other sorts only if they depend on those. */
bool ask_for_limits(Lister *l, const char *cause) {
  Text reason = scratch_text(l->host->terms->env);
  text_format(&reason, "%s; %s", cause,
              is_bounded_sort(l->host->terms, l->listing->sort) ? "give bounds"
                                                                : "limit them with a constraint");
  return give_up(l, text_string(&reason));
}

size_t most_ranges(const Lister *l) {
  return l->problem->given.most_ranges ? l->problem->given.most_ranges : USUAL_MOST_RANGES;
}

Answer optimum_under(Lister *l, Search *search, Term assumption, Term *best) {
  TermVec assumed = {0};
  TermVec optima = {0};
  PUSH(&l->host->terms->env->scratch, &assumed, assumption);
  Answer answer = search_maximise(search, &assumed, first_goal(search), l->budget);
  answer = answer == ANSWER_SAT ? optimise(search, &assumed, l->budget, &optima) : answer;
  *best = answer == ANSWER_SAT ? optima.at[0] : NULL;
  RELEASE(&assumed);
  RELEASE(&optima);
  return answer;
}

bool find_extreme(Lister *l, Search *search, Term assumption, Term *best) {
  const bool is_known = optimum_under(l, search, assumption, best) == ANSWER_SAT;
  l->listing->is_endless = is_known && !*best;
  return *best || ask_for_limits(l, is_known ? "the values never end"
                                             : "the search could not tell where the values end");
}

static void start_draft(void *lister) {
  Lister *l = lister;
  Terms *t = l->host->terms;
  const Problem *p = l->problem;
  Draft context;
  TermVec written = {0};
  Pool *pool = &l->onward->pool;
  draft_init(&context, &l->host->store, pool, problem_bounds(p), problem_undefined(p));
  draft_formulas(&context, &l->formulas, HAS_QUANTIFIERS | HAS_RECURSION);
  for (size_t i = 0; i < l->formulas.count; i++)
    PUSH(
        pool, &written,
        as_total(t, write_out_binders(&context, total_form(&context.lowering, l->formulas.at[i]))));
  draft_init(&l->draft, &l->host->store, pool, problem_bounds(p), problem_undefined(p));
  draft_formulas(&l->draft, &written, 0);
  const bool is_known = draft_quantity(&l->draft, l->number).is_known == t->truth;
  audit_draft(&l->draft, NULL);
  l->sweeps = is_known;
}

void start_sweeping(Lister *l) {
  const Settings *given = &l->problem->given;
  if (uses_portfolio(l->onward) && !is_exact_only(l->onward) &&
      (allows_way(given, WAY_SWEEP) || allows_way(given, WAY_LONG_SWEEP)))
    try_self_checked(&l->host->store, start_draft, l);
}
