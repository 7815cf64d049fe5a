/* Both calendars, the evaluator's and the encodings', against the C library's. */
#include "unit.h"

#include "calendar/calendar.h"
#include "lower/encoding/cycle.h"
#include "lower/encoding/sketch.h"

#include <stdlib.h>
#include <time.h>

static int64_t day_number(int year, int month, int day) {
  struct tm fields = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
  return timegm(&fields) / SECONDS_A_DAY;
}

static long formatted(const struct tm *fields, const char *format) {
  char text[16];
  assert_true(strftime(text, sizeof text, format, fields) > 0);
  return strtol(text, NULL, 10);
}

static void compare_cycle(int first_year) {
  Date date;
  mpz_t number;
  mpz_inits(date.year, number, NULL);
  for (int64_t day = day_number(first_year, 1, 1); day < day_number(first_year + 400, 1, 1);
       day++) {
    const time_t seconds = day * SECONDS_A_DAY;
    struct tm expected;
    gmtime_r(&seconds, &expected);
    mpz_set_si(number, day);
    date_from_days(&date, number);
    assert_int_equal(mpz_get_si(date.year), expected.tm_year + 1900);
    assert_int_equal(date.month, expected.tm_mon + 1);
    assert_int_equal(date.day, expected.tm_mday);
    assert_int_equal(date_weekday(&date) % 7, expected.tm_wday);
    assert_int_equal(date_day_of_year(&date), expected.tm_yday + 1);
    assert_int_equal(date_iso_week(number, &date), formatted(&expected, "%V"));
    assert_int_equal(mpz_get_si(number), formatted(&expected, "%G"));
    date_to_days(number, &date);
    assert_int_equal(mpz_get_si(number), day);
    assert_int_equal(month_of_day(day - EPOCH_DAY),
                     12L * (expected.tm_year - 100) + expected.tm_mon - 2);
  }
  mpz_clears(date.year, number, NULL);
}

TEST(every_day_of_this_cycle) { compare_cycle(1800); }
TEST(every_day_around_year_zero) { compare_cycle(-200); }

TEST(month_starts_and_their_drift) {
  Range drift = {UNBOUNDED, -UNBOUNDED};
  for (int month = -CYCLE_MONTHS; month < CYCLE_MONTHS; month++) {
    const int64_t start = day_number(2000, 3 + month, 1) - EPOCH_DAY;
    assert_int_equal(first_day_of(month), start);
    const int64_t offset = CYCLE_MONTHS * start - (int64_t)CYCLE_DAYS * month;
    drift = range_hull(drift, (Range){offset, offset});
  }
  assert_int_equal(drift.lo, MONTH_START_DRIFT.lo);
  assert_int_equal(drift.hi, MONTH_START_DRIFT.hi);
}

TEST(the_days_in_any_months_hold_every_move) {
  static int64_t starts[3 * CYCLE_MONTHS + 2];
  for (int month = 0; month < 3 * CYCLE_MONTHS + 2; month++)
    starts[month] = day_number(1600, 1 + month, 1);
  for (int months = -CYCLE_MONTHS; months <= CYCLE_MONTHS; months++) {
    Range moves = {UNBOUNDED, -UNBOUNDED};
    for (int from = CYCLE_MONTHS; from < 2 * CYCLE_MONTHS; from++) {
      const int64_t of_first = starts[from + months] - starts[from];
      const int64_t of_last = min64(of_first, starts[from + months + 1] - starts[from + 1]);
      moves = range_hull(moves, (Range){of_last, of_first});
    }
    assert_true(range_contains(days_in_months(months), moves));
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_day_of_this_cycle),
      cmocka_unit_test(every_day_around_year_zero),
      cmocka_unit_test(month_starts_and_their_drift),
      cmocka_unit_test(the_days_in_any_months_hold_every_move),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
