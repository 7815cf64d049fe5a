/* The paper's hybrid encoding: a date has (year, month, day), or days since 2000-03-01, or both,
 * and gains the other view only when an operation needs it. A missing view is the paper's flag set
 * to false.
 *
 * Its formulas are all closed forms, so it also serves under binders, whatever the encoding. */
#include "lower/encoding/rules.h"

enum { YEAR, MONTH, DAY, DELTA };

static Fields fields(Encoder *e, Rep date) {
  if (date.part[YEAR])
    return (Fields){date.part[YEAR], date.part[MONTH], date.part[DAY]};
  return fields_from_days(e, date.part[DELTA]);
}

static Term delta(Encoder *e, Rep date) {
  if (date.part[DELTA])
    return date.part[DELTA];
  return named(e, "epoch", fields_to_days(e, fields(e, date)), EVERYTHING);
}

static Rep from_delta(Term days) { return (Rep){.part[DELTA] = days}; }

static Rep from_fields(Encoder *e, Fields given) {
  Rep date = {{given.year, given.month, given.day}};
  if (is_numeral(given.year) && is_numeral(given.month) && is_numeral(given.day))
    date.part[DELTA] = delta(e, date);
  return date;
}

static Rep variable(Encoder *e, Term key, Range numbers) {
  return from_fields(e, fields_variable(e, key, numbers));
}

static Rep from_number(Encoder *e, Term number) {
  return from_delta(t_plus(e->terms, number, -EPOCH_DAY));
}

static Term number(Encoder *e, Rep date) { return t_plus(e->terms, delta(e, date), EPOCH_DAY); }

static Rep add_months(Encoder *e, Rep date, Term months) {
  return from_fields(e, fields_add_months(e, fields(e, date), months));
}

static Rep add_days(Encoder *e, Rep date, Term days) {
  return from_delta(t_add(e->terms, delta(e, date), days));
}

static void align(Encoder *e, Rep *a, Rep *b) {
  if (a->part[YEAR] && b->part[YEAR] && !(a->part[DELTA] && b->part[DELTA])) {
    a->part[DELTA] = b->part[DELTA] = NULL;
    return;
  }
  *a = from_delta(delta(e, *a));
  *b = from_delta(delta(e, *b));
}

static Term at_most(Encoder *e, Rep a, Rep b) {
  align(e, &a, &b);
  if (a.part[DELTA])
    return t_le(e->terms, a.part[DELTA], b.part[DELTA]);
  return fields_at_most(e, a.part, b.part);
}

const Encoding HYBRID = {
    .name = "hybrid",
    .variable = variable,
    .from_fields = from_fields,
    .fields = fields,
    .from_number = from_number,
    .number = number,
    .add_months = add_months,
    .add_days = add_days,
    .at_most = at_most,
    .align = align,
};
