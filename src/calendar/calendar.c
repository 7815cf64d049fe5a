#include "calendar/calendar.h"

enum { CYCLE_YEARS = 400, CYCLE_DAYS = 146097, DAYS_FROM_YEAR_0_TO_1970 = 719528 };

static int year_in_cycle(const mpz_t year) { return (int)mpz_fdiv_ui(year, CYCLE_YEARS); }

static bool is_leap(int year) { return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0); }

static int month_length(int year, int month) {
  static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  return lengths[month - 1] + (month == 2 && is_leap(year));
}

/* Days from the start of a cycle to 1 January of one of its years. */
static int days_before_year(int year) {
  return 365 * year + (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400;
}

static int day_in_cycle(const Date *date) {
  return days_before_year(year_in_cycle(date->year)) + date_day_of_year(date) - 1;
}

static void add_small(mpz_t sum, long amount) {
  if (amount < 0)
    mpz_sub_ui(sum, sum, (unsigned long)-amount);
  else
    mpz_add_ui(sum, sum, (unsigned long)amount);
}

bool is_leap_year(const mpz_t year) { return is_leap(year_in_cycle(year)); }

int days_in_month(const mpz_t year, int month) { return month_length(year_in_cycle(year), month); }

int date_compare(const Date *a, const Date *b) {
  const int by_year = mpz_cmp(a->year, b->year);
  return by_year ? by_year : a->month != b->month ? a->month - b->month : a->day - b->day;
}

int date_day_of_year(const Date *date) {
  const int year = year_in_cycle(date->year);
  int days = date->day;
  for (int month = 1; month < date->month; month++)
    days += month_length(year, month);
  return days;
}

void date_to_days(mpz_t days, const Date *date) {
  mpz_fdiv_q_ui(days, date->year, CYCLE_YEARS);
  mpz_mul_ui(days, days, CYCLE_DAYS);
  add_small(days, day_in_cycle(date) - DAYS_FROM_YEAR_0_TO_1970);
}

void date_from_days(Date *date, const mpz_t days) {
  mpz_add_ui(date->year, days, DAYS_FROM_YEAR_0_TO_1970);
  int left = (int)mpz_fdiv_q_ui(date->year, date->year, CYCLE_DAYS);
  int year = left / 366;
  while (days_before_year(year + 1) <= left)
    year++;
  left -= days_before_year(year);
  for (date->month = 1; left >= month_length(year, date->month); date->month++)
    left -= month_length(year, date->month);
  date->day = left + 1;
  mpz_mul_ui(date->year, date->year, CYCLE_YEARS);
  add_small(date->year, year);
}

void date_add_days(Date *date, const mpz_t days) {
  if (!mpz_sgn(days))
    return;
  mpz_t number;
  mpz_init(number);
  date_to_days(number, date);
  mpz_add(number, number, days);
  date_from_days(date, number);
  mpz_clear(number);
}

bool date_add_months(Date *date, const mpz_t months, Rounding rounding) {
  mpz_mul_ui(date->year, date->year, 12);
  mpz_add(date->year, date->year, months);
  add_small(date->year, date->month - 1);
  date->month = (int)mpz_fdiv_q_ui(date->year, date->year, 12) + 1;
  const int last = days_in_month(date->year, date->month);
  if (date->day <= last)
    return false;
  if (rounding == ROUND_DOWN) {
    date->day = last;
  } else {
    date->month++; /* December has 31 days, so this stays within the year */
    date->day = rounding == ROUND_UP ? 1 : date->day - last;
  }
  return true;
}

/* A cycle is a whole number of weeks, and starts on a Saturday. */
int date_weekday(const Date *date) { return (day_in_cycle(date) + 5) % 7 + 1; }

void date_add_workdays(Date *date, const mpz_t count) {
  const int direction = mpz_sgn(count);
  if (!direction)
    return;
  /* Any 7 days hold 5 working days. The last 1 to 5 are walked, so as to end on one. */
  mpz_t days;
  mpz_init(days);
  mpz_abs(days, count);
  mpz_sub_ui(days, days, 1);
  unsigned long left = mpz_fdiv_q_ui(days, days, 5) + 1;
  mpz_mul_ui(days, days, 7);
  for (int weekday = date_weekday(date); left; left -= weekday <= 5) {
    weekday = (weekday + 6 + direction) % 7 + 1;
    mpz_add_ui(days, days, 1);
  }
  mpz_mul_si(days, days, direction);
  date_add_days(date, days);
  mpz_clear(days);
}

void date_diff_months(mpz_t months, const Date *a, const Date *b) {
  mpz_sub(months, a->year, b->year);
  mpz_mul_ui(months, months, 12UL * 32);
  add_small(months, 32 * (a->month - b->month) + a->day - b->day);
  mpz_tdiv_q_ui(months, months, 32);
}

int date_iso_week(mpz_t iso_year, const Date *date) {
  /* A week belongs to the year of its Thursday. */
  Date thursday = {.month = date->month, .day = date->day};
  mpz_init_set(thursday.year, date->year);
  mpz_set_si(iso_year, 4 - date_weekday(date));
  date_add_days(&thursday, iso_year);
  mpz_set(iso_year, thursday.year);
  const int week = (date_day_of_year(&thursday) + 6) / 7;
  mpz_clear(thursday.year);
  return week;
}
