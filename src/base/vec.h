/* Growable arrays in a pool. A zeroed vector is empty. */
#pragma once

#include "base/env.h"

#define VEC(Item)                                                                                  \
  struct {                                                                                         \
    Item *at; /* NOLINT(bugprone-macro-parentheses): a type */                                     \
    size_t count, capacity;                                                                        \
  }

static inline void *vec_reserve(Pool *pool, void *items, size_t *capacity, size_t needed,
                                size_t item_size) {
  if (items && needed <= *capacity)
    return items;
  const size_t grown = needed + *capacity + 8;
  items = pool_resize(pool, items, grown * item_size);
  *capacity = grown;
  return items;
}

#define RESERVE(pool, vec, needed)                                                                 \
  ((vec)->at = vec_reserve(pool, (void *)(vec)->at, &(vec)->capacity, needed, sizeof(vec)->at[0]))

/* The item is computed first, so it may itself use the vector. */
#define PUSH(pool, vec, ...)                                                                       \
  do {                                                                                             \
    __typeof__((vec)->at[0]) pushed_ = (__VA_ARGS__);                                              \
    RESERVE(pool, vec, (vec)->count + 1);                                                          \
    (vec)->at[(vec)->count++] = pushed_;                                                           \
  } while (0)

#define LAST(vec) ((vec)->at[(vec)->count - 1])
#define POP(vec) ((vec)->at[--(vec)->count])
#define RELEASE(vec)                                                                               \
  (pool_free((void *)(vec)->at), (vec)->at = NULL, (vec)->count = (vec)->capacity = 0)
