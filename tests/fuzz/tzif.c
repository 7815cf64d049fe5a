/* The input is a TZif file. What the reader accepts must keep to the form of a Zone, and have steps
 * that agree with its clock. */
#include "zone/tzif.h"

#include "../unit/steps_and_clock.h"

#include <stdlib.h>

typedef struct {
  Env env;
  const uint8_t *data;
  size_t size;
} Input;

static bool is_canonical(const Zone *zone) {
  const size_t count = zone->changes.count + (zone->rule ? 2 : 0);
  bool is_good = !count || nth_change(zone, 0).before == zone->first_offset;
  for (size_t i = 0; i < count && is_good; i++) {
    const ZoneChange change = nth_change(zone, i);
    is_good = change.before != change.after && holds_value(zone->offsets, change.after) &&
              (!i || can_follow(nth_change(zone, i - 1), change));
  }
  return is_good;
}

/* The clock is slow, so the size picks the changes to look at, beside the last listed one. */
static bool has_right_steps(const Zone *zone, size_t size) {
  const size_t count = zone->changes.count;
  if (!count)
    return steps_agree_around(zone, (ZoneChange){0});
  return steps_agree_around(zone, nth_change(zone, size % count)) &&
         steps_agree_around(zone, nth_change(zone, count - 1)) &&
         (!zone->rule || steps_agree_around(zone, nth_change(zone, count + size % RULE_CHANGES)));
}

static void read_and_compare(void *argument) {
  Input *input = argument;
  RuleBook book = {.pool = &input->env.kept};
  Zone zone;
  if (!tzif_read(&zone, &book, input->data, input->size) &&
      !(is_canonical(&zone) && has_right_steps(&zone, input->size)))
    abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Input input = {.data = data, .size = size};
  env_init(&input.env);
  if (!env_try(&input.env, read_and_compare, &input))
    abort();
  pool_empty(&input.env.kept);
  return 0;
}
