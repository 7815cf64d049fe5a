/* The 400-year cycle in machine integers, for the constants that encodings need.
 *
 * Years, months and days all count from 2000-03-01, so that a leap day ends its year. Arguments
 * stay below 2^48. The evaluator's calendar is kept apart, so that each checks the other. */
#pragma once

#include "base/range.h"

enum {
  EPOCH_YEAR = 2000,
  EPOCH_DAY = 11017, /* the day number of 2000-03-01 */
  CYCLE_MONTHS = 4800,
  CYCLE_DAYS = 146097,
};

/* Day numbers and amounts that can be added many times over, and still be arguments here. */
#define MODERATE ((Range){-((int64_t)1 << 40), (int64_t)1 << 40})

/* Days from 1 March to the start of a month, were no year a leap year. */
int64_t common_days_before(int64_t month);

int64_t first_day_of(int64_t month);
int64_t month_of_day(int64_t day);

/* How many days a date moves when that many months are added to it. */
Range days_in_months(int64_t months);

/* The same for a range of months. */
Range days_in_month_range(Range months);

/* The months that hold a range of day numbers, which count from 1970. */
Range months_of_numbers(Range numbers);
Range numbers_of_months(Range months);
