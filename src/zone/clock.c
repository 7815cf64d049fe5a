#include "zone/clock.h"

#include "zone/rule.h"

/* The estimate of the year is good to a few days, and a change may lie a week outside its own. */
static int32_t offset_by_rule(const ClosingRule *rule, int64_t instant) {
  const int64_t year = 1970 + floor_div(instant, RULE_CYCLE / 400);
  ZoneChange latest = {.at = INT64_MIN};
  for (int64_t y = year - 2; y <= year + 1; y++)
    for (size_t turn = 0; turn < 2; turn++) {
      const ZoneChange change = rule_change_in(rule, turn, y);
      latest = change.at <= instant && change.at > latest.at ? change : latest;
    }
  return latest.after;
}

int32_t offset_at(const Zone *zone, int64_t instant) {
  if (zone->rule && instant >= LAST(&zone->changes).at)
    return offset_by_rule(zone->rule, instant);
  for (size_t i = zone->changes.count; i-- > 0;)
    if (zone->changes.at[i].at <= instant)
      return zone->changes.at[i].after;
  return zone->first_offset;
}

/* Whether no earlier change leads to the same offset. */
static bool is_new_offset(const Zone *zone, size_t change) {
  bool is_new = zone->changes.at[change].after != zone->first_offset;
  for (size_t i = 0; i < change && is_new; i++)
    is_new = zone->changes.at[i].after != zone->changes.at[change].after;
  return is_new;
}

/* For a time that the clock never shows. It is behind that time until this instant, and ahead of it
 * from then on. */
static int64_t instant_that_skips(const Zone *zone, int64_t local) {
  Range around = {local - zone->offsets.hi, local - zone->offsets.lo}; /* too early; late enough */
  while (around.lo + 1 < around.hi) {
    const int64_t middle = around.lo + (around.hi - around.lo) / 2;
    *(middle + offset_at(zone, middle) > local ? &around.hi : &around.lo) = middle;
  }
  return around.hi;
}

/* Each offset that the zone ever has names one instant that might show the time. */
LocalReading read_local(const Zone *zone, int64_t local) {
  LocalReading shown = {0, INT32_MAX, INT32_MIN};
  for (size_t i = 0; i <= zone->changes.count; i++) {
    const int32_t tried = i ? zone->changes.at[i - 1].after : zone->first_offset;
    if ((!i || is_new_offset(zone, i - 1)) && offset_at(zone, local - tried) == tried)
      shown = (LocalReading){shown.occurrences + 1, (int32_t)min64(shown.smaller, tried),
                             (int32_t)max64(shown.larger, tried)};
  }
  if (shown.occurrences)
    return shown;
  const int64_t change = instant_that_skips(zone, local);
  return (LocalReading){0, offset_at(zone, change - 1), offset_at(zone, change)};
}

int64_t first_instant_from(const Zone *zone, int64_t local) {
  const LocalReading reading = read_local(zone, local);
  return reading.occurrences ? local - reading.larger : instant_that_skips(zone, local);
}
