#include "base/text.h"

#include <stdio.h>
#include <string.h>

void text_unsigned(Text *text, uint64_t number) {
  char digits[20];
  size_t start = sizeof digits;
  do
    digits[--start] = (char)('0' + number % 10);
  while (number /= 10);
  text_append(text, digits + start, sizeof digits - start);
}

void text_format(Text *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments);
  va_end(arguments);
  RESERVE(text->pool, text, text->count + size + 1);
  va_start(arguments, format);
  (void)vsnprintf(text->at + text->count, size + 1, format, arguments);
  va_end(arguments);
  text->count += size;
}

const char *text_string(Text *text) {
  RESERVE(text->pool, text, text->count + 1);
  text->at[text->count] = '\0';
  return text->at;
}

void text_quoted(Text *text, const char *string) {
  text_char(text, '"');
  for (; *string; string++) {
    if (*string == '"')
      text_char(text, '"');
    text_char(text, *string);
  }
  text_char(text, '"');
}

/* Not isalnum, whose answer depends on the locale of the program that holds the library. */
static bool is_symbol_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
         strchr("~!@$%^&*_-+=<>.?/", c);
}

bool needs_bars(const char *name) {
  const char *first_digit = name + (*name == '-'); /* Z3 reads -1 as a number */
  if (!*name || (*first_digit >= '0' && *first_digit <= '9'))
    return true;
  for (const char *c = name; *c; c++)
    if (!is_symbol_character(*c))
      return true;
  return is_listed(name, "! _ as let exists forall match par assert echo exit pop push reset "
                         "BINARY DECIMAL HEXADECIMAL NUMERAL STRING");
}

void text_symbol(Text *text, const char *name) {
  if (needs_bars(name))
    text_format(text, "|%s|", name);
  else
    text_add(text, name);
}

bool starts_with(const char *string, const char *prefix) {
  return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool is_listed(const char *word, const char *list) {
  const size_t size = strlen(word);
  if (!size || strchr(word, ' '))
    return false;
  for (const char *hit = strstr(list, word); hit; hit = strstr(hit + 1, word))
    if ((hit == list || hit[-1] == ' ') && (hit[size] == ' ' || !hit[size]))
      return true;
  return false;
}

size_t utf8_length(const char *bytes, size_t size) {
  const unsigned char *b = (const unsigned char *)bytes;
  if (b[0] < 0x80)
    return 1;
  const size_t length = b[0] < 0xE0 ? 2 : b[0] < 0xF0 ? 3 : 4;
  if (b[0] < 0xC2 || b[0] > 0xF4 || length > size)
    return 0;
  for (size_t i = 1; i < length; i++)
    if ((b[i] & 0xC0) != 0x80)
      return 0;
  const bool overlong = (b[0] == 0xE0 && b[1] < 0xA0) || (b[0] == 0xF0 && b[1] < 0x90);
  const bool no_character = (b[0] == 0xED && b[1] > 0x9F) || (b[0] == 0xF4 && b[1] > 0x8F);
  return overlong || no_character ? 0 : length;
}

enum { LONGEST_GUESS = 48 };

/* Case and the choice of separator cost nothing. */
static int folded(char c) {
  return c == '_' || c == '-' ? '.' : c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

/* Edits, a swap of neighbours counting as one. */
static size_t edit_distance(const char *a, size_t a_size, const char *b, size_t b_size) {
  size_t cost[LONGEST_GUESS + 1][LONGEST_GUESS + 1];
  for (size_t i = 0; i <= a_size; i++)
    for (size_t j = 0; j <= b_size; j++) {
      if (!i || !j) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] = smaller(cost[i - 1][j - 1] + (folded(a[i - 1]) != folded(b[j - 1])),
                           smaller(cost[i - 1][j], cost[i][j - 1]) + 1);
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  return cost[a_size][b_size];
}

size_t spelling_distance(const char *a, const char *b) {
  return edit_distance(a, strnlen(a, LONGEST_GUESS), b, strnlen(b, LONGEST_GUESS));
}

void guess_consider(Guess *guess, const char *candidate) {
  const size_t size = strnlen(guess->word, LONGEST_GUESS);
  const size_t candidate_size = strnlen(candidate, LONGEST_GUESS);
  if (size == LONGEST_GUESS || candidate_size == LONGEST_GUESS)
    return;
  const size_t distance = edit_distance(guess->word, size, candidate, candidate_size);
  if (distance <= smaller(size / 3, 3) && (!guess->best || distance < guess->distance)) {
    guess->best = candidate;
    guess->distance = distance;
  }
}

const char *guess_hint(Env *env, const Guess *guess) {
  Text hint = {.pool = &env->scratch};
  if (guess->best)
    text_format(&hint, "; did you mean '%s'?", guess->best);
  return text_string(&hint);
}
