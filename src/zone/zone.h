/* A zone's history: its changes of offset, and the rule that goes on after them.
 *
 * Times are seconds since 1970-01-01T00:00Z, and offsets are seconds ahead of UTC. */
#pragma once

#include "base/range.h"
#include "base/vec.h"

enum { SECONDS_A_DAY = 86400, RULE_CHANGES = 800 };

/* 400 years, or 146,097 days, after which every closing rule repeats. */
#define RULE_CYCLE ((int64_t)12622780800)

/* Whole cycles, far more than any listed change is away from 1970, and still a small numeral. */
#define BEYOND_CHANGES (RULE_CYCLE << 14)

/* What RFC 9636 allows. */
#define ALL_OFFSETS ((Range){-89999, 93599})

typedef struct {
  int64_t at;
  int32_t before, after;
} ZoneChange;

/* The day of each year on which a change comes, and its time on the clock before it. */
typedef struct {
  enum { NTH_WEEKDAY, FIXED_DATE, DAY_OF_YEAR } kind;
  int month, week; /* week 5 is the last */
  int day;         /* a weekday, with 0 for Sunday; a day of the month; days after 1 January */
  int32_t time;    /* may be negative, or days long */
} RuleDay;

/* Two offsets that take turns for ever. */
typedef struct {
  int32_t offsets[2];
  RuleDay ends[2];                /* of each offset's turn */
  bool starts_year;               /* the first offset's turn ends first in each year */
  ZoneChange cycle[RULE_CHANGES]; /* those of 2000 to 2399, in order */
} ClosingRule;

/* The form is canonical: zones whose clocks always agree have the same changes, and rules with the
 * same cycle. Each change moves the clock by something, and by at most a day forward. The times
 * that one change skips or repeats all come before those of the next. With a rule, the last listed
 * change is one of the rule's, and the rule gives all later ones. */
typedef struct {
  const char *name;
  int32_t first_offset;
  VEC(ZoneChange) changes;
  const ClosingRule *rule; /* NULL if the last offset stays */
  Range offsets;           /* holds all that it ever has */
  bool is_named;           /* by a literal */
} Zone;

static inline int32_t last_offset(const Zone *zone) {
  return zone->changes.count ? LAST(&zone->changes).after : zone->first_offset;
}

static inline bool is_same_change(ZoneChange a, ZoneChange b) {
  return a.at == b.at && a.before == b.before && a.after == b.after;
}

/* Whether two changes in a row keep to the form above. */
static inline bool can_follow(ZoneChange first, ZoneChange next) {
  return first.at < next.at && first.after == next.before &&
         first.at + max64(first.before, first.after) < next.at + min64(next.before, next.after);
}
