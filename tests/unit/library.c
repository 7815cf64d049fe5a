/* The public functions. Under ASan, whatever a context leaks fails the run. */
#include "unit.h"

#include "datesat.h"

#include <malloc.h>
#include <string.h>

TEST(feeds_checks_and_reads_typed_values) {
  datesat *d = datesat_new();
  assert_int_equal(datesat_feed(d, "(declare-const x Date) (declare-const p Period)"
                                   "(assert (= p (period.mk 0 1 (- 1))))"),
                   DATESAT_OK);
  assert_int_equal(datesat_feed(d, "(assert (= x (+ (date.mk (- 4) 1 31) p)))"), DATESAT_OK);
  assert_int_equal(datesat_check(d), DATESAT_SAT);
  datesat_date date;
  datesat_period period;
  int64_t number = 0;
  bool truth = false;
  assert_int_equal(datesat_get_date(d, "x", &date), DATESAT_OK);
  assert_true(date.year == -4 && date.month == 2 && date.day == 28);
  assert_int_equal(datesat_get_period(d, "p", &period), DATESAT_OK);
  assert_true(period.years == 0 && period.months == 1 && period.days == -1);
  assert_int_equal(datesat_get_int(d, "(date.days_in_month x)", &number), DATESAT_OK);
  assert_int_equal(number, 29);
  assert_int_equal(datesat_get_bool(d, "(date.in_leap_year x)", &truth), DATESAT_OK);
  assert_true(truth);
  assert_string_equal(datesat_get_text(d, "x"), "-0004-02-28");
  assert_int_equal(datesat_get_int(d, "x", &number), DATESAT_ERROR);
  assert_string_equal(datesat_error(d), "'x' is not of sort Int");
  assert_int_equal(datesat_get_int(d, "99999999999999999999", &number), DATESAT_ERROR);
  assert_null(datesat_get_text(d, "nothing"));
  assert_int_equal(datesat_feed(d, "(get-value ((date.day x)))"), DATESAT_OK);
  assert_string_equal(datesat_output(d), "(((date.day x) 28))\n");
  datesat_free(d);
}

TEST(reads_times_exactly) {
  datesat *d = datesat_new();
  assert_int_equal(datesat_feed(d, "t : instant\nz : zone\nz == Zone(\"us/eastern\")\n"
                                   "t == Instant(\"2024-03-10T07:08:09.000000001Z\")"),
                   DATESAT_OK);
  assert_int_equal(datesat_set_option(d, "bounds", "none"), DATESAT_OK);
  assert_int_equal(datesat_check(d), DATESAT_SAT);
  datesat_instant t;
  datesat_datetime w;
  datesat_duration length;
  const char *zone = NULL;
  assert_int_equal(datesat_get_instant(d, "t", &t), DATESAT_OK);
  assert_true(t.seconds == 1710054489 && t.nanos == 1);
  assert_int_equal(datesat_get_datetime(d, "(instant.local t z)", &w), DATESAT_OK);
  assert_true(w.date.year == 2024 && w.date.month == 3 && w.date.day == 10);
  assert_true(w.hour == 3 && w.minute == 8 && w.second == 9 && w.nanos == 1);
  assert_int_equal(datesat_get_datetime(d, "(datetime.iso \"-0004-02-29T23:59:59.5\")", &w),
                   DATESAT_OK);
  assert_true(w.date.year == -4 && w.date.day == 29 && w.hour == 23 && w.nanos == 500000000);
  assert_int_equal(datesat_get_duration(d, "(duration.millis (- 500))", &length), DATESAT_OK);
  assert_true(length.seconds == -1 && length.nanos == 500000000);
  assert_int_equal(datesat_get_zone(d, "z", &zone), DATESAT_OK);
  assert_string_equal(zone, "America/New_York");

  assert_int_equal(datesat_get_instant(d, "(instant.from_seconds 9223372036854775807)", &t),
                   DATESAT_OK);
  assert_true(t.seconds == INT64_MAX && t.nanos == 0);
  assert_int_equal(datesat_get_instant(d, "(instant.from_seconds 9223372036854775808)", &t),
                   DATESAT_ERROR);
  assert_non_null(strstr(datesat_error(d), "does not fit in 64 bits"));
  assert_int_equal(datesat_get_datetime(d, "t", &w), DATESAT_ERROR);
  assert_string_equal(datesat_error(d), "'t' is not of sort DateTime");
  assert_int_equal(datesat_get_zone(d, "t", &zone), DATESAT_ERROR);
  assert_null(zone);
  datesat_free(d);
}

