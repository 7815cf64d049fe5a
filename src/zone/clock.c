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

/* Each offset that the zone ever has names one instant that might show the time. In a gap, reading
 * with the offset on one side gives an instant that has the offset of the other. */
LocalReading read_local(const Zone *zone, int64_t local) {
  LocalReading shown = {0, INT32_MAX, INT32_MIN};
  LocalReading skipped = shown;
  for (size_t i = 0; i <= zone->changes.count; i++) {
    if (i && !is_new_offset(zone, i - 1))
      continue;
    const int32_t tried = i ? zone->changes.at[i - 1].after : zone->first_offset;
    const int32_t found = offset_at(zone, local - tried);
    if (found == tried)
      shown = (LocalReading){shown.occurrences + 1, (int32_t)min64(shown.smaller, tried),
                             (int32_t)max64(shown.larger, tried)};
    else if (tried < found && offset_at(zone, local - found) == tried)
      skipped = (LocalReading){0, tried, found};
  }
  return shown.occurrences ? shown : skipped;
}

int64_t first_instant_from(const Zone *zone, int64_t local) {
  const LocalReading reading = read_local(zone, local);
  if (reading.occurrences)
    return local - reading.larger;
  Range around = {local - reading.larger, local - reading.smaller}; /* too early; late enough */
  while (around.lo + 1 < around.hi) {
    const int64_t middle = around.lo + (around.hi - around.lo) / 2;
    *(middle + offset_at(zone, middle) >= local ? &around.hi : &around.lo) = middle;
  }
  return around.hi;
}
