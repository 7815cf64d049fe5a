/* Solves an input by the default search and by the exact one, whose answers must agree. */
#pragma once

#include "lowering.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline datesat *solved(const char *language, const char *search, const uint8_t *data,
                              size_t size) {
  datesat *d = datesat_new();
  datesat_set_option(d, "json", "true");
  datesat_set_option(d, "keep-going", "true");
  datesat_set_option(d, "lang", language);
  datesat_set_option(d, "search", search);
  datesat_set_option(d, "timeout", "0.1");
  datesat_set_option(d, "time-limit", "0.3");
  datesat_set_option(d, "bounds", size % 3 ? "none" : "paper");
  datesat_set_option(d, "undefined", size % 4 ? "excluded" : "arbitrary");
  datesat_run_text(d, "input", (const char *)data, size);
  return d;
}

typedef struct {
  const char *status, *end; /* within its line */
} Reply;

/* The next answer to a check. Errors are passed over, since one after unknown may be alone. */
static inline Reply next_reply(const char *text) {
  static const char KEY[] = "\"status\": \"";
  const char *key = strstr(text, KEY);
  while (key && !strncmp(key + strlen(KEY), "error", strlen("error")))
    key = strstr(key + 1, KEY);
  return (Reply){key ? key + strlen(KEY) : NULL, key ? key + strcspn(key, "\n") : NULL};
}

static inline size_t count_replies(const char *text) {
  size_t count = 0;
  for (Reply reply = next_reply(text); reply.status; reply = next_reply(reply.end))
    count++;
  return count;
}

/* The objectives end the line. */
static inline const char *optima_of(Reply reply) {
  const char *optima = strstr(reply.status, "\"objectives\": [");
  return optima && optima < reply.end ? optima : reply.end;
}

static inline bool agree(Reply a, Reply b) {
  if (!strncmp(a.status, "unknown", strlen("unknown")) ||
      !strncmp(b.status, "unknown", strlen("unknown")))
    return true;
  const size_t size = (size_t)(a.end - optima_of(a));
  return *a.status == *b.status && size == (size_t)(b.end - optima_of(b)) &&
         !memcmp(optima_of(a), optima_of(b), size);
}

static inline bool doubts_itself(datesat *d) {
  return strstr(datesat_diagnostics(d), "warning: a self-check failed") ||
         strstr(datesat_output(d), "so its answer cannot be trusted");
}

/* Where one refuses a check that the other answers, the replies cannot be paired. */
static inline void solve_input(const char *language, const uint8_t *data, size_t size) {
  datesat *const runs[] = {solved(language, "auto", data, size),
                           solved(language, "exact", data, size)};
  const char *const outputs[] = {datesat_output(runs[0]), datesat_output(runs[1])};
  bool is_sound = !doubts_itself(runs[0]) && !doubts_itself(runs[1]);
  if (count_replies(outputs[0]) == count_replies(outputs[1]))
    for (Reply a = next_reply(outputs[0]), b = next_reply(outputs[1]); a.status && b.status;
         a = next_reply(a.end), b = next_reply(b.end))
      is_sound &= agree(a, b);
  if (!is_sound) {
    (void)fprintf(stderr, "default:\n%s%s\nexact:\n%s", outputs[0], datesat_diagnostics(runs[0]),
                  outputs[1]);
    abort();
  }
  datesat_free(runs[0]);
  datesat_free(runs[1]);
}

/* Solving is slow, so only some of the inputs that have errors get that far. */
static inline void try_input(const char *language, const uint8_t *data, size_t size) {
  if (lower_input(language, data, size) || size % 7 == 0)
    solve_input(language, data, size);
}
