#include "engine/check.h"

#include "engine/answer.h"
#include "engine/dump.h"
#include "engine/near.h"
#include "engine/optimise.h"
#include "engine/search.h"

#include <stdio.h>

void start_solving(Engine *e) {
  const double deadline = engine_timeout(e) > 0 ? seconds_now() + engine_timeout(e) : 0;
  const bool limit_comes_first = e->time_is_up > 0 && (deadline <= 0 || e->time_is_up < deadline);
  e->result.deadline = limit_comes_first ? e->time_is_up : deadline;
  alarm_begin(&e->alarm);
}

static void record_reason(Engine *e) {
  Result *result = &e->result;
  const char *given = e->search.decider ? e->search.decider->backend->reason : "";
  const char *reason = e->alarm.interrupted                     ? "interrupted"
                       : alarm_due(&e->alarm, result->deadline) ? "timeout"
                       : *given                                 ? given
                                                                : "incomplete";
  (void)snprintf(result->reason, sizeof result->reason, "%s", reason);
}

void check_problem(Engine *e) {
  Result *result = &e->result;
  TermVec assumed = {0};
  for (size_t i = 0; i < result->assumed.count; i++)
    PUSH(&e->env.scratch, &assumed, result->assumed.at[i]);
  e->stats.checks++;
  start_solving(e);
  const Budget budget = {result->deadline, 0};
  Answer answer = search_decide(e, &e->search, &assumed, budget);
  if (answer == ANSWER_SAT)
    answer = optimise(e, &assumed);
  if (answer == ANSWER_SAT && e->settings.has_near && !e->route.native_objectives)
    move_near(e, &assumed);
  /* What the evaluator cannot answer, the solver must, from the same model. */
  if (answer == ANSWER_SAT && result->stale && (e->needs & NOT_PURE))
    search_decide(e, &e->search, &assumed, budget);
  if (answer == ANSWER_UNKNOWN)
    record_reason(e);
  result->answer = answer;
  result->has_model = answer == ANSWER_SAT;
  result->exists = true;
}

void check_and_answer(Engine *e) {
  if (e->settings.dump) {
    dump_check(e);
    return;
  }
  check_problem(e);
  write_answer(e);
}
