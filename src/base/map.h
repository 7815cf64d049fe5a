/* A hash map with undo.
 *
 * A later entry hides an earlier one with the same key, and truncating to an earlier count
 * brings that state back: scopes and caches both survive `pop` this way. */
#pragma once

#include "base/vec.h"

typedef struct {
  const void *key, *value;
  uint32_t tag; /* second part of the key */
  uint32_t next;
} MapEntry;

typedef struct {
  Pool *pool;
  VEC(MapEntry) entries;
  uint32_t *buckets;
  size_t bucket_count;
} Map;

/* NULL when absent. */
const void *map_get(const Map *map, const void *key, uint32_t tag);
/* Whether the key was put after the map had that many entries. */
bool map_has_since(const Map *map, const void *key, uint32_t tag, size_t count);

void map_put(Map *map, const void *key, uint32_t tag, const void *value);

/* For values that are numbers other than 0. */
static inline size_t map_get_number(const Map *map, const void *key, uint32_t tag) {
  return (uintptr_t)map_get(map, key, tag);
}

static inline void map_put_number(Map *map, const void *key, uint32_t tag, size_t number) {
  map_put(map, key, tag, (const void *)number); /* NOLINT(performance-no-int-to-ptr): never read */
}

void map_truncate(Map *map, size_t count);
void map_release(Map *map);

static inline size_t map_count(const Map *map) { return map->entries.count; }
