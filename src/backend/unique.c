#include "backend/unique.h"

static uint32_t hash_of(const char *name) {
  uint64_t hash = 0;
  for (; *name; name++)
    hash = ((hash ^ hash >> 32) + (unsigned char)*name) * 0x9E3779B97F4A7C15U;
  return (uint32_t)(hash >> 32);
}

/* Its own, or the free one that it would get. */
static TakenName *slot_of(const TakenNames *taken, uint32_t hash) {
  size_t place = hash & (taken->capacity - 1);
  while (taken->slots[place].last_number && taken->slots[place].hash != hash)
    place = (place + 1) & (taken->capacity - 1);
  return &taken->slots[place];
}

static void make_room(TakenNames *taken) {
  if (4 * taken->count < 3 * taken->capacity)
    return;
  const TakenNames old = *taken;
  const size_t capacity = old.capacity ? 2 * old.capacity : 256;
  taken->slots = pool_alloc(taken->pool, capacity * sizeof(TakenName));
  taken->capacity = capacity;
  for (size_t i = 0; i < old.capacity; i++)
    if (old.slots[i].last_number)
      *slot_of(taken, old.slots[i].hash) = old.slots[i];
  pool_free(old.slots);
}

static bool take_if_free(TakenNames *taken, uint32_t hash) {
  make_room(taken);
  TakenName *slot = slot_of(taken, hash);
  if (slot->last_number)
    return false;
  *slot = (TakenName){hash, 1};
  taken->count++;
  return true;
}

void take_name(TakenNames *taken, const char *name) { take_if_free(taken, hash_of(name)); }

void take_unique_name(TakenNames *taken, Text *name, char separator) {
  const size_t size = name->count;
  const uint32_t wanted = hash_of(text_string(name));
  for (uint32_t hash = wanted; !take_if_free(taken, hash); hash = hash_of(text_string(name))) {
    name->count = size;
    text_char(name, separator);
    text_unsigned(name, ++slot_of(taken, wanted)->last_number);
  }
}
