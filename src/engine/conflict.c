#include "engine/conflict.h"

#include "engine/search.h"
#include "engine/stack.h"

#include <string.h>

enum { EFFORT = 2000000, MOST_CHECKS = 500, MOST_GIVEN_UP = 3 };

/* Leaves out the cause at `skipped`, if there is one there. After unsat, keeps only what was used.
 */
static Answer try_causes(Engine *e, Search *search, Conflict *conflict, size_t skipped,
                         unsigned effort) {
  TermVec formulas = {0};
  for (size_t i = 0; i < conflict->causes.count; i++)
    if (i != skipped)
      PUSH(&e->env.scratch, &formulas, conflict->causes.at[i].formula);
  const Answer answer = search_decide(e, search, &formulas, (Budget){e->result.deadline, effort});
  if (answer == ANSWER_UNSAT) {
    bool *used = pool_alloc(&e->env.scratch, formulas.count * sizeof *used);
    backend_core(search->decider->backend, search->literals, used);
    size_t kept = 0;
    for (size_t i = 0; i < conflict->causes.count; i++)
      if (i != skipped && used[i - (i > skipped)])
        conflict->causes.at[kept++] = conflict->causes.at[i];
    conflict->causes.count = kept;
    pool_free(used);
  }
  RELEASE(&formulas);
  return answer;
}

Conflict find_core(Engine *e, Tracking tracking) {
  Conflict conflict = {0};
  for (size_t i = 0; i < e->items.count; i++) {
    const Item *item = &e->items.at[i];
    if (is_tracked(item, tracking))
      PUSH(&e->env.scratch, &conflict.causes, (Cause){item, item->formula, item->text});
  }
  for (size_t i = 0; i < e->result.assumed.count; i++)
    PUSH(&e->env.scratch, &conflict.causes,
         (Cause){NULL, e->result.assumed.at[i], text_of(e->result.assumed_texts.at[i])});
  /* Should time run out, all of them together are still a conflict. */
  if (conflict.causes.count)
    try_causes(e, open_side_search(e, tracking, engine_bounds(e)), &conflict, SIZE_MAX, 0);
  return conflict;
}

Conflict explain_conflict(Engine *e) {
  Conflict conflict = find_core(e, TRACK_ALL);
  size_t given_up = 0;
  for (size_t i = 0, checks = 0;
       i < conflict.causes.count && checks < MOST_CHECKS && given_up < MOST_GIVEN_UP; checks++) {
    const Answer answer = try_causes(e, &e->side_search, &conflict, i, EFFORT);
    given_up += answer == ANSWER_UNKNOWN;
    i += answer != ANSWER_UNSAT;
  }
  if (has_lo(engine_bounds(e))) {
    Search *unbounded = open_side_search(e, TRACK_ALL, EVERYTHING);
    TermVec formulas = {0};
    for (size_t i = 0; i < conflict.causes.count; i++)
      PUSH(&e->env.scratch, &formulas, conflict.causes.at[i].formula);
    const Budget budget = {e->result.deadline, MOST_GIVEN_UP * EFFORT};
    conflict.needs_bounds = search_decide(e, unbounded, &formulas, budget) != ANSWER_UNSAT;
  }
  close_side_sessions(e);
  return conflict;
}
