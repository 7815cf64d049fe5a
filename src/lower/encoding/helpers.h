/* Helper constants and their definitions.
 *
 * A definition must be satisfiable whatever values its arguments take, so that asserting it never
 * changes an answer. It reaches the solver only if its helper does. */
#pragma once

#include "lower/encoding/encoding.h"

/* Whether the term cannot have a helper, as under a binder. */
bool is_inline(const Encoder *e, Term term);

/* An Int in the range, identified by its role and key; a numeral if the range has one value. */
Term helper(Encoder *e, const char *role, Term key, Range range);

/* Equality of integers, in the shape that the encoder prefers. */
Term equal(const Encoder *e, Term a, Term b);
Term has_value(const Encoder *e, Term a, int64_t k);

/* Adds a fact to the definition of a helper, or of each helper of a date. */
void define(Encoder *e, Term constant, Term fact);
void define_rep(Encoder *e, Rep date, Term fact);

/* The same for a fact that follows from the rest: that `constant` minus `other` is in the range. It
 * lets bounds through without a case split. */
void define_distance(Encoder *e, Term constant, Term other, Range range);

/* A constant for a value that always lies in the range, unless the value is as good as one. */
Term named(Encoder *e, const char *role, Term value, Range range);

/* A term in the range, equal to the value whenever the value is in it. */
Term confined(Encoder *e, Term value, Range range);

/* The nearest value in the range. */
Term clamped(Terms *t, Term value, Range range);

/* States that a helper is an earlier term plus an amount in the range. Its quotients then come from
 * those of the first term in that line, which leaves the solver fewer unbounded unknowns. */
void define_offset(Encoder *e, Term constant, Term earlier, Range amount);

/* Floor division by n > 0. */
Term quotient(Encoder *e, Term a, int64_t n);
Term residue(Encoder *e, Term a, int64_t n);
Term has_residue(Encoder *e, Term a, int64_t n, int64_t wanted); /* n is below 2^31 */

/* What has_residue tests: that a remainder, plus a distance unless that is NULL, is one of `count`
 * values that lie n apart. */
typedef struct {
  Term remainder, distance;
  int64_t first, count;
} Congruence;

Congruence congruence(Encoder *e, Term a, int64_t n, int64_t wanted);

/* The order of two lists of integers, the first part weighing most. */
Term lexicographic(Terms *t, const Term *a, const Term *b, size_t count);

/* A key made of a date's parts and one more term. */
Term rep_key(Terms *t, Rep date, Term more);
