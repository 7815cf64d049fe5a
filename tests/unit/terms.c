/* The containers, and the table of terms. */
#include "unit.h"

#include "fresh_terms.h"
#include "syntax/source.h"
#include "term/build.h"

#include <string.h>

static Term unknown(const char *role, Range range) {
  return term_make(t, (Shape){OP_HELPER, t->int_sort, role, range}, NULL, 0);
}

TEST(a_map_brings_back_what_was_hidden) {
  static const char keys[1000];
  Map map = {.pool = &env.scratch};
  map_put(&map, keys, 0, "outer");
  for (size_t i = 0; i < sizeof keys; i++)
    map_put(&map, keys + i, 0, "inner");
  assert_string_equal(map_get(&map, keys, 0), "inner");
  assert_null(map_get(&map, keys, 1));
  map_truncate(&map, 1);
  assert_string_equal(map_get(&map, keys, 0), "outer");
  assert_null(map_get(&map, keys + 1, 0));
}

TEST(equal_terms_are_one_and_a_rewind_frees_them) {
  Term x = unknown("x", EVERYTHING);
  Term y = unknown("y", EVERYTHING);
  Term sum = t_add(t, x, y);
  const TermsMark mark = terms_mark(t);
  for (int64_t i = 0; i < 5000; i++)
    assert_ptr_equal(t_plus(t, t_plus(t, t_add(t, y, x), i), -i), sum);
  terms_rewind(t, mark);
  assert_int_equal(t->all.count, mark.count);
  assert_ptr_equal(t_add(t, y, x), sum);
}

TEST(division_is_that_of_smtlib) {
  static const int64_t cases[][4] = {{7, 2, 3, 1}, {-7, 2, -4, 1}, {7, -2, -3, 1}, {-7, -2, 4, 1}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    Term a = term_int(t, cases[i][0]);
    Term n = term_int(t, cases[i][1]);
    assert_true(is_int(t_div(t, a, n), cases[i][2]));
    assert_true(is_int(t_mod(t, a, n), cases[i][3]));
  }
}

TEST(ranges_decide_only_what_they_prove) {
  Term month = unknown("m", (Range){1, 12});
  assert_ptr_equal(t_at_most(t, month, 12), t->truth);
  assert_ptr_equal(t_at_most(t, t_times(t, -2, month), -25), t->falsity);
  assert_int_equal(t_at_most(t, month, 11)->op, OP_LE);
  Term huge = term_int(t, INT64_MAX);
  assert_ptr_equal(t_lt(t, huge, t_plus(t, huge, 1)), t->truth);
  assert_int_equal(t_le(t, t_mul(t, huge, month), t_times(t, 2, huge))->op, OP_LE);
}

static long read_one_byte(void *memory, char *buffer, __attribute__((unused)) size_t size) {
  return read_memory(memory, buffer, 1);
}

TEST(a_source_decodes_bytes_that_come_one_at_a_time) {
  static const char utf16[] = "\xFF\xFE"
                              "a\0\r\0\n\0\x3D\xD8\x00\xDE\r\0";
  Memory memory = {utf16, sizeof utf16 - 1};
  Source source;
  source_init(&source, &env.scratch, read_one_byte, &memory);
  assert_string_equal(source_rest(&source).bytes, "a\n\xF0\x9F\x98\x80\n");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_map_brings_back_what_was_hidden),
      cmocka_unit_test(equal_terms_are_one_and_a_rewind_frees_them),
      cmocka_unit_test(division_is_that_of_smtlib),
      cmocka_unit_test(ranges_decide_only_what_they_prove),
      cmocka_unit_test(a_source_decodes_bytes_that_come_one_at_a_time),
  };
  return cmocka_run_group_tests(tests, set_up, tear_down);
}
