/* Reads a zone from the bytes of a TZif file, as RFC 9636 defines them. */
#pragma once

#include "zone/zone.h"

/* The rules that have been read. No two have the same cycle, so zones can compare theirs by
 * address. */
typedef struct {
  Pool *pool;
  VEC(ClosingRule *) known;
} RuleBook;

/* Fills in all but the zone's name, in the book's pool. Returns NULL, or else what is wrong with
 * the file, in words that can follow its name. The zone's changes are to be released either way. */
const char *tzif_read(Zone *zone, RuleBook *book, const unsigned char *bytes, size_t size);
