/* The table of operations behind which each way of deciding stands. */
#pragma once

#include "solve/search.h"

/* One way's part in one question. */
typedef struct {
  Search *search;
  const TermVec *assumed;
  Budget budget;   /* of this turn */
  bool is_retired; /* more effort would not help, so it gets no more turns */
} Turn;

typedef struct Way {
  const char *name;
  /* It applies to every problem, and in the end has all the effort that is left. */
  bool is_last_resort;
  bool (*applies)(const Search *search);
  /* Before sat it has had its model accepted. Unknown passes the turn on. */
  Answer (*take_turn)(Turn *turn);
} Way;

extern const Way PREVIOUS_WAY, SKETCH_WAY, WINDOW_WAY, EXACT_WAY;

/* Whether the problem is in process, under `march`, and of dates, integers and Booleans alone. */
static inline bool is_staged(const Search *search) {
  return !search->route.by_text && problem_encoding(search->problem)->tuned;
}

/* Syncs the session, and makes it and the literals of the assumptions those of the verdict. */
Term turn_assume(Turn *turn, Session *s);
