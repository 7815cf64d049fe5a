/* Bump allocation that is undone in stack order. */
#pragma once

#include "base/env.h"

typedef struct {
  struct Chunk *chunk;
  size_t used;
} ArenaMark;

typedef struct {
  Pool *pool;
  ArenaMark top;
} Arena;

/* Uninitialised memory, aligned for pointers and 64-bit integers. */
void *arena_alloc(Arena *arena, size_t size);

/* A copy with a NUL after it. */
char *arena_copy(Arena *arena, const void *bytes, size_t size);

void arena_rewind(Arena *arena, ArenaMark mark);
