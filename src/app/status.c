#include "app/status.h"

#include "app/process.h"

#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { TICK_NANOSECONDS = 200000000, USUAL_COLUMNS = 80, LONGEST_NAME = 40 };

static const char ERASE[] = "\r\033[K";

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; /* guards the rest */
static datesat *watched;
static const char *file_in_hand;
static double started;
static bool is_shown;

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* A line that wraps could not be erased. */
static void draw(void) {
  const datesat_progress progress = datesat_get_progress(watched);
  const char *name = file_in_hand;
  while (strlen(name) > LONGEST_NAME || (*name & 0xC0) == 0x80)
    name++;
  char swept[32] = "";
  char line[256];
  if (progress.swept >= 0)
    (void)snprintf(swept, sizeof swept, ", sweep %d%%", (int)(100 * progress.swept));
  (void)snprintf(line, sizeof line, "%s: %.1f s%s%s%s", name, seconds() - started,
                 *progress.best ? ", best so far " : "", progress.best, swept);
  for (char *c = line; *c; c++)
    *c = (char)((unsigned char)*c < ' ' ? '?' : *c);
  struct winsize window = {0};
  ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
  write_all(STDERR_FILENO, ERASE, strlen(ERASE));
  write_all(STDERR_FILENO, line,
            strnlen(line, (window.ws_col ? window.ws_col : USUAL_COLUMNS) - 1U));
  is_shown = true;
}

static void *keep_drawing(void *unused) {
  for (;;) {
    nanosleep(&(struct timespec){0, TICK_NANOSECONDS}, NULL);
    pthread_mutex_lock(&lock);
    if (file_in_hand && seconds() > started + 1)
      draw();
    pthread_mutex_unlock(&lock);
  }
  return unused;
}

/* Signals must reach the thread that they are to interrupt. */
void status_start(datesat *context) {
  pthread_t thread;
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  watched = context;
  if (!pthread_create(&thread, NULL, keep_drawing, NULL))
    pthread_detach(thread);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
}

void status_hold(void) {
  pthread_mutex_lock(&lock);
  if (is_shown)
    write_all(STDERR_FILENO, ERASE, strlen(ERASE));
  is_shown = false;
}

void status_release(void) {
  started = seconds();
  pthread_mutex_unlock(&lock);
}

void status_work_on(const char *file) {
  status_hold();
  file_in_hand = file;
  status_release();
}
