/* The search finds the latest value, and each first value after a gap. From there a sweep marks a
 * window of days: those that the draft allows, and those that it is sure of. The search is asked
 * about any others, one by one. An integer is listed as if it were a day number. */
#include "query/lister.h"

#include "lower/encoding/cycle.h"
#include "sweep/sweep.h"

#include <string.h>

enum { FIRST_WINDOW = 1 << 12, LONGEST_WINDOW = 1 << 22, WINDOW_GROWTH = 8 };

/* For each day of a window: about the time that the search takes to answer for it. */
static const double ALLOWANCE_FOR_DAY = 2e6;

static bool find_extreme_day(Lister *l, Search *search, Term assumption, int64_t *day) {
  Term best = NULL;
  if (!find_extreme(l, search, assumption, &best))
    return false;
  *day = small_value(best);
  return range_contains(MODERATE, best->range) || ask_for_limits(l, "the values lie too far away");
}

static bool add_day(Lister *l, int64_t day) {
  Listing *listing = l->listing;
  if (listing->ranges.count && LAST(&listing->ranges).hi == day - 1)
    LAST(&listing->ranges).hi = day;
  else if (listing->ranges.count < most_ranges(l))
    PUSH(&l->host->terms->env->scratch, &listing->ranges, (Range){day, day});
  else
    return give_up(l, "there are more ranges than the limit");
  listing->count++;
  return true;
}

/* The days of a range that the draft allows, and those that it is sure of. */
typedef struct {
  Lister *lister;
  Range days;
  bool *possible, *sure;
  bool is_marked;
} Window;

/* Where the draft is exact, the clauses that are not linked to the date are known to have a model.
 */
static void mark_window(void *window) {
  Window *w = window;
  Terms *t = w->lister->host->terms;
  Draft *d = &w->lister->draft;
  const size_t size = (size_t)(w->days.hi - w->days.lo + 1);
  Term value = draft_quantity(d, w->lister->number).value;
  Term is_inside = t_within(t, value, w->days);
  Sweeper sweeper = {d->flattener.store, .allowance = ALLOWANCE_FOR_DAY * (double)size};
  if (!sweep_values(&sweeper, in_context(d, is_inside, value), value, w->days, w->possible))
    return;
  verify(t->env, w->possible[0], "the search has missed a model");
  if (d->is_exact)
    memcpy(w->sure, w->possible, size);
  else
    sweep_values(&sweeper, t_and(t, t_all(t, d->sufficient.at, d->sufficient.count), is_inside),
                 value, w->days, w->sure);
  w->is_marked = true;
}

static Answer has_value(Lister *l, int64_t day) {
  Term assumption = compared(l, OP_EQ, term_int(l->host->terms, day));
  return search_decide(l->onward, &(TermVec){&assumption, 1, 1}, l->budget);
}

/* Lists values from a day that is one, and moves it past what has been settled. */
static bool list_from(Lister *l, int64_t *day, int64_t last) {
  const size_t size = (size_t)(last - *day + 1);
  bool *possible = pool_alloc(&l->host->terms->env->scratch, 2 * size);
  Window window = {l, {*day, last}, possible, .sure = possible + size};
  if (l->sweeps && !is_exact_only(l->onward))
    try_self_checked(&l->host->store, mark_window, &window);
  l->sweeps = window.is_marked;
  bool goes_on = true;
  for (size_t i = 0; i < size && goes_on; i++) {
    const Answer answer = !i || (l->sweeps && window.sure[i]) ? ANSWER_SAT
                          : l->sweeps && !possible[i]         ? ANSWER_UNSAT
                                                              : has_value(l, *day);
    goes_on = answer == ANSWER_UNKNOWN
                  ? give_up(l, l->listing->sort == l->host->terms->date_sort
                                   ? "the search could not tell for the next date"
                                   : "the search could not tell for the next number")
                  : answer == ANSWER_UNSAT || add_day(l, *day);
    ++*day;
    if (answer == ANSWER_UNSAT && (!l->sweeps || possible[i]))
      break;
  }
  pool_free(possible);
  return goes_on;
}

void list_days(void *lister) {
  Lister *l = lister;
  Term truth = l->host->terms->truth;
  int64_t day = 0;
  int64_t last = 0;
  if (!find_extreme_day(l, open_copy(l, ITEM_MAXIMIZE), truth, &last) ||
      !find_extreme_day(l, l->onward, truth, &day))
    return;
  start_sweeping(l);
  for (int64_t window = FIRST_WINDOW;
       list_from(l, &day, min64(last, day + window)) && day <= last;) {
    window = l->sweeps && l->draft.is_exact ? min64(WINDOW_GROWTH * window, LONGEST_WINDOW)
                                            : FIRST_WINDOW;
    if (!find_extreme_day(l, l->onward, compared(l, OP_GE, term_int(l->host->terms, day)), &day))
      return;
  }
}
