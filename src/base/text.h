/* A growing string, and facts about strings. */
#pragma once

#include "base/vec.h"

#include <string.h>

typedef struct {
  Pool *pool;
  char *at;
  size_t count, capacity;
} Text;

static inline Text scratch_text(Env *env) { return (Text){.pool = &env->scratch}; }

/* Inline, since a dump is millions of short pieces. Leaves room for a NUL. */
static inline void text_append(Text *text, const char *bytes, size_t size) {
  if (!text->at || text->count + size >= text->capacity)
    RESERVE(text->pool, text, text->count + size + 1);
  if (size)
    memcpy(text->at + text->count, bytes, size);
  text->count += size;
}

static inline void text_add(Text *text, const char *string) {
  text_append(text, string, strlen(string));
}
static inline void text_char(Text *text, char character) { text_append(text, &character, 1); }
void text_unsigned(Text *text, uint64_t number);
void text_format(Text *text, const char *format, ...) PRINTF_LIKE(2);

/* The contents with a NUL after them; valid until the text changes. */
const char *text_string(Text *text);

/* Appends an SMT-LIB string literal. */
void text_quoted(Text *text, const char *string);

bool needs_bars(const char *name);

/* Appends an SMT-LIB symbol, between bars when it needs them. */
void text_symbol(Text *text, const char *name);

bool starts_with(const char *string, const char *prefix);

/* Whether the word is one of a list separated by spaces. */
bool is_listed(const char *word, const char *list);

/* The length of the UTF-8 character that the bytes start with; 0 when they are malformed. */
size_t utf8_length(const char *bytes, size_t size);

/* How many edits make one word of the other. Only their starts count if they are very long. */
size_t spelling_distance(const char *a, const char *b);

/* The best guess so far at what a misspelt word meant. */
typedef struct {
  const char *word, *best;
  size_t distance;
} Guess;

void guess_consider(Guess *guess, const char *candidate);

/* "; did you mean 'x'?" or "", in scratch memory. */
const char *guess_hint(Env *env, const Guess *guess);
