/* What a zone's clock shows, for the evaluator.
 *
 * Each answer is worked out from the offsets at single instants, by its definition. The lowering
 * and the ways read the changes as steps instead; see zone/steps.h. Times are seconds within 2^50,
 * and a local time counts from 1970-01-01T00:00 on the clock. */
#pragma once

#include "zone/zone.h"

int32_t offset_at(const Zone *zone, int64_t instant);

typedef struct {
  int occurrences;
  int32_t smaller, larger; /* the offsets on both sides of a gap or an overlap; else the one */
} LocalReading;

LocalReading read_local(const Zone *zone, int64_t local);

/* The first instant at which the clock shows that time or a later one. */
int64_t first_instant_from(const Zone *zone, int64_t local);
