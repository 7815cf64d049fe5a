#include "zone/steps.h"

#include "zone/rule.h"

/* More than any offset. */
enum { MARGIN = 2 * SECONDS_A_DAY };

/* Within the local times that the change skips or repeats. A gap has at most one midnight, and that
 * date starts at the change. */
static int64_t value_during(ZoneView view, ZoneChange c) {
  const bool is_gap = c.after > c.before;
  const int64_t to_midnight = floor_mod(-c.at - c.before, SECONDS_A_DAY);
  switch (view) {
  case VIEW_EARLIER: return max64(c.before, c.after);
  case VIEW_LATER: return min64(c.before, c.after);
  case VIEW_DAY_START:
    return is_gap && c.before + to_midnight < c.after ? c.before + to_midnight : c.before;
  case VIEW_OCCURRENCES: return is_gap ? 0 : 2;
  default: return c.before;
  }
}

ZoneStep zone_step(ZoneView view, ZoneChange c) {
  if (view == VIEW_OFFSET)
    return (ZoneStep){c.at, c.at, c.before, c.before, c.after};
  const bool counts = view == VIEW_OCCURRENCES;
  ZoneStep step = {c.at + min64(c.before, c.after), c.at + max64(c.before, c.after),
                   counts ? 1 : c.before, (int32_t)value_during(view, c), counts ? 1 : c.after};
  if (step.during == step.before)
    step.from = step.until;
  if (step.during == step.after)
    step.until = step.from;
  return step;
}

int64_t repeats_from(const Zone *zone, ZoneView view) {
  return zone_step(view, LAST(&zone->changes)).from;
}

/* For a time from the step on, and before the next. */
static ZonePiece piece_after(ZoneStep step, int64_t next, int64_t time) {
  return time < step.until ? (ZonePiece){{step.from, step.until - 1}, step.during, false}
                           : (ZonePiece){{step.until, next - 1}, step.after, false};
}

static ZonePiece piece_by_rule(const ClosingRule *rule, ZoneView view, int64_t time) {
  int64_t number = rule_change_before(rule, time + MARGIN);
  while (zone_step(view, rule_change(rule, number)).from > time)
    number--;
  ZonePiece piece = piece_after(zone_step(view, rule_change(rule, number)),
                                zone_step(view, rule_change(rule, number + 1)).from, time);
  piece.repeats = true;
  return piece;
}

ZonePiece zone_piece(const Zone *zone, ZoneView view, int64_t time) {
  const ZoneChange *changes = zone->changes.at;
  if (zone->rule && time >= repeats_from(zone, view))
    return piece_by_rule(zone->rule, view, time);
  size_t passed = 0;
  for (size_t end = zone->changes.count; passed < end;) {
    const size_t middle = passed + (end - passed) / 2;
    if (zone_step(view, changes[middle]).from <= time)
      passed = middle + 1;
    else
      end = middle;
  }
  const int64_t next =
      passed < zone->changes.count ? zone_step(view, changes[passed]).from : UNBOUNDED + 1;
  if (passed)
    return piece_after(zone_step(view, changes[passed - 1]), next, time);
  return (ZonePiece){
      {-UNBOUNDED, next - 1}, view == VIEW_OCCURRENCES ? 1 : zone->first_offset, false};
}

Range offsets_during(const Zone *zone, Range times) {
  const ZoneChange *changes = zone->changes.at;
  size_t next = zone->changes.count;
  while (next && changes[next - 1].at >= times.lo - MARGIN)
    next--;
  const int32_t first = next ? changes[next - 1].after : zone->first_offset;
  Range offsets = {first, first};
  for (; next < zone->changes.count && changes[next].at <= times.hi + MARGIN; next++)
    offsets = range_hull(offsets, (Range){changes[next].after, changes[next].after});
  for (size_t turn = 0; turn < 2 && zone->rule && next == zone->changes.count; turn++)
    offsets = range_hull(offsets, (Range){zone->rule->offsets[turn], zone->rule->offsets[turn]});
  return offsets;
}

/* Where the lists end differently, the later end is where the rule starts to hold for both. */
int64_t agree_from(const Zone *a, const Zone *b) {
  if (a->rule != b->rule || (!a->rule && last_offset(a) != last_offset(b)))
    return UNBOUNDED;
  size_t i = a->changes.count;
  size_t j = b->changes.count;
  while (i && j && is_same_change(a->changes.at[i - 1], b->changes.at[j - 1])) {
    i--;
    j--;
  }
  return max64(i ? a->changes.at[i - 1].at : -UNBOUNDED, j ? b->changes.at[j - 1].at : -UNBOUNDED) +
         MARGIN;
}
