#include "script/check.h"

#include "reply/answer.h"
#include "solve/conflict.h"
#include "solve/optimise.h"
#include "solve/values.h"

static void record_check(Script *s, const Causes *assumed) {
  TermVec formulas = {0};
  for (size_t i = 0; i < assumed->count; i++)
    PUSH(&s->env.scratch, &formulas, assumed->at[i].formula);
  dump_check(&s->dump, &formulas);
}

void check_and_answer(Script *s, const Causes *assumed) {
  if (is_dumping(s)) {
    record_check(s, assumed);
    return;
  }
  Solver *solver = &s->solver;
  const Budget budget = solver_start(solver);
  s->tally.checks++;
  solver_check(solver, assumed, budget);
  Outcome outcome = {solver->result.answer, problem_bounds(&s->problem),
                     .reason = solver->result.reason};
  Conflict conflict;
  if (outcome.answer == ANSWER_SAT && answers_with_model(&s->reporter)) {
    outcome.model = model_interpretation(solver->search);
    outcome.optima = name_optima(&s->problem, &solver->result.optima);
  } else if (outcome.answer == ANSWER_UNSAT && s->manner.explain) {
    conflict = explain_conflict(&solver->host, &s->problem, assumed, budget);
    outcome.conflict = &conflict;
  }
  write_answer(&s->reporter, &outcome);
}
