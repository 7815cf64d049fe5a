#include "engine/search.h"

#include "backend/dialogue.h"
#include "engine/model.h"
#include "engine/refine.h"
#include "engine/session.h"
#include "lower/encoding/sketch.h"
#include <string.h>

enum { FIRST_EFFORT = 100000, EFFORT_GROWTH = 4, LARGEST_EFFORT = 1 << 30, SKETCH_ROUNDS = 4 };

static void close_search(Search *search) {
  for (Stage stage = 0; stage < STAGES; stage++)
    session_close(&search->stages[stage]);
  search->decider = NULL;
}

void close_side_sessions(Engine *e) {
  close_search(&e->side_search);
  session_close(&e->side_session);
}

void close_sessions(Engine *e) {
  close_side_sessions(e);
  close_search(&e->search);
  session_close(&e->dump.session);
  e->in_solver = false;
}

Search *open_side_search(Engine *e, Tracking tracking, Range bounds) {
  close_search(&e->side_search);
  e->side_search = (Search){.bounds = bounds, .tracking = tracking, .temporary = true};
  return &e->side_search;
}

/* A script without dates goes to Z3's own parser and strategy, and so gets Z3's answers. */
static void choose_route(Engine *e) {
  const bool verbatim = !e->front.saw_dates;
  const Route route = {e->settings.solver || verbatim || (e->needs & NOT_PURE), verbatim,
                       e->wants_native_objectives};
  if (memcmp(&route, &e->route, sizeof route) != 0)
    close_search(&e->search);
  e->route = route;
  e->search.bounds = engine_bounds(e);
}

static Session *stage_session(Engine *e, Search *search, Stage stage) {
  Session *s = search->stages[stage];
  if (!s) {
    const Encoding *encoding = stage == STAGE_SKETCH ? &SKETCH : engine_encoding(e);
    s = session_open(e, &search->stages[stage], encoding, search->bounds);
    s->tracking = search->tracking;
    s->temporary = search->temporary;
    s->lowering.verbatim = e->route.verbatim;
    if (stage == STAGE_WINDOW)
      s->lowering.window = PAPER_BOUNDS;
    session_connect(e, s);
  }
  session_sync(e, s);
  return s;
}

void search_confirm(Engine *e, Flags flags) {
  e->in_solver = true;
  choose_route(e);
  Session *s = stage_session(e, &e->search, STAGE_EXACT);
  if (flags & (HAS_FOREIGN | HAS_OTHER | HAS_STRINGS))
    dialogue_confirm(s->backend);
  e->in_solver = false;
}

void search_sync(Engine *e) {
  e->in_solver = true;
  choose_route(e);
  for (Stage stage = 0; stage < STAGES; stage++)
    if (e->search.stages[stage])
      session_sync(e, e->search.stages[stage]);
  e->in_solver = false;
}

void search_pop(Engine *e, size_t item) {
  for (Stage stage = 0; stage < STAGES; stage++)
    if (e->search.stages[stage])
      session_pop(e, e->search.stages[stage], item);
  if (e->dump.session)
    session_pop(e, e->dump.session, item);
}

static Answer ask(Engine *e, Search *search, Stage stage, const TermVec *assumed, Budget budget) {
  Session *s = search->decider = stage_session(e, search, stage);
  search->literals = session_assume(e, s, assumed);
  if (stage == STAGE_SKETCH)
    return refine_sketch(e, search, assumed, budget, SKETCH_ROUNDS);
  const Answer answer = session_check(e, s, search->literals, budget);
  if (answer == ANSWER_SAT)
    model_accept(e, search, assumed);
  return answer;
}

static Answer decide_in_stages(Engine *e, Search *search, const TermVec *assumed, Budget budget) {
  /* From one check to the next, the last model often still holds. */
  if (search->decider && !search->temporary) {
    model_recall(e, search);
    if (model_try(e, search, assumed))
      return ANSWER_SAT;
  }
  bool window_may_hold_model = !has_lo(search->bounds);
  const unsigned most = budget.effort ? budget.effort : LARGEST_EFFORT;
  for (unsigned effort = FIRST_EFFORT;;
       effort = effort < most / EFFORT_GROWTH ? effort * EFFORT_GROWTH : most) {
    const Budget round = {budget.deadline, effort == LARGEST_EFFORT ? 0 : effort};
    const Answer sketched =
        ask(e, search, STAGE_SKETCH, assumed, (Budget){budget.deadline, effort});
    if (sketched != ANSWER_UNKNOWN)
      return sketched;
    if (window_may_hold_model) {
      const Answer answer = ask(e, search, STAGE_WINDOW, assumed, round);
      if (answer == ANSWER_SAT)
        return answer;
      window_may_hold_model = answer == ANSWER_UNKNOWN;
    }
    const Answer answer = ask(e, search, STAGE_EXACT, assumed, round);
    if (answer != ANSWER_UNKNOWN || effort >= most || alarm_due(&e->alarm, budget.deadline))
      return answer;
  }
}

Answer search_decide(Engine *e, Search *search, const TermVec *assumed, Budget budget) {
  e->in_solver = true;
  if (!search->temporary) {
    for (size_t i = 0; i < assumed->count; i++)
      e->needs |= assumed->at[i]->flags;
    choose_route(e);
  }
  const bool staged = !e->route.by_text && engine_encoding(e)->tuned;
  const Answer answer = staged ? decide_in_stages(e, search, assumed, budget)
                               : ask(e, search, STAGE_EXACT, assumed, budget);
  if (!search->temporary)
    e->result.stale = answer != ANSWER_SAT;
  e->in_solver = false;
  return answer;
}
