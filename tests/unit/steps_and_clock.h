/* Holds a zone's step functions, which the ways read, to its clock, which the evaluator reads. */
#pragma once

#include "zone/clock.h"
#include "zone/rule.h"
#include "zone/steps.h"

static inline int64_t view_by_clock(const Zone *zone, ZoneView view, int64_t time) {
  if (view == VIEW_OFFSET)
    return offset_at(zone, time);
  if (view == VIEW_DAY_START)
    return time - first_instant_from(zone, time);
  const LocalReading reading = read_local(zone, time);
  if (view == VIEW_OCCURRENCES)
    return reading.occurrences;
  const bool takes_larger =
      view == VIEW_EARLIER || (view == VIEW_COMPATIBLE && reading.occurrences);
  return takes_larger ? reading.larger : reading.smaller;
}

static inline bool holds_value(Range range, int64_t value) {
  return range_contains(range, (Range){value, value});
}

/* At the time and at both ends of its piece, and a cycle later if the piece claims to repeat. */
static inline bool piece_agrees(const Zone *zone, ZoneView view, int64_t time) {
  const int64_t unit = view == VIEW_DAY_START ? SECONDS_A_DAY : 1;
  time = unit * floor_div(time, unit);
  const ZonePiece piece = zone_piece(zone, view, time);
  const Range ends = range_meet(piece.times, (Range){-2 * BEYOND_CHANGES, 2 * BEYOND_CHANGES});
  const int64_t points[] = {time, -unit * floor_div(-ends.lo, unit),
                            unit * floor_div(ends.hi, unit),
                            time + (piece.repeats ? RULE_CYCLE : 0)};
  bool agrees = holds_value(piece.times, time) &&
                holds_value(view_range(view, zone->offsets), piece.value) &&
                (!piece.repeats || piece.times.lo >= repeats_from(zone, view));
  for (size_t i = 0; i < COUNT_OF(points) && agrees; i++)
    agrees = (i && points[i] == time) || view_by_clock(zone, view, points[i]) == piece.value;
  return agrees;
}

/* The pieces before, within and after what the change skips or repeats. */
static inline bool steps_agree_around(const Zone *zone, ZoneChange change) {
  const int64_t first = change.at + min64(change.before, change.after);
  const int64_t end = change.at + max64(change.before, change.after);
  bool agree = piece_agrees(zone, VIEW_OFFSET, change.at - 1) &&
               piece_agrees(zone, VIEW_OFFSET, change.at) &&
               piece_agrees(zone, VIEW_DAY_START, end + SECONDS_A_DAY - 1);
  for (ZoneView view = VIEW_EARLIER; view < ZONE_VIEWS && agree; view++)
    agree = piece_agrees(zone, view, first - 1) && piece_agrees(zone, view, end - 1) &&
            piece_agrees(zone, view, end);
  return agree;
}

/* The listed changes, and then those of the rule, as one list. The zone must have that many. */
static inline ZoneChange nth_change(const Zone *zone, size_t n) {
  if (n < zone->changes.count)
    return zone->changes.at[n];
  const int64_t last = rule_change_before(zone->rule, LAST(&zone->changes).at);
  return rule_change(zone->rule, last + 1 + (int64_t)(n - zone->changes.count));
}
