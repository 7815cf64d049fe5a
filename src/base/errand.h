/* Work that may not notice an interrupt in time, and that a deadline must end all the same. */
#pragma once

#include "base/alarm.h"

typedef struct {
  void (*run)(void *job);
  void (*ring)(void *job);    /* asks `run` to end, from another thread */
  void (*discard)(void *job); /* frees all that the job uses */
  bool may_recurse_deeply;
} Errand;

/* False when the alarm came first. The job is then discarded, perhaps later and on another thread,
 * so it must use nothing that the caller frees, and the caller must not touch it again. */
bool run_errand(Alarm *alarm, Env *env, double deadline, const Errand *errand, void *job);
