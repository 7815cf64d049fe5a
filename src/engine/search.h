/* Decides the assertions under some assumptions, in stages where that is faster. */
#pragma once

#include "engine/engine.h"

/* After sat, the evaluator has accepted the model as far as it can judge, and e->model holds it
 * unless the search is temporary. Any other answer leaves e->model as it was. */
Answer search_decide(Engine *e, Search *search, const TermVec *assumed, Budget budget);

/* Starts e->side_search afresh, for questions about the latest result. */
Search *open_side_search(Engine *e, Tracking tracking, Range bounds);

/* Has the lowering, and the solver if the flags call for it, judge the newest item. */
void search_confirm(Engine *e, Flags flags);

/* These keep the open sessions of the main search in step with the stack. */
void search_sync(Engine *e);
void search_pop(Engine *e, size_t item);

void close_side_sessions(Engine *e);
void close_sessions(Engine *e);
