/* Steps against the clock, on the system's zones and on made-up closing rules. */
#include "unit.h"

#include "base/dice.h"
#include "steps_and_clock.h"
#include "zone/database.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { HOUR = 3600, ZONE_STRIDE = IS_CHECKED ? 16 : 1, RANDOM_RULES = IS_CHECKED ? 30 : 200 };

/* 1995-08-20T12:00Z. */
static const int64_t RULE_START = 808920000;

static Env env;

static int empty_pools(__attribute__((unused)) void **state) {
  pool_empty(&env.kept);
  pool_empty(&env.scratch);
  return 0;
}

/* The listed changes, the rule's first, and some from the rest of two cycles. */
static void compare_steps(const Zone *zone, const char *name, size_t stride) {
  const size_t listed = zone->changes.count;
  const size_t count = listed + (zone->rule ? 2 * RULE_CHANGES : 0);
  for (size_t i = 0; i < count; i += i < listed + 2 ? 1 : stride) {
    const bool agree = steps_agree_around(zone, nth_change(zone, i));
    if (!agree)
      print_error("%s, change %zu\n", name, i);
    assert_true(agree);
  }
  assert_true(steps_agree_around(zone, (ZoneChange){.at = -BEYOND_CHANGES}));
  assert_true(steps_agree_around(zone, (ZoneChange){.at = BEYOND_CHANGES}));
}

TEST(steps_of_the_system_s_zones) {
  Zones zones;
  zones_init(&zones, &env.kept);
  const Range numbers = all_zones(&zones);
  assert_true(numbers.hi > 300);
  for (int64_t i = 0; i <= numbers.hi; i += ZONE_STRIDE)
    compare_steps(zone_at(&zones, i), zone_at(&zones, i)->name, 401);
}

static void compare_from(const Zone *a, const Zone *b, int64_t from) {
  for (ZoneView view = VIEW_OFFSET; view < ZONE_VIEWS; view++)
    for (int64_t time = max64(from, -BEYOND_CHANGES); time < RULE_CYCLE / 2;) {
      const ZonePiece pieces[] = {zone_piece(a, view, time), zone_piece(b, view, time)};
      assert_int_equal(pieces[0].value, pieces[1].value);
      time = min64(pieces[0].times.hi, pieces[1].times.hi) + 1;
    }
}

TEST(zones_agree_from_where_they_are_said_to) {
  Zones zones;
  zones_init(&zones, &env.kept);
  const Range numbers = all_zones(&zones);
  size_t pairs = 0;
  for (int64_t i = 0; i <= numbers.hi; i += ZONE_STRIDE)
    for (int64_t j = 0; j < i; j++) {
      const int64_t from = agree_from(zone_at(&zones, i), zone_at(&zones, j));
      pairs += from < UNBOUNDED;
      compare_from(zone_at(&zones, i), zone_at(&zones, j), from);
    }
  assert_true(pairs > 20);
}

static void put(Text *file, int64_t value, int size) {
  while (size--)
    text_char(file, (char)((uint64_t)value >> 8 * size));
}

/* A file with one listed time, from which the rule holds. */
static const char *read_with_rule(Zone *zone, const char *rule, int32_t offset) {
  Text file = {.pool = &env.kept};
  for (int time_size = 4; time_size <= 8; time_size += 4) {
    text_add(&file, "TZif3");
    for (int i = 0; i < 15 + 3 * 4; i++)
      put(&file, 0, 1);
    for (int i = 0; i < 3; i++)
      put(&file, 1, 4);
    put(&file, RULE_START, time_size);
    put(&file, 0, 1);
    put(&file, offset, 4);
    put(&file, 0, 3);
  }
  text_format(&file, "\n%s\n", rule);
  return tzif_read(zone, &(RuleBook){.pool = &env.kept}, (const unsigned char *)file.at,
                   file.count);
}

static long offset_by_libc(time_t time) {
  struct tm fields;
  assert_non_null(localtime_r(&time, &fields));
  return fields.tm_gmtoff;
}

/* The C library takes each year in UTC alone, so it is wrong for a change near New Year. */
static void compare_with_libc(const Zone *zone, const char *rule) {
  assert_int_equal(setenv("TZ", rule, 1), 0);
  tzset();
  for (size_t i = 0; i < RULE_CHANGES + 4; i++) {
    const int64_t at = nth_change(zone, zone->changes.count + i).at;
    assert_int_not_equal(offset_by_libc(at - 1), offset_by_libc(at));
    assert_int_equal(offset_at(zone, at - 1), offset_by_libc(at - 1));
    assert_int_equal(offset_at(zone, at), offset_by_libc(at));
  }
}

TEST(made_up_rules) {
  static const char *const RULES[] = {
      "AAA5BBB,J59,J300",           "AAA5BBB,J60/0,J300/0",
      "AAA5BBB,59/0,300/24",        "AAA5BBB,M2.5.0/-167,M10.1.6/167",
      "AAA5BBB,M6.4.3/167,58/-167", "AAA-10BBB,M10.1.0,M4.1.0/3",
      "AAA-1BBB0,M10.5.0,M3.5.0/1", "AAA3BBB5,M4.2.2/0,M9.5.5/0:30",
      "AAA12BBB-12,M3.1.0/7,J250",  "<-0044>0:44:30<+01>-1:00:01,J100/23:59:59,200/-0:00:01"};
  for (size_t i = 0; i < COUNT_OF(RULES); i++) {
    Zone zone;
    assert_null(read_with_rule(&zone, RULES[i], 0));
    assert_non_null(zone.rule);
    compare_steps(&zone, RULES[i], 13);
    compare_with_libc(&zone, RULES[i]);
  }
}

