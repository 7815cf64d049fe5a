/* The paper's alpha-beta-table encoding: alpha-beta with the 48 months of a leap cycle in two
 * arrays. A correction for the centuries makes it exact outside 1900..2100 too. */
#include "lower/encoding/alpha_beta.h"
#include "term/sort.h"

enum { TABLE_MONTHS = 48, TABLE_DAYS = 1461 };

typedef struct {
  const char *role;
  int64_t (*entry)(int64_t month);
  Range range;
} Table;

static int64_t days_in(int64_t month) { return first_day_of(month + 1) - first_day_of(month); }

static const Table DAYS_IN_MONTH = {"DIM", days_in, {28, 31}};
static const Table DAYS_BEFORE_MONTH = {"DBM", first_day_of, {0, TABLE_DAYS - 29}};

static Term select_entry(Terms *t, Term array, Term index, Range range) {
  return term_make(t, (Shape){OP_SELECT, t->int_sort, NULL, range}, ARGS(array, index));
}

/* Entry by entry, since constant arrays are not standard. */
static Term array_of(Encoder *e, const Table *table) {
  Terms *t = e->terms;
  Sort sort = sort_builtin(t, "Array", ARGS(t->int_sort, t->int_sort));
  Term array = term_apply(t, OP_HELPER, sort, table->role, NULL, 0);
  if (map_get(&e->definitions, array, 0))
    return array;
  const size_t base = t->operands.count;
  for (int64_t month = 0; month < TABLE_MONTHS; month++) {
    Term entry = select_entry(t, array, term_int(t, month), EVERYTHING);
    push_operand(
        t, term_apply(t, OP_EQ, t->bool_sort, NULL, ARGS(entry, term_int(t, table->entry(month)))));
  }
  define(e, array, t_all_since(t, base));
  return array;
}

static Term look_up(Encoder *e, const Table *table, Term index) {
  if (is_small(index))
    return term_int(e->terms, table->entry(small_value(index)));
  return named(e, "entry", select_entry(e->terms, array_of(e, table), index, EVERYTHING),
               table->range);
}

static Term month_length(Encoder *e, Rep date) {
  Terms *t = e->terms;
  Term alpha = date.part[ALPHA];
  Term length = look_up(e, &DAYS_IN_MONTH, residue(e, alpha, TABLE_MONTHS));
  Term before = skipped_leap_days(e, alpha, IN_MONTHS);
  Term after = skipped_leap_days(e, t_plus(t, alpha, 1), IN_MONTHS);
  return t_sub(t, length, t_pick(t, t_lt(t, before, after), 1, 0));
}

static Term number(Encoder *e, Rep date) {
  Terms *t = e->terms;
  Term alpha = date.part[ALPHA];
  Term cycles = t_times(t, TABLE_DAYS, quotient(e, alpha, TABLE_MONTHS));
  Term months = look_up(e, &DAYS_BEFORE_MONTH, residue(e, alpha, TABLE_MONTHS));
  Term regular = t_sum(t, ARGS(cycles, months, date.part[BETA]));
  return t_plus(t, t_sub(t, regular, skipped_leap_days(e, alpha, IN_MONTHS)), EPOCH_DAY);
}

static Rep from_number(Encoder *e, Term days) {
  Terms *t = e->terms;
  days = t_plus(t, days, -EPOCH_DAY);
  Term regular = t_add(t, days, skipped_leap_days(e, days, IN_DAYS));
  Term rest = residue(e, regular, TABLE_DAYS);
  Term month = term_int(t, 0);
  for (int64_t i = 1; i < TABLE_MONTHS; i++) {
    Term reached = t_at_least(t, rest, first_day_of(i));
    month = t_ite(t, reached, term_int(t, i), month);
  }
  month = named(e, "index", month, EVERYTHING);
  Term alpha = t_add(t, t_times(t, TABLE_MONTHS, quotient(e, regular, TABLE_DAYS)), month);
  return alpha_beta_make(e, alpha, t_sub(t, rest, look_up(e, &DAYS_BEFORE_MONTH, month)));
}

const Encoding ALPHA_BETA_TABLE = {
    .name = "alpha-beta-table",
    .needs = HAS_ARRAYS,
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
