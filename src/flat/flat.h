/* Flat terms: dates, periods and bit-vectors as integers, with every operator total.
 *
 * They are the Bool and Int terms of term/build.h over variables that are helpers, and four more
 * operators. A divisor is positive if it is a numeral, and is never 0.
 *
 * OP_TABLE  a Table at its argument
 * OP_NEAR   its first argument; the last two bound how far that is above the second. Unless the
 *           second is a numeral, the first is a function of it that never falls
 * OP_WORD   a WordOp on two's complement words of 64 bits
 * OP_ZONE_VIEW  see term/zone_view.h
 *
 * All that a flat term says of itself (its range, its divisors, each OP_NEAR) is true at every
 * integer point, so anyone may evaluate it anywhere, or put any term in a variable's place. For
 * that reason a variable has no range for the constructors to simplify by. It has a domain instead,
 * which holds the values that it can stand for. Whoever looks for models must keep to the domains,
 * and whoever replaces a variable must require the replacement to lie in its domain. */
#pragma once

#include "flat/table.h"
#include "term/build.h"
#include "term/zone_view.h"

/* Division is unsigned and gives all ones for 0. A shift by 64 or more, unsigned, gives 0. */
typedef enum {
  WORD_ADD,
  WORD_MUL,
  WORD_AND,
  WORD_OR,
  WORD_XOR,
  WORD_SHL,
  WORD_LSHR,
  WORD_UDIV,
  WORD_WRAP, /* the low bits of any integer, as many as the numeral says, read with a sign */
  WORD_OPS
} WordOp;

WordOp word_op(Term term);
int64_t word_apply(WordOp op, int64_t a, int64_t b);

/* The words that WORD_WRAP gives. */
static inline Interval signed_words(Wide width) {
  return (Interval){-((Wide)1 << (width - 1)), ((Wide)1 << (width - 1)) - 1};
}

Term flat_table(Terms *t, const Table *table, Term a);
Term flat_near(Terms *t, Term value, Term base, Range distance);
Term flat_word(Terms *t, WordOp op, Term a, Term b);

/* Times around one at which an OP_ZONE_VIEW has one value; see ZonePiece. */
typedef struct {
  Interval times;
  int32_t value;
  bool repeats;
} ViewPiece;

ViewPiece view_piece(const Zone *zone, ZoneView view, Wide nanos);

/* An OP_BITS term, on flat arguments. A bit-vector is its value with a sign, so that the small
 * numbers of both signed and unsigned code keep their ranges. */
Term flatten_bits(Terms *t, Term term, const Term *args);

/* An equal term without OP_WORD. NULL if some operator needs a constant operand for that, and has
 * none. */
Term without_words(Terms *t, Term term);

enum { MOST_CASES = 64 };

/* Lists in order all the values that the Int term can have, and perhaps others. Returns how many
 * there are, or 0 if that is more than MOST_CASES. */
size_t few_values(Term term, int64_t values[MOST_CASES]);

/* The result for whichever of those values the term has. */
Term by_cases(Terms *t, Term term, const int64_t *values, const Term *results, size_t count);

/* A moment is an Instant or a DateTime. */
typedef enum {
  STANDS_FOR_NUMBER,
  STANDS_FOR_DATE,
  STANDS_FOR_MOMENT,
  STANDS_FOR_ZONE
} VariableRole;

/* Identified by its key. */
Term flat_variable(Terms *t, VariableRole role, Term key, Interval domain);

static inline bool is_flat_variable(Term term) { return term->op == OP_HELPER && term->count == 3; }

Interval domain_of(Term variable);

/* A constant whose range is the variable's domain, as far as a range can hold that. Terms over it
 * are simplified by that range, so they are not flat terms. */
Term ranged_constant(Terms *t, Term variable);

/* Where to look first for a value that a person will read: 2000-01-01 for a date, the start of
 * RECENT_DAY for a moment, else 0. */
int64_t preferred_value(Term variable);

VariableRole role_of(Term variable);
static inline bool stands_for_date(Term variable) { return role_of(variable) == STANDS_FOR_DATE; }

/* Like t_rebuild. A divisor that has become 0 is in a case that cannot arise, and is taken as 1. */
Term flat_rebuild(Terms *t, Term like, const Term *args);

/* The same as the rule of a Rewrite whose context is the Terms. */
Term flat_rule(void *terms, Term like, const Term *args);

Term flat_replace(Terms *t, Term term, Term variable, Term replacement);

/* The term's value at a point. A variable that the point lacks gets a value there. It also
 * verifies what each part says of itself. */
Term flat_value_at(Terms *t, Term term, Map *point);

/* False for a numeral that is too large to be anything but ENDLESS. */
bool read_wide(Term numeral, Wide *value);

/* For a value within 2^120. */
Term wide_numeral(Terms *t, Wide value);

/* That the Int term lies in the interval. */
Term in_interval(Terms *t, Term term, Interval interval);

static inline Term power_of_two(Terms *t, unsigned exponent) {
  return wide_numeral(t, (Wide)1 << exponent);
}