TEST(changes_that_fall_in_another_year) {
  static const struct {
    const char *rule;
    int64_t at;
    int32_t before, after;
  } CASES[] = {{"AAA0BBB,0/-167,J200", 1703466000, 0, HOUR},       /* 2023-12-25T01:00Z */
               {"AAA0BBB,J100,J365/167", 1704578400, HOUR, 0},     /* 2024-01-06T22:00Z */
               {"AAA0BBB,365/0,J100", 1704067200, 0, HOUR},        /* 2024-01-01T00:00Z */
               {"AAA-14BBB,J1/0,J9", 1704016800, 50400, 54000},    /* 2023-12-31T10:00Z */
               {"AAA0BBB,J1/-100,J1/-30", 1703955600, HOUR, 0},    /* 2023-12-30T17:00Z */
               {"AAA0BBB,J365/167,J365/99", 1704333600, HOUR, 0}}; /* 2024-01-04T02:00Z */
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    Zone zone;
    assert_null(read_with_rule(&zone, CASES[i].rule, 0));
    assert_int_equal(offset_at(&zone, CASES[i].at - 1), CASES[i].before);
    assert_int_equal(offset_at(&zone, CASES[i].at), CASES[i].after);
    compare_steps(&zone, CASES[i].rule, 13);
  }
}

/* At 12:00Z the clock goes from +01 to +00, and at 14:00Z to +09. So it skips 14:00 to 23:00. */
TEST(a_gap_that_is_longer_than_the_time_since_the_last_change) {
  Zone zone;
  const int64_t midnight = RULE_START - (int64_t)12 * HOUR;
  assert_null(read_with_rule(&zone, "AAA0BBB-9,J232/14,J300", HOUR));
  for (int64_t hour = 14; hour < 23; hour++) {
    const LocalReading reading = read_local(&zone, midnight + hour * HOUR);
    assert_memory_equal(&reading, &((LocalReading){0, 0, 9 * HOUR}), sizeof reading);
  }
}

/* Both spellings are from RFC 9636. */
TEST(summer_time_all_year) {
  static const char *const RULES[] = {"EST5EDT,0/0,J365/25", "XXX3EDT4,0/0,J365/23"};
  for (size_t i = 0; i < COUNT_OF(RULES); i++) {
    Zone zone;
    assert_null(read_with_rule(&zone, RULES[i], -4 * HOUR));
    assert_null(zone.rule);
    assert_int_equal(zone.changes.count, 0);
    assert_int_equal(zone.first_offset, -4 * HOUR);
  }
}

TEST(rules_that_are_refused) {
  static const char *const RULES[] = {"AAA",
                                      "AAA25",
                                      "AAA5BBB",
                                      "AAA5BBB,J0,J9",
                                      "AAA5BBB,366,9",
                                      "AAA5BBB,J9",
                                      "AAA5BBB,M13.1.0,9",
                                      "AAA5BBB,M3.6.0,9",
                                      "AAA5BBB,M3.1.7,9",
                                      "AAA5BBB,9/168,99",
                                      "AAA5BBB,9/-168,99",
                                      "AAA5BBB,9,99,",
                                      "AAA5BBB,M3.2.0,J70",
                                      "AAA13BBB-12,9,99",
                                      "<AAA5",
                                      "AAA4"};
  for (size_t i = 0; i < COUNT_OF(RULES); i++)
    assert_non_null(read_with_rule(&(Zone){0}, RULES[i], -5 * HOUR));
}

static void add_random_day(Text *rule, Dice *dice) {
  const int64_t kind = roll(dice, 3);
  const int month = 1 + (int)roll(dice, 12);
  const int week = 1 + (int)roll(dice, 5);
  if (kind == 0)
    text_format(rule, ",M%d.%d.%d", month, week, (int)roll(dice, 7));
  else
    text_format(rule, kind == 1 ? ",J%d" : ",%d", 1 + (int)roll(dice, 365));
  text_format(rule, "/%d", (int)roll(dice, 335) - 167);
}

TEST(random_rules) {
  Dice dice = {0};
  int accepted = 0;
  for (int i = 0; i < RANDOM_RULES; i++) {
    Text rule = {.pool = &env.kept};
    Zone zone;
    const int west = (int)roll(&dice, 25) - 12;
    text_format(&rule, "AAA%dBBB%d:30", west, west + (int)roll(&dice, 9) - 4);
    add_random_day(&rule, &dice);
    add_random_day(&rule, &dice);
    if (read_with_rule(&zone, text_string(&rule), 0))
      continue;
    accepted++;
    compare_steps(&zone, text_string(&rule), 133);
  }
  assert_true(accepted > RANDOM_RULES * 3 / 4);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_teardown(steps_of_the_system_s_zones, empty_pools),
      cmocka_unit_test_teardown(zones_agree_from_where_they_are_said_to, empty_pools),
      cmocka_unit_test_teardown(made_up_rules, empty_pools),
      cmocka_unit_test_teardown(changes_that_fall_in_another_year, empty_pools),
      cmocka_unit_test_teardown(a_gap_that_is_longer_than_the_time_since_the_last_change,
                                empty_pools),
      cmocka_unit_test_teardown(summer_time_all_year, empty_pools),
      cmocka_unit_test_teardown(rules_that_are_refused, empty_pools),
      cmocka_unit_test_teardown(random_rules, empty_pools),
  };
  env_init(&env);
  return cmocka_run_group_tests(tests, NULL, NULL);
}
