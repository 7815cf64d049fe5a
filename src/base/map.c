#include "base/map.h"

static uint32_t *bucket_of(const Map *map, const void *key, uint32_t tag) {
  const uint64_t hash = ((uintptr_t)key + ((uint64_t)tag << 48)) * 0x9E3779B97F4A7C15U;
  return &map->buckets[((hash >> 32) ^ ((uint64_t)tag * 0x85EBCA6BU)) & (map->bucket_count - 1)];
}

static void link_entry(Map *map, size_t index) {
  MapEntry *entry = &map->entries.at[index];
  uint32_t *bucket = bucket_of(map, entry->key, entry->tag);
  entry->next = *bucket;
  *bucket = (uint32_t)index + 1;
}

/* The entry's index plus 1, or 0. */
static uint32_t find(const Map *map, const void *key, uint32_t tag) {
  uint32_t link = map->entries.count ? *bucket_of(map, key, tag) : 0;
  while (link && (map->entries.at[link - 1].key != key || map->entries.at[link - 1].tag != tag))
    link = map->entries.at[link - 1].next;
  return link;
}

const void *map_get(const Map *map, const void *key, uint32_t tag) {
  const uint32_t link = find(map, key, tag);
  return link ? map->entries.at[link - 1].value : NULL;
}

bool map_has_since(const Map *map, const void *key, uint32_t tag, size_t count) {
  return find(map, key, tag) > count;
}

void map_put(Map *map, const void *key, uint32_t tag, const void *value) {
  if (map->entries.count >= map->bucket_count) {
    const size_t grown = map->bucket_count ? 4 * map->bucket_count : 64;
    uint32_t *buckets = pool_alloc(map->pool, grown * sizeof *buckets);
    pool_free(map->buckets);
    map->buckets = buckets;
    map->bucket_count = grown;
    for (size_t i = 0; i < map->entries.count; i++)
      link_entry(map, i);
  }
  PUSH(map->pool, &map->entries, (MapEntry){key, value, tag, 0});
  link_entry(map, map->entries.count - 1);
}

void map_truncate(Map *map, size_t count) {
  while (map->entries.count > count) {
    const MapEntry entry = POP(&map->entries);
    *bucket_of(map, entry.key, entry.tag) = entry.next;
  }
}

void map_release(Map *map) {
  RELEASE(&map->entries);
  pool_free(map->buckets);
  *map = (Map){.pool = map->pool};
}
