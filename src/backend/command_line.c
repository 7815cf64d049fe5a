#include "backend/transport.h"

#include <string.h>

static bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\n'; }

/* Copies one word, and returns where it ends. */
static const char *read_word(Text *word, const char *c) {
  char quote = '\0';
  for (; *c && (quote || !is_blank(*c)); c++)
    if (*c == quote)
      quote = '\0';
    else if (!quote && (*c == '"' || *c == '\''))
      quote = *c;
    else if (*c == '\\' && c[1] && (!quote || (quote == '"' && strchr("\"\\", c[1]))))
      text_char(word, *++c);
    else
      text_char(word, *c);
  if (quote)
    fail(word->pool->env, NOWHERE, "the solver's command line has no closing %c", quote);
  return c;
}

char **split_command_line(Pool *pool, const char *line) {
  VEC(char *) words = {0};
  for (const char *c = line; *c;) {
    if (is_blank(*c)) {
      c++;
      continue;
    }
    Text word = {.pool = pool};
    c = read_word(&word, c);
    text_string(&word);
    PUSH(pool, &words, word.at);
  }
  if (!words.count)
    fail(pool->env, NOWHERE, "the solver's command line is empty");
  PUSH(pool, &words, NULL);
  return words.at;
}
