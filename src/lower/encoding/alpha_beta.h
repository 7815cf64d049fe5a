/* What the two alpha-beta encodings share.
 *
 * They differ in the length of a month and in the conversions to and from a day number, which
 * these reach through the encoder's table. */
#pragma once

#include "lower/encoding/rules.h"

/* Months since March 2000, and days since the start of the month. */
enum { ALPHA, BETA };

Rep alpha_beta_make(Encoder *e, Term alpha, Term beta);
Rep alpha_beta_variable(Encoder *e, Term key, Range numbers);
Rep alpha_beta_from_fields(Encoder *e, Fields date);
Fields alpha_beta_fields(Encoder *e, Rep date);
Rep alpha_beta_add_months(Encoder *e, Rep date, Term months);
Rep alpha_beta_add_days(Encoder *e, Rep date, Term days);
Term alpha_beta_at_most(Encoder *e, Rep a, Rep b);
