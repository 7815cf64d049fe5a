#include "solve/solver.h"

#include "backend/dialogue.h"
#include "solve/near.h"
#include "solve/optimise.h"
#include "solve/way.h"

#include <stdio.h>

static const Way *const WAYS[] = {&PREVIOUS_WAY, &SKETCH_WAY, &WINDOW_WAY, &EXACT_WAY, NULL};

void solver_init(Solver *s, const Problem *problem) {
  *s = (Solver){.host = {problem->terms, .ways = WAYS}, .problem = problem};
  alarm_init(&s->host.alarm);
}

void solver_destroy(Solver *s) {
  if (!s->problem)
    return;
  solver_stop(s);
  z3_host_close(&s->host.z3);
  alarm_destroy(&s->host.alarm);
}

static Search *main_search(Solver *s) {
  return s->search ? s->search : (s->search = search_open(&s->host, s->problem));
}

void solver_forget(Solver *s) {
  s->result.exists = false;
  s->result.assumed.count = s->result.optima.count = 0;
  while (s->host.newest != s->search)
    search_close(s->host.newest);
  if (s->search)
    models_forget(&s->search->models);
}

void solver_stop(Solver *s) {
  s->search = NULL;
  solver_forget(s);
  s->host.unfinished = 0;
}

/* What the outer level still needs must be made before the mark that a pop goes back to. */
void solver_before_push(Solver *s) {
  solver_forget(s);
  if (s->search)
    search_sync(s->search);
}

void solver_before_pop(Solver *s) {
  const Problem *p = s->problem;
  const size_t first = LAST(&p->levels).items;
  solver_forget(s);
  /* It is to be defined again, which Z3 4.8 would ignore. */
  for (size_t i = first; i < p->items.count && p->global_declarations; i++)
    if (p->items.at[i].kind == ITEM_DECLARATION && p->items.at[i].decl->kind == DECL_RECURSIVE)
      solver_stop(s);
  if (s->search)
    search_pop(s->search, first);
}

void solver_vet(Solver *s, const Item *newest) {
  const Encoding *encoding = problem_encoding(s->problem);
  const Flags flags = newest->formula ? newest->formula->flags : newest->decl->flags;
  if (!(flags & NOT_PURE) && !(newest->formula && encoding == &NAIVE))
    return;
  s->host.unfinished++;
  search_choose_route(main_search(s));
  Session *session = search_session(s->search, &EXACT_WAY, encoding);
  session_sync(session);
  if (flags & (HAS_FOREIGN | HAS_OTHER | HAS_STRINGS))
    dialogue_confirm(session->backend);
  s->host.unfinished--;
}

Budget solver_start(Solver *s) {
  const double timeout = problem_timeout(s->problem);
  const double deadline = timeout > 0 ? seconds_now() + timeout : 0;
  const bool limit_comes_first = s->time_is_up > 0 && (deadline <= 0 || s->time_is_up < deadline);
  alarm_begin(&s->host.alarm);
  return (Budget){limit_comes_first ? s->time_is_up : deadline, 0};
}

static void record_reason(Solver *s, Budget budget) {
  const Session *session = s->search->verdict.session;
  const char *given = session ? session->backend->reason : "";
  const char *reason = s->host.alarm.interrupted                    ? "interrupted"
                       : alarm_due(&s->host.alarm, budget.deadline) ? "timeout"
                       : *given                                     ? given
                                                                    : "incomplete";
  (void)snprintf(s->result.reason, sizeof s->result.reason, "%s", reason);
}

void solver_check(Solver *s, const Causes *assumed, Budget budget) {
  Env *env = s->host.terms->env;
  Result *result = &s->result;
  TermVec formulas = {0};
  solver_forget(s);
  for (size_t i = 0; i < assumed->count; i++) {
    PUSH(&env->kept, &result->assumed, assumed->at[i]);
    PUSH(&env->scratch, &formulas, assumed->at[i].formula);
  }
  Search *search = main_search(s);
  Answer answer = search_decide(search, &formulas, budget);
  if (answer == ANSWER_SAT && !search->route.native_objectives)
    answer = optimise(search, &formulas, budget, &result->optima);
  if (answer == ANSWER_SAT && !search->route.native_objectives && s->problem->given.has_near)
    move_near(search, &formulas, budget);
  /* What the evaluator cannot answer, the solver must, from the same model. */
  if (answer == ANSWER_SAT && search->verdict.answer != ANSWER_SAT &&
      (search_needs(search) & NOT_PURE))
    search_decide(search, &formulas, budget);
  if (answer == ANSWER_UNKNOWN)
    record_reason(s, budget);
  result->answer = answer;
  result->exists = true;
}

void require_model(const Solver *s) {
  const Result *result = &s->result;
  if (result->exists && result->answer == ANSWER_SAT)
    return;
  fail_as(s->host.terms->env, FAILURE_QUERY, "no model is available: %s",
          !result->exists ? "there has been no check-sat since the assertions changed"
          : result->answer == ANSWER_UNSAT ? "the last check was unsat"
                                           : "the last check was unknown");
}
