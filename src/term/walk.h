/* Passes over terms, on an explicit stack. A pass may start another from its callbacks. */
#pragma once

#include "term/term.h"

/* Calls enter on each term met; when that is true, goes through the arguments, then calls leave.
 * It is for enter to refuse a term that it has seen. Leave may be NULL. */
void walk(Terms *t, Term root, bool (*enter)(void *, Term), void (*leave)(void *, Term),
          void *context);

/* The same, but each term is met once. Walks that share a `seen` map count as one. They use its
 * tag 0, and it may be NULL. */
void walk_once(Terms *t, Term root, Map *seen, bool (*enter)(void *, Term), void *context);

/* A bottom-up translation whose results are remembered under one tag of a map. */
typedef struct {
  Terms *terms;
  Map *memo;
  uint32_t tag;
  void *context;
  /* The result for a term that needs no look inside, else NULL. Optional. */
  Term (*shortcut)(void *context, Term term);
  /* The result, given those of the arguments; a leaf has none. NULL rebuilds the term. */
  Term (*rule)(void *context, Term term, const Term *args);
} Rewrite;

Term rewrite(const Rewrite *how, Term root);

/* Bits for each term, with undo: cheaper than a map for a pass that touches most terms. */
typedef struct {
  Pool *pool;
  VEC(uint8_t) bits;
  VEC(uint64_t) trail; /* kept only inside a level */
  VEC(size_t) levels;
} Marks;

static inline bool has_mark(const Marks *marks, Term term, uint8_t bit) {
  return term->id < marks->bits.count && (marks->bits.at[term->id] & bit);
}

void set_mark(Marks *marks, Term term, uint8_t bit);
void marks_push(Marks *marks);
void marks_pop(Marks *marks);
