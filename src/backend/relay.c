#include "backend/relay.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Tells a z3 that is this program again, behind some wrapper, to start no further one. */
static const char GUARD[] = "DATESAT_RELAYED";
static const char MARK[] = "datesat-smt-end-of-reply";

static bool is_other_program(const char *path) {
  struct stat own;
  struct stat other;
  if (stat(path, &other) || !S_ISREG(other.st_mode) || access(path, X_OK))
    return false;
  return stat("/proc/self/exe", &own) || own.st_dev != other.st_dev || own.st_ino != other.st_ino;
}

static bool find_z3(Text *path) {
  for (const char *folders = getenv(GUARD) ? NULL : getenv("PATH"); folders && *folders;) {
    const size_t size = strcspn(folders, ":");
    path->count = 0;
    text_append(path, folders, size);
    text_add(path, "/z3");
    if (size && is_other_program(text_string(path)))
      return true;
    folders += size + (folders[size] == ':');
  }
  return false;
}

Transport *relay_transport(Pool *pool, Alarm *alarm, double timeout) {
  Text path = {.pool = pool};
  if (!find_z3(&path))
    return z3_text_transport(pool, alarm);
  Text command = {.pool = pool};
  text_format(&command, "/usr/bin/env %s=1 ", GUARD);
  for (const char *c = text_string(&path); *c; c++)
    text_format(&command, "\\%c", *c);
  text_add(&command, " -smt2 -in");
  if (timeout > 0)
    text_format(&command, " -t:%llu",
                (unsigned long long)(timeout < 4e6 ? 1000 * timeout + 0.999 : 4e9));
  Transport *child = child_transport(pool, alarm, text_string(&command));
  child->name = "z3";
  child->diagnostics.pool = pool;
  return child;
}

/* The echo follows on the same line, so that Z3's line numbers are the user's. */
bool relay_exchange(Transport *z3, const char *text, size_t size, Text *reply) {
  text_append(&z3->outgoing, text, size);
  text_format(&z3->outgoing, "(echo \"%s\") ", MARK);
  for (;;) {
    char chunk[4096];
    const size_t received = z3->exchange(z3, chunk, sizeof chunk);
    if (!received)
      return false;
    text_append(reply, chunk, received);
    if (LAST(reply) != '\n')
      continue;
    const size_t quote = reply->count > 1 && reply->at[reply->count - 2] == '"';
    const size_t line = strlen(MARK) + 2 * quote + 1;
    if (reply->count >= line &&
        !memcmp(reply->at + reply->count - line + quote, MARK, strlen(MARK))) {
      reply->count -= line;
      return true;
    }
  }
}