TEST(takes_the_infix_language_in_parts) {
  datesat *d = datesat_new();
  assert_int_equal(datesat_feed(d, "let : date"), DATESAT_OK);
  assert_int_equal(datesat_feed(d, "let > Date(2100, 2, 27)"), DATESAT_OK);
  assert_int_equal(datesat_check(d), DATESAT_SAT);
  assert_string_equal(datesat_get_text(d, "let"), "2100-02-28");
  assert_int_equal(datesat_feed(d, "let.day == 1"), DATESAT_OK);
  assert_int_equal(datesat_check(d), DATESAT_UNSAT);
  assert_null(datesat_get_text(d, "let"));
  assert_int_equal(datesat_set_option(d, "bounds", "none"), DATESAT_OK);
  assert_int_equal(datesat_check(d), DATESAT_SAT);
  datesat_free(d);
}

TEST(goes_on_after_an_error_and_lowers_at_any_time) {
  datesat *d = datesat_new();
  assert_int_equal(datesat_set_option(d, "encoding", "fast"), DATESAT_ERROR);
  assert_int_equal(datesat_feed(d, "(declare-const x Date) (assert (and false y))"), DATESAT_ERROR);
  assert_non_null(strstr(datesat_error(d), "input:1:43: unknown symbol 'y'"));
  assert_int_equal(datesat_feed(d, "(set-option :regular-output-channel \"f\")"), DATESAT_ERROR);
  assert_int_equal(datesat_feed(d, "(push) (assert (= (date.day x) 31))"), DATESAT_OK);
  assert_string_equal(datesat_error(d), "");
  assert_int_equal(datesat_check(d), DATESAT_SAT);
  const char *lowered = datesat_lower(d);
  assert_ptr_equal(strstr(lowered, "(set-logic QF_LIA)"), lowered);
  assert_string_equal(strstr(lowered, "(check-sat)"), "(check-sat)\n");
  assert_int_equal(datesat_feed(d, "(pop) (assert (= (date.day x) 32))"), DATESAT_OK);
  assert_int_equal(datesat_check(d), DATESAT_UNSAT);
  datesat_free(d);
}

static void use_context(int round) {
  static const char *const inputs[] = {
      "(declare-const x Date) (assert (> x (date.mk 2020 1 1))) (check-sat) (get-model)",
      "(assert (= (date.mk 2023 2 29) 1000000000000000000000000",
      "(define-fun f ((n Int)) Date (date.mk n 2 30)) (assert (f 99999999999999999999999))",
      "x : date\nx + Period(0, 1, 0) > Date(2020, 1, 1) +",
      "[{\"id\": 1, \"constraints\": [\"1 >\"]}, {\"constraints\": [\"2 > 1\"]}] {oops",
  };
  static const char solved[] = "x, y : date\nx + Period(0, 1, 0) == y\ny.day == 30\nx.day != 30";
  datesat *d = datesat_new();
  const char *input = round % 100 == 0 ? solved : inputs[round % 5];
  const datesat_status expected =
      input == solved || input == inputs[0] ? DATESAT_OK : DATESAT_ERROR;
  assert_int_equal(datesat_run_text(d, "input", input, strlen(input)), expected);
  datesat_free(d);
}

TEST(ten_thousand_contexts_leak_nothing) {
  size_t settled = 0;
  for (int round = 0; round < 10000; round++) {
    use_context(round);
    settled = round == 999 ? mallinfo2().uordblks : settled;
  }
  assert_true(mallinfo2().uordblks <= settled + 100000);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(feeds_checks_and_reads_typed_values),
      cmocka_unit_test(reads_times_exactly),
      cmocka_unit_test(takes_the_infix_language_in_parts),
      cmocka_unit_test(goes_on_after_an_error_and_lowers_at_any_time),
      cmocka_unit_test(ten_thousand_contexts_leak_nothing),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
