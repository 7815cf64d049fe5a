/* OP_ZONE_VIEW: a view of the zone with that number, at a time in nanoseconds.
 *
 * Its value is in seconds, or is a count. A number that is no zone's stands for the nearest one. */
#pragma once

#include "term/term.h"
#include "zone/steps.h"

/* Folds what is constant. Unless the zone is a numeral, it reads the whole database. */
Term zone_view(Terms *t, ZoneView view, Term zone, Term nanos);

ZoneView view_of_term(Term term);

static inline const Zone *nearest_zone(const Zones *zones, int64_t number) {
  return zone_at(zones, range_nearest((Range){0, (int64_t)zones->zones.count - 1}, number));
}
