#include "backend/z3_process.h"

#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; /* guards the rest */
static size_t visitors;
static struct sigaction host_action;

static bool is_in_z3(void (*handler)(int)) {
  Dl_info of_handler;
  Dl_info of_z3;
  return dladdr((void *)handler, &of_handler) && dladdr(Z3_get_full_version(), &of_z3) &&
         of_handler.dli_fbase == of_z3.dli_fbase;
}

void z3_enter(void) {
  struct sigaction now;
  pthread_mutex_lock(&lock);
  sigaction(SIGINT, NULL, &now);
  if (!visitors++) {
    host_action = now;
    Z3_toggle_warning_messages(false);
  }
  pthread_mutex_unlock(&lock);
}

/* A check installs Z3's handler, and at its end the one that it found, without its flags. With two
 * threads that may be Z3's own. Any other is the host's newer choice, and stays. */
void z3_leave(void) {
  struct sigaction now;
  Z3_string warns = NULL;
  pthread_mutex_lock(&lock);
  sigaction(SIGINT, NULL, &now);
  if (now.sa_handler == host_action.sa_handler || is_in_z3(now.sa_handler))
    sigaction(SIGINT, &host_action, NULL);
  if (!--visitors)
    Z3_toggle_warning_messages(!Z3_global_param_get("warning", &warns) ||
                               strcmp(warns, "false") != 0);
  pthread_mutex_unlock(&lock);
}

/* Z3 has one buffer for the value, whatever the thread. */
static bool read_parameter(const char *name, char *value, size_t size) {
  Z3_string held = NULL;
  z3_enter();
  pthread_mutex_lock(&lock);
  const bool exists = Z3_global_param_get(name, &held) && strlen(held) < size;
  if (exists)
    memcpy(value, held, strlen(held) + 1);
  pthread_mutex_unlock(&lock);
  z3_leave();
  return exists;
}

enum { LONGEST_VALUE = 1024 };

static bool append_parameter(Text *out, const char *name, size_t size, char value[LONGEST_VALUE]) {
  const size_t start = out->count;
  for (size_t i = 0; i < size; i++)
    text_char(out, (char)(name[i] == '-'                     ? '_'
                          : name[i] >= 'A' && name[i] <= 'Z' ? name[i] + 'a' - 'A'
                                                             : name[i]));
  const char *spelling = text_string(out) + start;
  return size && !strpbrk(spelling, " \t\n()|\";:") &&
         read_parameter(spelling, value, LONGEST_VALUE);
}

bool z3_parameter_name(Text *out, const char *name, size_t size) {
  char value[LONGEST_VALUE];
  return append_parameter(out, name, size, value);
}

/* Each name and each value ends in a NUL. */
void z3_note_parameters(Text *saved, const char *script) {
  for (const char *at = script; (at = strstr(at, "set-option"));) {
    at += strlen("set-option");
    at += strspn(at, " \t\n:");
    char value[LONGEST_VALUE];
    const size_t start = saved->count;
    bool is_new = append_parameter(saved, at, strcspn(at, " \t\n()"), value);
    text_char(saved, '\0');
    for (const char *name = saved->at; is_new && name < saved->at + start;) {
      is_new = strcmp(name, saved->at + start) != 0;
      name += strlen(name) + 1;
      name += strlen(name) + 1;
    }
    if (is_new)
      text_append(saved, value, strlen(value) + 1);
    else
      saved->count = start;
  }
}

void z3_restore_parameters(Text *saved) {
  if (!saved->count)
    return;
  z3_enter();
  for (const char *name = saved->at; name < saved->at + saved->count;) {
    const char *value = name + strlen(name) + 1;
    Z3_global_param_set(name, value);
    name = value + strlen(value) + 1;
  }
  z3_leave();
  saved->count = 0;
}

/* Inside a context, Z3's parser refuses :produce-unsat-cores. It reads the setting once, from Z3's
 * global parameters, so that is lent to it for that moment. */
void z3_enable_cores(Z3_context context) {
  pthread_mutex_lock(&lock);
  Z3_string previous = NULL;
  const bool was_on = Z3_global_param_get("unsat_core", &previous) && !strcmp(previous, "true");
  Z3_global_param_set("unsat_core", "true");
  Z3_eval_smtlib2_string(context, "");
  Z3_global_param_set("unsat_core", was_on ? "true" : "false");
  pthread_mutex_unlock(&lock);
}
