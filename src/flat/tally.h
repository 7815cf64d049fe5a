/* Which days of some stretch a calendar has open, and the tables that count them.
 *
 * A day's rank is the number of open days up to it, from the start of the stretch. */
#pragma once

#include "flat/survey.h"
#include "term/business.h"

typedef struct {
  Range days;
  bool *is_open;  /* these two by the distance from the first day */
  int32_t *ranks; /* with the day itself */
} DayTally;

/* A calendar's predicate on day numbers. */
typedef struct {
  Atlas *atlas;
  Circuit circuit;
  Survey survey;
} OpenDays;

/* False unless it has an exact flat form on those days. Both take scratch memory. */
bool open_days_init(OpenDays *o, Atlas *atlas, const Business *b, Range days);
bool tally_days(OpenDays *o, Range days, DayTally *tally);
void tally_release(DayTally *tally);

static inline bool is_open_on(const DayTally *tally, int64_t day) {
  return tally->is_open[day - tally->days.lo];
}

static inline int64_t rank_before(const DayTally *tally, int64_t day) {
  return day > tally->days.lo ? tally->ranks[day - tally->days.lo - 1] : 0;
}

/* The ranks of the open days among those; it may be empty. */
static inline Range ranks_within(const DayTally *tally, Range days) {
  return (Range){rank_before(tally, days.lo) + 1, rank_before(tally, days.hi + 1)};
}

/* Inverse functions: the rank of a day, and the open day of a rank. */
typedef struct {
  Term rank, day;
} Ranking;

/* Over the calendar's first variable. It is right within those days, and repeats them for ever. */
Ranking repeated_ranking(Terms *t, Arena *arena, const DayTally *tally, Range days, Term variable);

/* The same, but outside those days it stays near a ranking that has been given, and so keeps that
 * one's slopes. */
Ranking corrected_ranking(Terms *t, const DayTally *tally, Range days, Term variable, Ranking base);

/* For a ranking whose open days have those ranks. */
BusinessForms forms_of_ranking(Terms *t, const Business *b, Ranking ranking, Range ranks);
