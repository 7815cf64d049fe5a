#include "term/times.h"

#include "term/build.h"
#include "term/theory.h"
#include "term/value.h"

enum { UNITS = 6, ORDERS = 4 };

Term number_term(Terms *t, Term term) {
  if (term->sort == t->int_sort)
    return term;
  const Op op = term->sort == t->date_sort ? OP_DATE_TO_DAYS : OP_NUMBER_OF;
  return term_apply(t, op, t->int_sort, NULL, ARGS(term));
}

/* A Zone's data is the database, so that its value can be written without the Terms. */
Term numbered_term(Terms *t, Sort sort, Term number) {
  if (sort == t->int_sort)
    return number;
  return term_apply(t, sort == t->date_sort ? OP_DATE_FROM_DAYS : OP_TIME_OF, sort,
                    sort == t->zone_sort ? &t->zones : NULL, ARGS(number));
}

Term number_of_value(Terms *t, Term value) {
  return value->sort == t->date_sort ? value_to_days(t, value)
         : value->op == OP_TIME_OF   ? value->args[0]
                                     : value;
}

Term numbered_value(Terms *t, Sort sort, Term numeral) {
  return sort == t->date_sort ? value_from_days(t, numeral) : numbered_term(t, sort, numeral);
}

Limits limits_of_sort(Terms *t, Sort sort, Range bounds) {
  if (sort != t->zone_sort && (!is_bounded_sort(t, sort) || !has_lo(bounds)))
    return (Limits){0};
  const Range counts = sort == t->zone_sort ? all_zones(&t->zones) : bounds;
  const int64_t size = is_moment_sort(t, sort) ? NANOS_A_DAY : 1;
  Term least = t_times(t, size, term_int(t, counts.lo));
  return (Limits){least, t_plus(t, t_times(t, size, term_int(t, counts.hi + 1)), -1)};
}

Term within_limits(Terms *t, Term number, Limits limits) {
  if (!limits.least)
    return t->truth;
  Term not_low = t_le(t, limits.least, number);
  return t_and(t, not_low, t_le(t, number, limits.greatest));
}

Term nearest_within(Terms *t, Term number, Limits limits) {
  if (!limits.least)
    return number;
  Term capped = t_min(t, number, limits.greatest);
  return t_ite(t, t_le(t, limits.least, number), capped, limits.least);
}

bool is_time_of_day(const Term *fields) {
  bool is_valid = true;
  for (size_t i = 0; i < 3; i++)
    is_valid &= is_numeral(fields[i]) && range_contains((Range){0, i ? 59 : 23}, fields[i]->range);
  return is_valid;
}

int64_t unit_of(Op op) {
  static const int64_t NANOS[UNITS] = {
      3600 * NANOS_A_SECOND, 60 * NANOS_A_SECOND, NANOS_A_SECOND, 1000000, 1000, 1};
  const bool has_unit = op >= OP_DURATION_HOURS && op <= OP_INSTANT_TO_NANOS;
  return has_unit ? NANOS[(op - OP_DURATION_HOURS) % UNITS] : 0;
}

Op plain_order(Op op) {
  const bool is_order = op >= OP_INSTANT_LE && op <= OP_DURATION_GT;
  return is_order ? OP_LE + (op - OP_INSTANT_LE) % ORDERS : OP_COUNT;
}

void require_floor_unit(Terms *t, Term nanos, Position at) {
  if (!is_numeral(nanos) || nanos->range.lo <= 0)
    fail(t->env, at, "'datetime.floor' rounds to a multiple of a positive constant Duration");
}

Op time_reader(Sort sort) {
  const char *name = text_of(sort->data);
  return !strcmp(name, "Instant")    ? OP_INSTANT_ISO
         : !strcmp(name, "DateTime") ? OP_DATETIME_ISO
         : !strcmp(name, "Duration") ? OP_DURATION_ISO
                                     : OP_ZONE_NAMED;
}

typedef struct {
  Text *out;
  Op reader;
  mpz_t nanos;
  Date date;
} Writing;

static void write_iso(void *argument) {
  Writing *w = argument;
  if (w->reader == OP_DURATION_ISO)
    iso_write_duration(w->out, w->nanos);
  else
    iso_write_time(w->out, w->nanos, &w->date);
  text_add(w->out, w->reader == OP_INSTANT_ISO ? "Z" : "");
}

void time_write(Text *out, Term value) {
  Writing w = {.out = out, .reader = time_reader(value->sort)};
  if (w.reader == OP_ZONE_NAMED) {
    text_add(out, zone_at(value->data, small_value(value->args[0]))->name);
    return;
  }
  NumeralView view;
  mpz_init_set(w.nanos, numeral_value(value->args[0], &view));
  mpz_init(w.date.year);
  const bool is_done = env_try(out->pool->env, write_iso, &w);
  mpz_clears(w.nanos, w.date.year, NULL);
  if (!is_done)
    fail_again(out->pool->env);
}

Term time_from_text(Terms *t, Op reader, const char *text, Position at) {
  Sort sort = sort_of_letter(t, symbol_of(reader)->signature[2]);
  if (reader == OP_ZONE_NAMED)
    return numbered_term(t, sort, term_int(t, (int64_t)zone_number(&t->zones, text, at)));
  const char *fault = reader == OP_DURATION_ISO
                          ? iso_read_duration(t->scratch[0], text)
                          : iso_read_time(t->scratch[0], text, reader == OP_INSTANT_ISO);
  if (fault)
    fail(t->env, at, "\"%.80s\" %s", text, fault);
  return numbered_term(t, sort, term_numeral(t, t->scratch[0]));
}
