/* The paper's epoch encoding: a date is the number of days since 2000-03-01. Adding months decodes
 * it to (year, month, day) and encodes the result. */
#include "lower/encoding/rules.h"

static Rep variable(Encoder *e, Term key, Range numbers) {
  return (Rep){{helper(e, "epoch", key, range_add(numbers, (Range){-EPOCH_DAY, -EPOCH_DAY}))}};
}

static Rep from_fields(Encoder *e, Fields date) {
  return (Rep){{named(e, "epoch", fields_to_days(e, date), EVERYTHING)}};
}

static Fields fields(Encoder *e, Rep date) { return fields_from_days(e, date.part[0]); }

static Rep from_number(Encoder *e, Term number) {
  return (Rep){{t_plus(e->terms, number, -EPOCH_DAY)}};
}

static Term number(Encoder *e, Rep date) { return t_plus(e->terms, date.part[0], EPOCH_DAY); }

static Rep add_months(Encoder *e, Rep date, Term months) {
  return from_fields(e, fields_add_months(e, fields(e, date), months));
}

static Rep add_days(Encoder *e, Rep date, Term days) {
  return (Rep){{t_add(e->terms, date.part[0], days)}};
}

static Term at_most(Encoder *e, Rep a, Rep b) { return t_le(e->terms, a.part[0], b.part[0]); }

const Encoding EPOCH = {
    .name = "epoch",
    .variable = variable,
    .from_fields = from_fields,
    .fields = fields,
    .from_number = from_number,
    .number = number,
    .add_months = add_months,
    .add_days = add_days,
    .at_most = at_most,
};
