#include "zone/rule.h"

#include "calendar/calendar.h"

#include <string.h>

enum { FIRST_YEAR = 2000, HOUR = 3600, LATEST_HOUR = 167 };

static bool skip(const char **text, char character) {
  const bool is_there = **text == character;
  *text += is_there;
  return is_there;
}

static bool read_number(const char **text, Range allowed, int *number) {
  const size_t digits = strspn(*text, "0123456789");
  *number = 0;
  for (size_t i = 0; i < digits && digits <= 3; i++)
    *number = 10 * *number + *(*text)++ - '0';
  return digits && digits <= 3 && range_contains(allowed, (Range){*number, *number});
}

static bool read_time(const char **text, int latest_hour, int32_t *seconds) {
  const int sign = skip(text, '-') ? -1 : (skip(text, '+'), 1);
  int parts[3] = {0};
  bool is_valid = read_number(text, (Range){0, latest_hour}, &parts[0]);
  for (size_t i = 1; i < 3 && is_valid && skip(text, ':'); i++)
    is_valid = read_number(text, (Range){0, 59}, &parts[i]);
  *seconds = sign * (HOUR * parts[0] + 60 * parts[1] + parts[2]);
  return is_valid;
}

/* POSIX counts westward. */
static bool read_offset(const char **text, int32_t *offset) {
  const bool is_valid = read_time(text, 24, offset);
  *offset = -*offset;
  return is_valid;
}

static bool skip_abbreviation(const char **text) {
#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
  const bool is_quoted = skip(text, '<');
  const size_t size = strspn(*text, is_quoted ? LETTERS "0123456789+-" : LETTERS);
  *text += size;
  return size && (!is_quoted || skip(text, '>'));
}

/* Jn never counts 29 February, and so names the same date in every year. */
static void set_fixed_date(RuleDay *day) {
  static const int LENGTHS[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  for (day->month = 1; day->month < 12 && day->day > LENGTHS[day->month - 1]; day->month++)
    day->day -= LENGTHS[day->month - 1];
}

static bool read_day(const char **text, RuleDay *day) {
  bool is_valid = skip(text, ',');
  day->kind = skip(text, 'M') ? NTH_WEEKDAY : skip(text, 'J') ? FIXED_DATE : DAY_OF_YEAR;
  if (day->kind == NTH_WEEKDAY)
    is_valid = is_valid && read_number(text, (Range){1, 12}, &day->month) && skip(text, '.') &&
               read_number(text, (Range){1, 5}, &day->week) && skip(text, '.') &&
               read_number(text, (Range){0, 6}, &day->day);
  else
    is_valid = is_valid && read_number(text, (Range){day->kind == FIXED_DATE, 365}, &day->day);
  if (day->kind == FIXED_DATE)
    set_fixed_date(day);
  day->time = 2 * HOUR;
  return is_valid && (!skip(text, '/') || read_time(text, LATEST_HOUR, &day->time));
}

bool rule_read(ClosingRule *rule, const char *text) {
  memset(rule, 0, offsetof(ClosingRule, cycle));
  if (!skip_abbreviation(&text) || !read_offset(&text, &rule->offsets[0]))
    return false;
  rule->offsets[1] = rule->offsets[0] + (*text ? HOUR : 0);
  return !*text ||
         (skip_abbreviation(&text) && (*text == ',' || read_offset(&text, &rule->offsets[1])) &&
          read_day(&text, &rule->ends[0]) && read_day(&text, &rule->ends[1]) && !*text);
}

static int64_t day_number_in(const RuleDay *day, int64_t year) {
  Date first = {.month = day->kind == DAY_OF_YEAR ? 1 : day->month, .day = 1};
  mpz_t number;
  mpz_init(number);
  mpz_init_set_si(first.year, year);
  date_to_days(number, &first);
  int later = day->day - (day->kind == FIXED_DATE);
  if (day->kind == NTH_WEEKDAY) {
    later = (day->day - date_weekday(&first) + 7) % 7 + 7 * (day->week - 1);
    later -= later >= days_in_month(first.year, first.month) ? 7 : 0;
  }
  const int64_t result = mpz_get_si(number) + later;
  mpz_clears(number, first.year, NULL);
  return result;
}

ZoneChange rule_change_in(const ClosingRule *rule, size_t turn, int64_t year) {
  const RuleDay *day = &rule->ends[turn];
  return (ZoneChange){SECONDS_A_DAY * day_number_in(day, year) + day->time - rule->offsets[turn],
                      rule->offsets[turn], rule->offsets[!turn]};
}

ZoneChange rule_change(const ClosingRule *rule, int64_t number) {
  ZoneChange change = rule->cycle[floor_mod(number, RULE_CHANGES)];
  change.at += RULE_CYCLE * floor_div(number, RULE_CHANGES);
  return change;
}

bool rule_expand(ClosingRule *rule) {
  rule->starts_year =
      rule_change_in(rule, 0, FIRST_YEAR).at < rule_change_in(rule, 1, FIRST_YEAR).at;
  for (size_t i = 0; i < RULE_CHANGES; i++)
    rule->cycle[i] = rule_change_in(rule, i % 2 == rule->starts_year, FIRST_YEAR + (int64_t)i / 2);
  bool is_regular = true;
  bool lasts_all_year = rule->starts_year;
  for (int64_t i = 0; i < RULE_CHANGES; i++) {
    const ZoneChange change = rule_change(rule, i);
    is_regular &= can_follow(change, rule_change(rule, i + 1)) &&
                  change.after - change.before <= SECONDS_A_DAY;
    lasts_all_year &= i % 2 == 0 || change.at >= rule_change(rule, i + 1).at;
  }
  if (lasts_all_year)
    rule->offsets[0] = rule->offsets[1];
  return is_regular || lasts_all_year;
}

int64_t rule_change_before(const ClosingRule *rule, int64_t time) {
  const int64_t cycles = floor_div(time - rule->cycle[0].at, RULE_CYCLE);
  const int64_t place = time - cycles * RULE_CYCLE;
  int64_t number =
      min64((place - rule->cycle[0].at) / (RULE_CYCLE / RULE_CHANGES) + 2, RULE_CHANGES - 1);
  while (rule->cycle[number].at > place)
    number--;
  return cycles * RULE_CHANGES + number;
}
