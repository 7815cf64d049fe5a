#include "script/check.h"

#include "front/bind.h"
#include "query/questions.h"
#include "reply/advice.h"
#include "reply/answer.h"
#include "reply/caveat.h"
#include "reply/listing.h"
#include "term/times.h"

static void record_check(Script *s, const Causes *assumed) {
  TermVec formulas = {0};
  for (size_t i = 0; i < assumed->count; i++)
    PUSH(&s->env.scratch, &formulas, assumed->at[i].formula);
  dump_check(&s->dump, &formulas);
}

Outcome check_stack(Script *s, const Causes *assumed, Budget budget) {
  const Result *result = &s->solver.result;
  s->counts.checks++;
  if (s->conduct.has_gap) {
    solver_give_up(&s->solver, "an earlier command cannot be used together with dates");
    return (Outcome){ANSWER_UNKNOWN, problem_bounds(&s->problem), .reason = result->reason};
  }
  if (s->front.bound_time_sort.line) {
    const TermVec formulas = formulas_under(&s->problem, assumed);
    warn_of_unused_binding(&s->front, term_tuple(&s->terms, formulas.at, formulas.count));
  }
  solver_check(&s->solver, assumed, budget);
  const Outcome outcome = {result->answer, problem_bounds(&s->problem), result->reason,
                           .caveats = result->caveats, .tzdata = problem_tzdata(&s->problem)};
  report_caveats(&s->reporter, &outcome);
  return outcome;
}

/* NULL unless the caller asks for all the values of a constant. */
static Term listed_constant(Script *s) {
  const char *name = s->problem.given.listed;
  if (!name || !*name)
    return NULL;
  const Decl *decl = find_declared(&s->front, name, NAME_FUNCTION);
  Sort sort = decl && decl->kind == DECL_FUNCTION && !decl->arity ? decl->result : NULL;
  if (!decl && strchr(name, ','))
    fail(&s->env, NOWHERE, "one name can be listed at a time, so '%.80s' needs a run for each",
         name);
  if (!is_numbered_sort(&s->terms, sort))
    fail(&s->env, NOWHERE,
         "all values can be listed only of a declared date, time, zone or integer, which '%.80s' "
         "is not",
         name);
  if (!is_bounded_sort(&s->terms, sort) && s->manner.plots)
    fail(&s->env, NOWHERE, "a plot is a calendar of dates, and '%.80s' is %s; leave out --plot",
         name,
         sort == s->terms.int_sort    ? "an integer"
         : sort == s->terms.zone_sort ? "a zone"
                                      : "a duration");
  return decl_apply(&s->terms, decl, NULL, 0);
}

static void advise(Script *s, const char *reason) {
  const Solver *solver = &s->solver;
  const Optima best = best_so_far(solver);
  report_unknown(&s->reporter, &s->problem,
                 (Shortfall){reason, &best, .proved = solver->result.optima.count});
}

void check_and_answer(Script *s, const Causes *assumed) {
  if (is_dumping(s)) {
    record_check(s, assumed);
    return;
  }
  Solver *solver = &s->solver;
  Term listed = listed_constant(s);
  const Budget budget = solver_start(solver);
  Outcome outcome = check_stack(s, assumed, budget);
  Conflict conflict;
  if (outcome.answer == ANSWER_SAT && answers_with_model(&s->reporter)) {
    outcome.model = model_interpretation(solver->search, budget.deadline);
    outcome.optima = name_optima(&s->problem, &solver->result.optima);
  } else if (outcome.answer == ANSWER_UNSAT && s->manner.explain) {
    conflict = explain_conflict(&solver->host, &s->problem, assumed, budget);
    outcome.conflict = &conflict;
  }
  Listing listing = {0};
  if (outcome.answer == ANSWER_SAT && listed) {
    listing = list_values(&solver->host, &s->problem, assumed, listed, budget);
    outcome.listing = &listing;
  }
  s->plot.count = 0;
  if (s->manner.plots && listing.ranges.count)
    write_plot(&s->plot, &listing);
  write_answer(&s->reporter, &outcome);
  if (outcome.answer == ANSWER_UNKNOWN && s->manner.advises)
    advise(s, outcome.reason);
}
