/* With a deadline the work gets a thread, which can be left behind; and so it does if it needs more
 * stack than the caller has. Otherwise it stays on the caller's, since handing over costs as much
 * as a small check. */
#include "base/errand.h"

#include <stdlib.h>

enum { STACK_SIZE = 256 << 20 };

static const double LOOK_INTERVAL = 0.01;
static const double GRACE = 0.15; /* to end after the alarm, and as long again to clean up */

typedef struct {
  const Errand *errand;
  void *job;
  sem_t ran, judged;
  bool is_discarded;
} Runner;

static void *work(void *argument) {
  Runner *runner = argument;
  runner->errand->run(runner->job);
  sem_post(&runner->ran);
  while (sem_wait(&runner->judged))
    continue;
  if (runner->is_discarded)
    runner->errand->discard(runner->job);
  sem_destroy(&runner->ran);
  sem_destroy(&runner->judged);
  free(runner);
  return NULL;
}

static bool has_run(Runner *runner) {
  const struct timespec until = wall_time_after(LOOK_INTERVAL);
  return !sem_timedwait(&runner->ran, &until);
}

static bool oversee(Alarm *alarm, double deadline, Runner *runner, pthread_t thread) {
  bool ended = false;
  while (!ended && !alarm_due(alarm, deadline))
    ended = has_run(runner);
  const bool is_in_time = ended;
  for (const double end = seconds_now() + GRACE; !ended && seconds_now() < end;) {
    runner->errand->ring(runner->job);
    ended = has_run(runner);
  }
  runner->is_discarded = !is_in_time;
  sem_post(&runner->judged);
  const struct timespec until = wall_time_after(GRACE);
  if (is_in_time || pthread_timedjoin_np(thread, NULL, &until))
    pthread_detach(thread);
  return is_in_time;
}

static bool has_large_stack(void) {
  static _Thread_local size_t size;
  pthread_attr_t attributes;
  if (!size && !pthread_getattr_np(pthread_self(), &attributes)) {
    pthread_attr_getstacksize(&attributes, &size);
    pthread_attr_destroy(&attributes);
  }
  return size >= STACK_SIZE;
}

bool run_errand(Alarm *alarm, Env *env, double deadline, const Errand *errand, void *job) {
  const bool needs_thread = deadline > 0 || (errand->may_recurse_deeply && !has_large_stack());
  Runner *runner = needs_thread ? malloc(sizeof *runner) : NULL;
  pthread_t thread;
  if (runner) {
    *runner = (Runner){errand, .job = job};
    sem_init(&runner->ran, 0, 0);
    sem_init(&runner->judged, 0, 0);
    if (start_thread(&thread, STACK_SIZE, work, runner))
      return oversee(alarm, deadline, runner, thread);
    free(runner);
  }
  alarm_arm(alarm, env, deadline, errand->ring, job);
  errand->run(job);
  if (!alarm_disarm(alarm))
    return true;
  errand->discard(job);
  return false;
}
