/* How a check is getting on, for another thread to read. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum { NO_OBJECTIVE, NUMBER_OBJECTIVE, DATE_OBJECTIVE } ObjectiveKind;

typedef struct {
  _Atomic ObjectiveKind objective; /* in hand */
  atomic_bool is_minimised;        /* so that its goal is its negation */
  _Atomic int64_t best_goal;       /* INT64_MIN for none yet */
  _Atomic double swept;            /* the part of the sweep in hand; negative if there is none */
} Progress;

static inline void progress_note_objective(Progress *p, ObjectiveKind kind, bool is_minimised) {
  p->best_goal = INT64_MIN;
  p->is_minimised = is_minimised;
  p->objective = kind;
}

static inline void progress_note_goal(Progress *p, int64_t goal) {
  if (goal > p->best_goal)
    p->best_goal = goal;
}

static inline void progress_note_sweep(Progress *p, double part) {
  atomic_store_explicit(&p->swept, part, memory_order_relaxed);
}
