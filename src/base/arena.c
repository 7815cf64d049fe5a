#include "base/arena.h"

#include <string.h>

enum { FIRST_CHUNK = 1 << 14, LARGEST_CHUNK = 1 << 25 };

struct Chunk {
  struct Chunk *older;
  size_t size;
  char bytes[];
};

void *arena_alloc(Arena *arena, size_t size) {
  size = (size + 7) & ~(size_t)7;
  struct Chunk *chunk = arena->top.chunk;
  if (!chunk || arena->top.used + size > chunk->size) {
    size_t room = chunk ? 2 * chunk->size : FIRST_CHUNK;
    room = room > LARGEST_CHUNK ? LARGEST_CHUNK : room;
    room = room < size ? size : room;
    chunk = room < LARGEST_CHUNK / 8 ? pool_resize(arena->pool, NULL, sizeof *chunk + room)
                                     : pool_alloc(arena->pool, sizeof *chunk + room);
    chunk->older = arena->top.chunk;
    chunk->size = room;
    arena->top = (ArenaMark){chunk, 0};
  }
  arena->top.used += size;
  return chunk->bytes + arena->top.used - size;
}

char *arena_copy(Arena *arena, const void *bytes, size_t size) {
  char *copy = arena_alloc(arena, size + 1);
  if (size)
    memcpy(copy, bytes, size);
  copy[size] = '\0';
  return copy;
}

void arena_rewind(Arena *arena, ArenaMark mark) {
  while (arena->top.chunk != mark.chunk) {
    struct Chunk *newest = arena->top.chunk;
    arena->top.chunk = newest->older;
    pool_free(newest);
  }
  arena->top = mark;
}
