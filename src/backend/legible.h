/* Names for a person to read, for all that a dump adds to a script.
 *
 * Each is STEM!ROLE. The stem is the script's name for what it comes from, followed by what was
 * added to that date, as in x+14m+15d!Y. A name that is taken, by the script or by an earlier one
 * of these, gets .2, .3 and so on. */
#pragma once

#include "backend/unique.h"
#include "term/decl.h"

/* Both are places in LegibleNames.spellings. */
typedef struct {
  uint32_t whole, root;
} Stem;

typedef struct {
  uint32_t name; /* a place there too, or 0 */
  uint32_t stem; /* in the list, plus 1 */
} TermNames;

typedef struct {
  Terms *terms;
  Pool *pool;
  bool numbers_dates; /* as x~1 and x~2, which are shorter than their sums */
  Text spellings;     /* each with a NUL */
  Text draft;
  TakenNames taken; /* the owner first puts the names of the script here */
  Map declarations;
  VEC(uint32_t) places; /* by the id of a term, its place in the next list, plus 1 */
  VEC(TermNames) of_terms;
  VEC(Stem) stems;
  TermVec path;
} LegibleNames;

void legible_init(LegibleNames *names, Terms *terms, Pool *pool);

/* For a helper, a variable, a shared term or the definition of a rule. */
void write_legible_name(LegibleNames *names, Text *out, Term term);

/* For a declaration that has no name, or cannot keep its own. */
void write_legible_decl(LegibleNames *names, Text *out, const Decl *decl);
