/* The paper's alpha-beta encoding. */
#include "lower/encoding/alpha_beta.h"

static const Range OFFSETS = {0, 30};

Rep alpha_beta_make(Encoder *e, Term alpha, Term beta) {
  alpha = named(e, "alpha", alpha, EVERYTHING);
  return (Rep){{alpha, named(e, "beta", beta, OFFSETS)}};
}

Rep alpha_beta_variable(Encoder *e, Term key, Range numbers) {
  Rep date = {{helper(e, "alpha", key, months_of_numbers(numbers))}};
  date.part[BETA] = helper(e, "beta", key, OFFSETS);
  define_rep(e, date, t_lt(e->terms, date.part[BETA], e->encoding->month_length(e, date)));
  return date;
}

Rep alpha_beta_from_fields(Encoder *e, Fields date) {
  Terms *t = e->terms;
  Term alpha = months_since_epoch(t, date.year, date.month);
  return alpha_beta_make(e, alpha, t_plus(t, date.day, -1));
}

static Shifted shifted(Encoder *e, Rep date) {
  Term year = quotient(e, date.part[ALPHA], 12);
  Term month = residue(e, date.part[ALPHA], 12);
  return (Shifted){year, month, t_plus(e->terms, date.part[BETA], 1)};
}

Fields alpha_beta_fields(Encoder *e, Rep date) {
  return shifted_to_fields(e->terms, shifted(e, date));
}

/* Beta counts from 0, so it is lowered to one less than the month's length. */
Rep alpha_beta_add_months(Encoder *e, Rep date, Term months) {
  Terms *t = e->terms;
  date.part[ALPHA] = t_add(t, date.part[ALPHA], months);
  Term last = t_plus(t, e->encoding->month_length(e, date), -1);
  return alpha_beta_make(e, date.part[ALPHA], t_min(t, date.part[BETA], last));
}

/* Within the month only beta moves; past it the date goes through its day number. */
Rep alpha_beta_add_days(Encoder *e, Rep date, Term days) {
  Terms *t = e->terms;
  Term beta = t_add(t, date.part[BETA], days);
  Term stays = t_lt(t, beta, e->encoding->month_length(e, date));
  stays = t_and(t, t_at_least(t, beta, 0), stays);
  const Rep far = e->encoding->from_number(e, t_add(t, e->encoding->number(e, date), days));
  Term alpha = t_ite(t, stays, date.part[ALPHA], far.part[ALPHA]);
  return alpha_beta_make(e, alpha, t_ite(t, stays, beta, far.part[BETA]));
}

Term alpha_beta_at_most(Encoder *e, Rep a, Rep b) {
  return lexicographic(e->terms, a.part, b.part, 2);
}

static Term month_length(Encoder *e, Rep date) {
  const Shifted parts = shifted(e, date);
  return shifted_month_length(e, parts.year, parts.month);
}

static Term number(Encoder *e, Rep date) {
  return t_plus(e->terms, shifted_to_days(e, shifted(e, date)), EPOCH_DAY);
}

static Rep from_number(Encoder *e, Term days) {
  Terms *t = e->terms;
  const Shifted date = shifted_from_days(e, t_plus(t, days, -EPOCH_DAY));
  Term alpha = t_add(t, t_times(t, 12, date.year), date.month);
  return alpha_beta_make(e, alpha, t_plus(t, date.day, -1));
}

const Encoding ALPHA_BETA = {
    .name = "alpha-beta",
    .variable = alpha_beta_variable,
    .from_fields = alpha_beta_from_fields,
    .fields = alpha_beta_fields,
    .from_number = from_number,
    .number = number,
    .add_months = alpha_beta_add_months,
    .add_days = alpha_beta_add_days,
    .at_most = alpha_beta_at_most,
    .month_length = month_length,
};
