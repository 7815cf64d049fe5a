/* From a problem, assumptions and a budget to a verdict, with its model or its core. */
#pragma once

#include "model/model.h"
#include "search/rival.h"

/* Of the latest question. */
typedef struct {
  Answer answer;
  WayId way;        /* that had the last turn */
  Session *session; /* whose solver has the model, the core or the reason; may be NULL */
  Term literals;    /* that this solver was asked to assume */
  const bool *used; /* after unsat without a solver: the assumptions that it needed; NULL for all */
  bool is_optimal, is_endless; /* after sat with a goal: it is at its greatest; it has none */
  const Business *unconfined;  /* after unknown: a calendar that the search gave up on */
} Verdict;

/* What lasts from one question about a problem to the next. */
typedef struct Search {
  Host *host;
  struct Search *older;
  size_t serial;
  Pool pool;
  Pool question_pool;
  const Problem *problem;
  Flags assumed_needs; /* of all the assumptions so far */
  Route route;
  VEC(Session *) sessions;
  Models models; /* `accepted` is that of the latest sat, whatever came after */
  Verdict verdict;
  Record record;

  /* Of the stack, until a pop. */
  size_t surveyed;          /* the items that the next two tell of */
  Flags flags;              /* of their formulas */
  const Business *business; /* see hardest_business */
  bool is_refuted;          /* it has no model, whatever is assumed */

  /* For questions about the accepted model; see values.c. */
  TermVec standing;       /* assumptions that it meets */
  struct Search *witness; /* whose solver has it, where the verdict's has not */
  Map late;               /* declarations since the check, of which that solver knows nothing */
  VEC(Item) settled;      /* what fixes the values that had to be worked out */
} Search;

Search *search_open(Host *host, const Problem *problem);

/* A search of a problem that starts as problem_derive makes it, for the caller to fill. */
Search *search_open_derived(Host *host, const Problem *original, Problem **derived);

/* The same, but with the problem's formulas and the assumptions, and those values fixed. */
Search *search_open_pinned(Search *search, Evaluator *values, const TermVec *assumed,
                           Problem **pinned);

void search_close(Search *search);

/* Forgets the model and the verdict. Due before the stack changes. */
void search_forget(Search *search);

/* Makes the trial the model. The witness is a search that has found the same one, or NULL. Both
 * last until the next model, whatever becomes of the questions in between. */
void search_accept(Search *search, Search *witness);

/* The same for the kept model, which needs no witness. */
void search_accept_kept(Search *search);

/* Notes the assumptions that the accepted model meets. */
void search_stand_on(Search *search, const TermVec *assumed);

/* After sat, the evaluator has accepted the model as far as it can judge. If a self-check fails,
 * the question is asked again of the exact way alone. */
Answer search_decide(Search *search, const TermVec *assumed, Budget budget);

/* The same, but a way that can will find the model at which the Int term is greatest. */
Answer search_maximise(Search *search, const TermVec *assumed, Term goal, Budget budget);

/* After unsat: which of the assumptions it needed. */
void search_core(const Search *search, size_t count, bool *used);

/* Whether only the lowering and the solver may decide: by choice, or after a failed self-check. */
static inline bool is_exact_only(const Search *search) {
  return is_exact_search(&search->problem->given) || search->host->store.is_distrusted;
}

/* What a logic must offer for the problem and its assumptions. */
Flags search_needs(const Search *search);

/* To lower the whole tz database takes a second and hundreds of megabytes, so that comes last. */
bool may_need_all_zones(const Search *search);

/* Brings the route up to date, and closes the sessions if that changes it. */
void search_choose_route(Search *search);

/* The owner's session, which is opened if need be. The caller syncs it. */
Session *search_session(Search *search, const void *owner, const Encoding *encoding);

/* Closes that owner's session; or all but that owner's, which for NULL are all. */
void search_close_sessions_of(Search *search, const void *owner);
void search_close_sessions_but(Search *search, const void *owner);

/* Runs work on the sessions, which the alarm may cut short; false if it did. After that, or after a
 * failure, they are closed. */
bool search_in_time(Search *search, double deadline, void (*action)(void *), void *argument);

/* These keep the sessions in step: before a push, and before the level at that item is popped. */
void search_sync(void *search);
void search_pop(Search *search, size_t item);
