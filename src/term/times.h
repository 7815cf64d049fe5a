/* The sorts of times, which are integers that print differently.
 *
 * An Instant or a DateTime has the number of its nanoseconds since 1970, a Duration that of its
 * own, and a Zone its number in Terms.zones. A value is OP_TIME_OF of that numeral. Whoever makes
 * an OP_TIME_OF of sort Zone must know that the number is a zone's. */
#pragma once

#include "calendar/iso_time.h"
#include "term/term.h"

static inline bool is_time_sort(const Terms *t, Sort sort) {
  return sort == t->instant_sort || sort == t->datetime_sort || sort == t->duration_sort ||
         sort == t->zone_sort;
}

/* An Instant or a DateTime. */
static inline bool is_moment_sort(const Terms *t, Sort sort) {
  return sort == t->instant_sort || sort == t->datetime_sort;
}

/* Whether the bounds limit it. */
static inline bool is_bounded_sort(const Terms *t, Sort sort) {
  return sort == t->date_sort || is_moment_sort(t, sort);
}

/* Whether its values stand for integers, one each. A Date's is its day number. */
static inline bool is_numbered_sort(const Terms *t, Sort sort) {
  return sort == t->int_sort || sort == t->date_sort || is_time_sort(t, sort);
}

/* The same, and the order of those is its own. */
static inline bool is_ordered_sort(const Terms *t, Sort sort) {
  return is_numbered_sort(t, sort) && sort != t->zone_sort;
}

/* For those sorts: from a term to the Int term of its number, and back. */
Term number_term(Terms *t, Term term);
Term numbered_term(Terms *t, Sort sort, Term number);

/* The same between values and numerals. */
Term number_of_value(Terms *t, Term value);
Term numbered_value(Terms *t, Sort sort, Term numeral);

/* The least and the greatest number of the sort, each NULL if there is none. For a Zone this reads
 * the database. */
typedef struct {
  Term least, greatest;
} Limits;

Limits limits_of_sort(Terms *t, Sort sort, Range bounds);

/* That the Int term lies within the limits; and the nearest number that does. */
Term within_limits(Terms *t, Term number, Limits limits);
Term nearest_within(Terms *t, Term number, Limits limits);

/* The day on which people would rather see a time: 2025-01-01. */
enum { RECENT_DAY = 20089 };

/* Whether the three terms are numerals that make an hour, a minute and a second. */
bool is_time_of_day(const Term *fields);

/* In nanoseconds, for an operator of the four families of units; else 0. */
int64_t unit_of(Op op);

/* OP_LE or one of the next three, for an order of times; else OP_COUNT. */
Op plain_order(Op op);

/* Fails unless the Int term is a positive numeral, as the unit of datetime.floor must be. */
void require_floor_unit(Terms *t, Term nanos, Position at);

/* Appends the ISO text of a value, or a zone's name. */
void time_write(Text *out, Term value);

/* The symbol that reads such a text. */
Op time_reader(Sort sort);

/* The value for a literal of that symbol, or a failure at the position. */
Term time_from_text(Terms *t, Op reader, const char *text, Position at);
