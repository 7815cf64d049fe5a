/* The table of operations behind which each encoding keeps its representation of a date.
 *
 * Every operation is total, takes only calendar dates, and folds to numerals when given numerals.
 * Day numbers count from 1970-01-01. */
#pragma once

#include "term/build.h"

typedef struct {
  Term year, month, day;
} Fields;

/* The parts that an encoding does not use are NULL. */
enum { REP_PARTS = 4 };
typedef struct {
  Term part[REP_PARTS];
} Rep;

typedef struct Encoding Encoding;

typedef struct {
  Terms *terms;
  const Encoding *encoding;
  Map definitions;   /* helper to the formula that defines it */
  TermVec ties;      /* what the sketch has left loose */
  bool prefers_size; /* to the shapes that solve fastest */
  bool is_for_dump;  /* so it calls rules by name, and the lowering writes comments */
  bool no_helpers;   /* for a question about a model that already exists */
} Encoder;

struct Encoding {
  const char *name;
  Flags needs; /* of a logic, beyond QF_LIA */
  /* Ours, not the paper's: takes the rewriter's shortcuts, and adds no div or mod. */
  bool tuned;

  /* Helpers under that key that can be any date in the range of day numbers, and maybe others. */
  Rep (*variable)(Encoder *e, Term key, Range numbers);
  Rep (*from_fields)(Encoder *e, Fields date);
  Fields (*fields)(Encoder *e, Rep date);
  Rep (*from_number)(Encoder *e, Term number);
  Term (*number)(Encoder *e, Rep date);
  Rep (*add_months)(Encoder *e, Rep date, Term months);
  /* The days are a numeral or, for a tuned encoding, a term with a narrow range. */
  Rep (*add_days)(Encoder *e, Rep date, Term days);
  Term (*at_most)(Encoder *e, Rep a, Rep b);

  /* Optional. */
  Term (*month_length)(Encoder *e, Rep date);
  Term (*days_moved)(Encoder *e, Rep date, Term months); /* by add_months */
  void (*align)(Encoder *e, Rep *a, Rep *b); /* gives both the same parts; by default they have */
};

extern const Encoding MARCH, NAIVE, EPOCH, HYBRID, ALPHA_BETA, ALPHA_BETA_TABLE;

/* The encodings that users can choose, the default first; NULL past the end. */
const Encoding *encoding_at(size_t index);

/* NULL for an unknown name. An underscore may stand for a hyphen. */
const Encoding *encoding_named(const char *name);
