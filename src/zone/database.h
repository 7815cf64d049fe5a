/* The zones that a context has read from the tz database.
 *
 * Each history has one number, from 0 in the order of reading, which it keeps for good. Reading the
 * whole database closes the list: no name can add to it after that. */
#pragma once

#include "zone/names.h"
#include "zone/tzif.h"

typedef struct {
  ZoneNames names;
  RuleBook book;
  VEC(Zone *) zones;
  Range offsets; /* of them all, once they are whole */
  bool is_whole;
  char version[32];
} Zones;

void zones_init(Zones *z, Pool *pool);

/* Reads that one zone, or fails at the position. */
size_t zone_number(Zones *z, const char *name, Position at);

/* Reads the whole database, or fails. Returns the numbers of its zones. */
Range all_zones(Zones *z);

static inline const Zone *zone_at(const Zones *z, int64_t number) { return z->zones.at[number]; }

const char *zones_version(Zones *z);
