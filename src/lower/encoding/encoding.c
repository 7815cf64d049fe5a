#include "lower/encoding/encoding.h"

static const Encoding *const ENCODINGS[] = {
    &MARCH, &NAIVE, &EPOCH, &HYBRID, &ALPHA_BETA, &ALPHA_BETA_TABLE,
};

const Encoding *encoding_at(size_t index) {
  return index < COUNT_OF(ENCODINGS) ? ENCODINGS[index] : NULL;
}

static bool spells(const char *given, const char *name) {
  for (; *name; given++, name++)
    if (*given != *name && (*given != '_' || *name != '-'))
      return false;
  return !*given;
}

const Encoding *encoding_named(const char *name) {
  for (size_t i = 0; i < COUNT_OF(ENCODINGS); i++)
    if (spells(name, ENCODINGS[i]->name))
      return ENCODINGS[i];
  return NULL;
}
