#include "query/near.h"

#include "query/wishes.h"
#include "term/times.h"
#include "term/value.h"

enum { CLOSE_DAYS = 366, MOST_CHECKS = 400, MOST_GIVEN_UP = 4, EFFORT = 1000000 };

/* Nobody asked for plain times, so they get one round of the ways, and fewer checks the longer the
 * stack is. */
enum { PLAIN_EFFORT = 100000, FEWEST_PLAIN_CHECKS = 3, MOST_PLAIN_CHECKS = 24, PLAIN_ITEMS = 1000 };

/* Of a Date or a DateTime, or of an Instant in UTC. */
static Term date_of(Terms *t, Term constant) {
  if (constant->sort == t->date_sort)
    return constant;
  Term days = term_apply(t, OP_DIV, t->int_sort, NULL,
                         ARGS(number_term(t, constant), term_int(t, NANOS_A_DAY)));
  return numbered_term(t, t->date_sort, days);
}

/* Those of the problem's Date, DateTime and Instant constants, in scratch memory. */
static TermVec dates_of(const Problem *p) {
  TermVec dates = {0};
  for (size_t i = 0; i < p->items.count; i++) {
    Term constant = declared_constant(p->terms, &p->items.at[i]);
    if (constant && is_bounded_sort(p->terms, constant->sort))
      PUSH(&p->terms->env->scratch, &dates, date_of(p->terms, constant));
  }
  return dates;
}

/* For days of which some are within the bounds. */
static Term lies_in(const Problem *p, Term date, Range days) {
  Terms *t = p->terms;
  const Range window = range_meet(problem_bounds(p), days);
  Term first = value_from_days(t, term_int(t, window.lo));
  Term last = value_from_days(t, term_int(t, window.hi));
  Term not_early = term_apply(t, OP_DATE_LE, t->bool_sort, NULL, ARGS(first, date));
  Term not_late = term_apply(t, OP_DATE_LE, t->bool_sort, NULL, ARGS(date, last));
  return term_apply(t, OP_AND, t->bool_sort, NULL, ARGS(not_early, not_late));
}

/* Leaves in the list the dates that could not be brought into those days. */
static void bring_into(Wisher *w, TermVec *dates, Range days) {
  const Problem *p = w->search->problem;
  TermVec wishes = {0};
  for (size_t i = 0; i < dates->count; i++)
    PUSH(&p->terms->env->scratch, &wishes, lies_in(p, dates->at[i], days));
  grant_most(w, wishes.at, wishes.count);
  dates->count = 0;
  for (size_t i = 0; i < wishes.count; i++)
    if (wishes.at[i])
      dates->at[dates->count++] = dates->at[i];
  RELEASE(&wishes);
}

static int64_t distance_of(const Wisher *w, Term date, int64_t target) {
  Terms *t = w->search->problem->terms;
  Term value = evaluate(&w->search->models.accepted, date);
  if (!is_value(t, value))
    return UNBOUNDED;
  Term number = value_to_days(t, value);
  return max64(number->range.lo - target, target - number->range.hi);
}

static bool bring_within(Wisher *w, Term date, int64_t target, int64_t days) {
  Term wish = lies_in(w->search->problem, date, (Range){target - days, target + days});
  return grant_all(w, &wish, 1);
}

static void bring_nearer(Wisher *w, Term date, int64_t target) {
  int64_t too_near = CLOSE_DAYS;
  while (has_effort_left(w) && distance_of(w, date, target) > too_near + CLOSE_DAYS / 2) {
    const int64_t distance = distance_of(w, date, target);
    const int64_t middle = distance / 16 > too_near ? 8 * too_near : (distance + too_near) / 2;
    if (!bring_within(w, date, target, middle))
      too_near = middle;
  }
  if (distance_of(w, date, target) < INT32_MAX)
    bring_within(w, date, target, distance_of(w, date, target));
}

void move_near(Search *search, TermVec *assumed, Budget budget) {
  const Problem *p = search->problem;
  Wisher w = {search, assumed, {budget.deadline, EFFORT}, MOST_CHECKS, MOST_GIVEN_UP};
  const int64_t target = range_nearest(problem_bounds(p), p->given.near);
  TermVec far = dates_of(p);
  bring_into(&w, &far, (Range){target - CLOSE_DAYS, target + CLOSE_DAYS});
  for (size_t i = 0; i < far.count; i++)
    bring_nearer(&w, far.at[i], target);
}

static void make_recent(Wisher *w) {
  /* The years 2020..2039, and 1970..2099. */
  static const Range ERAS[] = {{18262, 25566}, {0, 47481}};
  const Problem *p = w->search->problem;
  TermVec dates = dates_of(p);
  for (size_t i = 0; i < COUNT_OF(ERAS); i++) {
    const Range days = range_meet(ERAS[i], problem_bounds(p));
    if (days.lo <= days.hi)
      bring_into(w, &dates, days);
  }
  RELEASE(&dates);
}

static Term is_whole(Terms *t, Term time, int64_t unit) {
  Term rest =
      term_apply(t, OP_MOD, t->int_sort, NULL, ARGS(number_term(t, time), term_int(t, unit)));
  return term_apply(t, OP_EQ, t->bool_sort, NULL, ARGS(rest, term_int(t, 0)));
}

/* From the finest unit up, so that checks that run out leave all the times fairly round. */
static void make_round(Wisher *w) {
  static const int64_t UNITS[] = {NANOS_A_SECOND, 60 * NANOS_A_SECOND, 3600 * NANOS_A_SECOND};
  const Problem *p = w->search->problem;
  Terms *t = p->terms;
  TermVec times = {0};
  TermVec wishes = {0};
  for (size_t i = 0; i < p->items.count; i++) {
    Term constant = declared_constant(t, &p->items.at[i]);
    if (constant && is_time_sort(t, constant->sort) && constant->sort != t->zone_sort)
      PUSH(&t->env->scratch, &times, constant);
  }
  for (size_t u = 0; u < COUNT_OF(UNITS); u++) {
    wishes.count = 0;
    for (size_t i = 0; i < times.count; i++)
      PUSH(&t->env->scratch, &wishes, is_whole(t, times.at[i], UNITS[u]));
    grant_most(w, wishes.at, wishes.count);
    times.count = 0;
    for (size_t i = 0; i < wishes.count; i++)
      if (!wishes.at[i])
        times.at[times.count++] = times.at[i];
  }
  RELEASE(&times);
  RELEASE(&wishes);
}

void make_times_plain(Search *search, TermVec *assumed, Budget budget) {
  const Problem *p = search->problem;
  const int64_t checks = range_nearest((Range){FEWEST_PLAIN_CHECKS, MOST_PLAIN_CHECKS},
                                       PLAIN_ITEMS / (int64_t)(p->items.count + 1));
  const Wisher fresh = {search, assumed, {budget.deadline, PLAIN_EFFORT}, (size_t)checks, 1};
  Wisher w = fresh;
  if (!p->given.has_near)
    make_recent(&w);
  w = fresh;
  make_round(&w);
}
