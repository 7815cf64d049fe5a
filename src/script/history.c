#include "script/history.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_LEVELS_AT_ONCE = 1000 };

static void add(History *h, PastKind kind, const char *text, Position at) {
  char *copy = pool_alloc(h->pool, strlen(text) + 1);
  memcpy(copy, text, strlen(text) + 1);
  PUSH(h->pool, &h->commands, (PastCommand){kind, copy, at});
}

/* Forgets the commands from that one on, but for the options. */
static void forget_from(History *h, size_t first) {
  size_t kept = first;
  for (size_t i = first; i < h->commands.count; i++)
    if (h->commands.at[i].kind == PAST_OPTION)
      h->commands.at[kept++] = h->commands.at[i];
    else
      pool_free(h->commands.at[i].text);
  h->commands.count = kept;
}

static void pop_levels(History *h, unsigned long levels) {
  size_t first = h->commands.count;
  while (first && levels)
    levels -= h->commands.at[--first].kind == PAST_PUSH;
  forget_from(h, first);
}

void history_note(History *h, const char *name, const char *argument, Text *text, Position at) {
  if (starts_with(name, "get-") ||
      is_listed(name, "echo eval simplify apply display labels help set-info query"))
    return;
  if (h->commands.count && LAST(&h->commands).kind == PAST_CHECK)
    forget_from(h, h->commands.count - 1);
  const bool is_level = is_listed(name, "push pop");
  const unsigned long levels = is_level && *argument ? strtoul(argument, NULL, 10) : 1;
  h->keeps_all |= levels > MOST_LEVELS_AT_ONCE || starts_with(argument, ":global-decl") ||
                  !strcmp(name, "reset-assertions");
  if (!strcmp(name, "reset")) {
    forget_from(h, 0);
  } else if (is_level && !h->keeps_all) {
    for (unsigned long i = 0; i < levels && !strcmp(name, "push"); i++)
      add(h, PAST_PUSH, "(push 1)", at);
    pop_levels(h, strcmp(name, "pop") ? 0 : levels);
  } else {
    add(h,
        starts_with(name, "check-sat") ? PAST_CHECK
        : strcmp(name, "set-option")   ? PAST_STATE
                                       : PAST_OPTION,
        text_string(text), at);
  }
}
