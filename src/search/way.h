/* The table of operations behind which each way of deciding stands. */
#pragma once

#include "draft/draft.h"
#include "search/search.h"

/* What the ways share while one question is open. */
typedef struct {
  const TermVec *assumed;
  Term goal;                /* an Int term that the caller would have as great as can be; or NULL */
  Flags flags;              /* of the formulas and the assumptions */
  const Business *business; /* see hardest_business */
  Pool *pool;               /* emptied before the next question */
  Draft *draft;             /* see turn_draft */
  bool is_swept;            /* the quick sweep has done all that a long one could */
  bool is_delegated;        /* a way has given a problem with fewer quantifiers to all the ways */
} Question;

/* One way's part in one question. */
typedef struct {
  Search *search;
  Question *question;
  Budget budget;   /* of this turn */
  unsigned number; /* of turns that it has had before */
  bool is_retired; /* more effort would not help, so it gets no more turns */
  void *state;     /* its own, zeroed at first */
} Turn;

typedef struct Way {
  size_t state_size;
  bool (*applies)(const Search *search, const Question *question);
  /* Before sat it has had its model accepted. Unknown passes the turn on. The searches that it
   * opens are closed with the question. An unsat or an optimum that leaves no session in the
   * verdict is taken to rest on turn_draft, which is then audited. */
  Answer (*take_turn)(Turn *turn);
  /* Its first turn takes a few passes over the problem, or else it calls rival_start. */
  bool is_quick;
} Way;

extern const Way EXTENSION_WAY, PREVIOUS_WAY, QUANTIFIERS_WAY, UNFOLDING_WAY, PURIFICATION_WAY,
    PROPAGATION_WAY, INSTANCES_WAY, RANKS_WAY, GUESS_WAY, QUICK_SWEEP_WAY, LONG_SWEEP_WAY,
    SKETCH_WAY, TABLES_WAY, WINDOW_WAY, EXACT_WAY;

/* Whether the problem has dates, and is for Z3 in process under `march`. A user who names another
 * solver or encoding gets that one's answer. */
static inline bool uses_portfolio(const Search *search) {
  return !search->problem->given.solver && !search->route.verbatim &&
         problem_encoding(search->problem)->tuned;
}

static inline bool has_binders(const Question *question) {
  return question->flags & (HAS_QUANTIFIERS | HAS_RECURSION);
}

/* For a way that reads the draft, and so can take any such problem. */
static inline bool reads_draft(const Search *search, const Question *question) {
  (void)question;
  return uses_portfolio(search);
}

/* For a way whose solver gets every term. A calendar would reach it as a recursion. */
static inline bool is_without_binders(const Search *search, const Question *question) {
  return uses_portfolio(search) && !has_binders(question) && !question->business;
}

/* Syncs the session, and makes it and the literals of the assumptions those of the verdict. */
Term turn_assume(Turn *turn, Session *s);

static inline Answer retire(Turn *turn) {
  turn->is_retired = true;
  return ANSWER_UNKNOWN;
}
