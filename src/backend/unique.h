/* The names that are taken, in eight bytes each, since a dump may have millions. */
#pragma once

#include "base/text.h"

typedef struct {
  uint32_t hash;
  uint32_t last_number; /* that was put after the name; 0 in a free slot */
} TakenName;

/* Two names with one hash count as the same, which costs the second only a number. */
typedef struct {
  Pool *pool;
  TakenName *slots;
  size_t count, capacity;
} TakenNames;

void take_name(TakenNames *taken, const char *name);

/* Takes the name. If that is gone, first appends the separator and a number from 2 up. */
void take_unique_name(TakenNames *taken, Text *name, char separator);
