/* Most changes of bytes only make syntax errors. So most mutations put a like token in the place of
 * one, which gives another problem to solve. */
#pragma once

#include "base/dice.h"

#include <ctype.h>
#include <string.h>

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);

/* Each has a space on both sides. The first family also stands for any other numeral. */
static const char *const FAMILIES[] = {
    " 0 1 2 3 4 5 7 12 13 23 24 28 29 30 31 59 60 100 365 366 400 1900 1970 2000 2024 2100 146097 ",
    " < <= > >= ",
    " = distinct ",
    " == != ",
    " and or ",
    " && || ",
    " + - ",
    " div mod ",
    " forall exists ",
    " minimize maximize ",
    " year month day weekday day_of_year days_in_month iso_week iso_year quarter to_days ",
    " month_start month_end ",
    " add sub add_up add_over ",
    " diff diff_months diff_years diff_workdays ",
    " next previous ",
    " min max ",
    " hour minute second ",
    " hours minutes seconds nanos ",
    " to_hours to_minutes to_seconds to_nanos ",
    " earlier later instant ",
    " America/New_York Europe/Berlin Pacific/Apia America/Havana Australia/Lord_Howe "};

typedef struct {
  const char *start;
  size_t size;
} Token;

static inline int class_of(uint8_t c) {
  return isalnum(c) || c == '_' || c == '/' ? 1 : c && strchr("<=>!&|+-", c) ? 2 : 0;
}

static inline Token token_around(const char *text, size_t size, size_t place) {
  const int class = class_of((uint8_t)text[place]);
  size_t end = place + 1;
  while (class && place && class_of((uint8_t)text[place - 1]) == class)
    place--;
  while (class && end < size && class_of((uint8_t)text[end]) == class)
    end++;
  return (Token){text + place, end - place};
}

static inline const char *family_of(Token token) {
  for (size_t i = 0; i < sizeof FAMILIES / sizeof *FAMILIES; i++)
    for (const char *word = FAMILIES[i] + 1; *word; word += strcspn(word, " ") + 1)
      if (strcspn(word, " ") == token.size && !memcmp(word, token.start, token.size))
        return FAMILIES[i];
  return isdigit((uint8_t)*token.start) ? FAMILIES[0] : NULL;
}

static inline Token some_member(Dice *dice, const char *family) {
  const char *word = family + roll(dice, (int64_t)strlen(family) - 1);
  while (*word != ' ')
    word--;
  return (Token){word + 1, strcspn(word + 1, " ")};
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed) {
  enum { TRIES = 40 };
  Dice dice = {seed};
  char *text = (char *)data;
  for (size_t i = roll(&dice, 3) ? 0 : TRIES; i < TRIES && size; i++) {
    const Token old = token_around(text, size, (size_t)roll(&dice, (int64_t)size));
    const char *family = family_of(old);
    const Token new = family ? some_member(&dice, family) : old;
    if (!family || size - old.size + new.size > most)
      continue;
    const size_t place = (size_t)(old.start - text);
    memmove(text + place + new.size, text + place + old.size, size - place - old.size);
    memcpy(text + place, new.start, new.size);
    return size - old.size + new.size;
  }
  return LLVMFuzzerMutate(data, size, most);
}
