#include "base/alarm.h"

#include <signal.h>
#include <time.h>
#include <unistd.h>

static const double RING_INTERVAL = 0.01;
static const double LONGEST_SLEEP = 1.0; /* sem_timedwait follows the wall clock, which can step */

void alarm_init(Alarm *alarm) {
  *alarm = (Alarm){0};
  sem_init(&alarm->wake, 0, 0);
  pthread_mutex_init(&alarm->lock, NULL);
}

/* After a fork the thread is gone, and may have held the lock. */
static void mind_fork(Alarm *alarm) {
  if (!alarm->started || alarm->process == getpid())
    return;
  alarm->started = false;
  pthread_mutex_init(&alarm->lock, NULL);
}

void alarm_destroy(Alarm *alarm) {
  mind_fork(alarm);
  if (alarm->started) {
    pthread_mutex_lock(&alarm->lock);
    alarm->closing = true;
    pthread_mutex_unlock(&alarm->lock);
    sem_post(&alarm->wake);
    pthread_join(alarm->thread, NULL);
  }
  sem_destroy(&alarm->wake);
  pthread_mutex_destroy(&alarm->lock);
}

void alarm_begin(Alarm *alarm, double limit) {
  mind_fork(alarm);
  alarm->limit = limit;
  alarm->interrupted = false;
  progress_note_objective(&alarm->progress, NO_OBJECTIVE, false);
  progress_note_sweep(&alarm->progress, -1);
  alarm->busy = true;
}

void alarm_end(Alarm *alarm) {
  if (alarm->started)
    alarm_disarm(alarm); /* a failure may have skipped it */
  alarm->limit = 0;
  alarm->busy = false;
  alarm->interrupted = false;
}

bool alarm_interrupt(Alarm *alarm) {
  if (!alarm->busy)
    return false;
  alarm->interrupted = true;
  sem_post(&alarm->wake);
  return true;
}

bool alarm_due(Alarm *alarm, double deadline) {
  return alarm->interrupted || (deadline > 0 && seconds_now() >= deadline);
}

struct timespec wall_time_after(double seconds) {
  struct timespec until;
  clock_gettime(CLOCK_REALTIME, &until);
  const long nanoseconds = until.tv_nsec + (long)(seconds * 1e9);
  return (struct timespec){until.tv_sec + nanoseconds / 1000000000, nanoseconds % 1000000000};
}

static void sleep_until_woken(Alarm *alarm, double seconds) {
  if (seconds <= 0) {
    sem_wait(&alarm->wake);
    return;
  }
  const struct timespec until = wall_time_after(seconds < LONGEST_SLEEP ? seconds : LONGEST_SLEEP);
  sem_timedwait(&alarm->wake, &until);
}

static void *watch(void *argument) {
  Alarm *alarm = argument;
  pthread_mutex_lock(&alarm->lock);
  while (!alarm->closing) {
    double pause = 0;
    if (alarm->ring && alarm_due(alarm, alarm->deadline)) {
      alarm->ring(alarm->listener);
      alarm->rang = true;
      pause = RING_INTERVAL;
    } else if (alarm->ring && alarm->deadline > 0) {
      const double left = alarm->deadline - seconds_now();
      pause = left > 1e-4 ? left : 1e-4;
    }
    pthread_mutex_unlock(&alarm->lock);
    sleep_until_woken(alarm, pause);
    pthread_mutex_lock(&alarm->lock);
  }
  pthread_mutex_unlock(&alarm->lock);
  return NULL;
}

bool start_thread(pthread_t *thread, size_t stack_size, void *(*run)(void *), void *argument) {
  pthread_attr_t attributes;
  sigset_t all;
  sigset_t previous;
  pthread_attr_init(&attributes);
  if (stack_size)
    pthread_attr_setstacksize(&attributes, stack_size);
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &previous);
  const bool started = pthread_create(thread, &attributes, run, argument) == 0;
  pthread_sigmask(SIG_SETMASK, &previous, NULL);
  pthread_attr_destroy(&attributes);
  return started;
}

void alarm_arm(Alarm *alarm, Env *env, double deadline, void (*ring)(void *), void *listener) {
  alarm->process = alarm->started ? alarm->process : getpid();
  alarm->started = alarm->started || start_thread(&alarm->thread, 0, watch, alarm);
  if (!alarm->started)
    fail_as(env, FAILURE_FATAL, "out of memory or threads");
  pthread_mutex_lock(&alarm->lock);
  alarm->deadline = deadline;
  alarm->ring = ring;
  alarm->listener = listener;
  alarm->rang = false;
  pthread_mutex_unlock(&alarm->lock);
  if (deadline > 0 || alarm->interrupted)
    sem_post(&alarm->wake);
}

bool alarm_disarm(Alarm *alarm) {
  pthread_mutex_lock(&alarm->lock);
  const bool rang = alarm->rang;
  alarm->ring = NULL;
  pthread_mutex_unlock(&alarm->lock);
  return rang;
}
