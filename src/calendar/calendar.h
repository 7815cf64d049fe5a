/* The proleptic Gregorian calendar on concrete values, for any year.
 *
 * This is the evaluator's calendar. The encodings state their own rules and use none of these. */
#pragma once

#include <gmp.h>
#include <stdbool.h>

typedef struct {
  mpz_t year;
  int month, day;
} Date;

/* What becomes of a day past the end of the month that an addition reaches. */
typedef enum { ROUND_DOWN, ROUND_UP, ROUND_OVER } Rounding;

bool is_leap_year(const mpz_t year);
int days_in_month(const mpz_t year, int month);
int date_compare(const Date *a, const Date *b);

/* Day numbers count from 1970-01-01. */
void date_to_days(mpz_t days, const Date *date);
void date_from_days(Date *date, const mpz_t days);

void date_add_days(Date *date, const mpz_t days);

/* Returns whether the day had to be rounded. */
bool date_add_months(Date *date, const mpz_t months, Rounding rounding);

void date_add_workdays(Date *date, const mpz_t count);

/* Whole months from b to a, toward zero. */
void date_diff_months(mpz_t months, const Date *a, const Date *b);

/* Monday is 1. */
int date_weekday(const Date *date);
int date_day_of_year(const Date *date);

/* Returns the ISO 8601 week and sets the year that it belongs to. */
int date_iso_week(mpz_t iso_year, const Date *date);
