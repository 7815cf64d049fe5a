/* A zone as step functions of one time, for the lowering and the ways. All times are seconds. */
#pragma once

#include "zone/zone.h"

/* All but the first take a local time. All but the last give the offset to read it with. */
typedef enum {
  VIEW_OFFSET, /* of an instant */
  VIEW_EARLIER,
  VIEW_LATER,
  VIEW_COMPATIBLE,
  VIEW_DAY_START, /* for a midnight: the offset that gives the first instant of its date */
  VIEW_OCCURRENCES,
  ZONE_VIEWS
} ZoneView;

/* What one change does to a view. It has the middle value from `from` to just before `until`. Those
 * two are the same unless all three values differ from their neighbours. */
typedef struct {
  int64_t from, until;
  int32_t before, during, after;
} ZoneStep;

ZoneStep zone_step(ZoneView view, ZoneChange change);

/* Of a zone whose offsets lie in that range. */
static inline Range view_range(ZoneView view, Range offsets) {
  return view != VIEW_OCCURRENCES  ? offsets
         : offsets.lo < offsets.hi ? (Range){0, 2}
                                   : (Range){1, 1};
}

/* The offsets that any view depends on at those times, of which there are some. */
Range offsets_during(const Zone *zone, Range times);

/* The time from which the view repeats with RULE_CYCLE, for a zone that has a rule. */
int64_t repeats_from(const Zone *zone, ZoneView view);

/* Times around one at which the view has one value. If they repeat, they start no sooner than
 * repeats_from. */
typedef struct {
  Range times;
  int32_t value;
  bool repeats;
} ZonePiece;

/* For a time within 2^60. */
ZonePiece zone_piece(const Zone *zone, ZoneView view, int64_t time);

/* A time from which on each view of the two zones is the same; UNBOUNDED if there is none. */
int64_t agree_from(const Zone *a, const Zone *b);
