/* Faults put in on purpose, to show that the self-checks catch them.
 *
 * The linker's --wrap sends the calls of each function that has a WRAP here through this file, and
 * DATESAT_FAULT names the one fault that is in force. */
#include "analysis/partition.h"
#include "binders/binders.h"
#include "draft/digits.h"
#include "draft/reals.h"
#include "flat/flat.h"
#include "lower/encoding/cycle.h"
#include "propagate/network.h"
#include "runs/piece.h"
#include "series/ranks.h"
#include "sweep/program.h"
#include "term/bits.h"

#include <stdlib.h>
#include <string.h>

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
#define WRAP(name) __typeof__(name) __real_##name, __wrap_##name;
#define REAL(name) __real_##name
#define FAULTY(name) __wrap_##name

WRAP(flatten_bits)
WRAP(comes_before)
WRAP(narrowed)
WRAP(flat_near)
WRAP(flat_table)
WRAP(table_measure)
WRAP(program_compile)
WRAP(rank_days)
WRAP(expand_quantifiers)
WRAP(network_rule)
WRAP(next_cell)
WRAP(series_sum)
WRAP(series_exists)
WRAP(real_operation)
WRAP(piece_of_view)
WRAP(piece_of_division)
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static bool is_on(const char *fault) {
  const char *chosen = getenv("DATESAT_FAULT");
  return chosen && !strcmp(chosen, fault);
}

/* A flat form that is not the term's: a byte is read with a sign. */
Term FAULTY(flatten_bits)(Terms *t, Term term, const Term *args) {
  const bool is_hit = is_on("sign") && bits_op(term)->kind == BITS_TO_NATURAL;
  return is_hit ? args[0] : REAL(flatten_bits)(t, term, args);
}

/* Another: a month's length is taken from the month before. */
Term FAULTY(flat_table)(Terms *t, const Table *table, Term a) {
  const bool is_hit = is_on("month") && table->formula && table->serial == MONTH_LENGTH;
  return REAL(flat_table)(t, table, is_hit ? t_plus(t, a, -1) : a);
}

/* Another: text is in the opposite order. */
Term FAULTY(comes_before)(Flattener *f, Spelling a, Spelling b, bool or_is_same) {
  return is_on("order") ? REAL(comes_before)(f, b, a, or_is_same)
                        : REAL(comes_before)(f, a, b, or_is_same);
}

/* Another: a spelling is dropped though it can occur. */
Term FAULTY(narrowed)(Flattener *f, Term guard, Term condition) {
  Term both = REAL(narrowed)(f, guard, condition);
  return is_on("spelling") && both != guard ? f->store->terms->falsity : both;
}

/* A false claim of a flat term: that months are never as long as they can be. */
Term FAULTY(flat_near)(Terms *t, Term value, Term base, Range distance) {
  distance.hi -= is_on("distance") && !is_numeral(base) && distance.hi > distance.lo + 1;
  return REAL(flat_near)(t, value, base, distance);
}

/* A table that is not its term's. */
void FAULTY(table_measure)(Table *table) {
  for (int64_t n = 0; n < table->period && is_on("table"); n++)
    table->values[n] /= 2;
  REAL(table_measure)(table);
}

/* A program that is not its circuit's. */
bool FAULTY(program_compile)(Program *p, TableStore *store, Pool *pool, const Analysis *s,
                             size_t lane) {
  const bool fits = REAL(program_compile)(p, store, pool, s, lane);
  for (size_t i = 0; i < p->instructions.count; i++) {
    Instruction *in = &p->instructions.at[i];
    in->a.addend += is_on("gather") && in->operation == DO_GATHER ? in->table->period : 0;
    in->a.addend += is_on("lane") && in->operation == DO_DIVIDE_SMALL;
  }
  p->roots[0].is_negated ^= is_on("root");
  return fits;
}

/* A calendar whose days are all one early. */
bool FAULTY(rank_days)(Summand *o, Range days, RankTable *table) {
  const int64_t shift = is_on("calendar");
  const bool is_made = REAL(rank_days)(o, (Range){days.lo + shift, days.hi + shift}, table);
  table->days = days;
  return is_made;
}

/* An expansion that has lost its last instance. */
Term FAULTY(expand_quantifiers)(Draft *context, Term term, size_t most_terms) {
  Term whole = REAL(expand_quantifiers)(context, term, most_terms);
  const bool is_hit = is_on("instance") && whole != term && whole->op == OP_AND;
  return is_hit ? t_all(context->lowering.terms, whole->args, whole->count - 1) : whole;
}

/* A bound that is called monotone and is not. */
size_t FAULTY(network_rule)(Network *n, Term literal) {
  const size_t rule = REAL(network_rule)(n, literal);
  if (rule != NO_RULE && is_on("monotone"))
    n->rules.at[rule].is_monotone = true;
  return rule;
}

/* A box that is given up though it has models. */
bool FAULTY(next_cell)(Analysis *s, Pool *pool, double most_cost, Boxes *waiting) {
  return REAL(next_cell)(s, pool, most_cost, waiting) && !is_on("box");
}

/* A sum that lacks its last day. */
Folded FAULTY(series_sum)(const Series *s, Term body, Term first, Term last) {
  return REAL(series_sum)(s, body, first, t_plus(s->store->terms, last, -is_on("sum")));
}

/* A quantifier that never finds its value. */
Folded FAULTY(series_exists)(const Series *s, Term formula, Term first, Term last) {
  Folded result = REAL(series_exists)(s, formula, first, last);
  result.is_found = is_on("exists") ? s->store->terms->falsity : result.is_found;
  return result;
}

/* A Real that has lost its denominator. */
Quantity FAULTY(real_operation)(Terms *t, Term term, const Quantity *args) {
  Quantity result = REAL(real_operation)(t, term, args);
  result.denominator =
      is_on("fraction") && result.denominator ? term_int(t, 1) : result.denominator;
  return result;
}

/* A run that goes on past a change of offset. */
Piece FAULTY(piece_of_view)(const Zone *zone, ZoneView view, Wide argument) {
  Piece piece = REAL(piece_of_view)(zone, view, argument);
  piece.arguments = is_on("run") ? ALL_INTEGERS : piece.arguments;
  return piece;
}

/* A quotient that is said to repeat, though it grows. */
Piece FAULTY(piece_of_division)(Op op, Wide divisor, Wide argument) {
  Piece piece = REAL(piece_of_division)(op, divisor, argument);
  piece.growth = is_on("growth") ? 0 : piece.growth;
  return piece;
}
