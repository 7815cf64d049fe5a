#include "lower/encoding/cycle.h"

static const int64_t LARGEST = (int64_t)1 << 48;

int64_t common_days_before(int64_t month) {
  return 365 * floor_div(month, 12) + (153 * floor_mod(month, 12) + 2) / 5;
}

int64_t first_day_of(int64_t month) {
  const int64_t year = floor_div(month, 12);
  return common_days_before(month) + floor_div(year, 4) - floor_div(year, 100) +
         floor_div(year, 400);
}

int64_t month_of_day(int64_t day) {
  int64_t month = floor_div(day * CYCLE_MONTHS, CYCLE_DAYS) + 1;
  while (first_day_of(month) > day)
    month--;
  return month;
}

static Range leap_days_in_years(int64_t years) {
  const int64_t whole = 97 * floor_div(years, 400);
  const int64_t rest = floor_mod(years, 400);
  const int64_t most_skipped = min64(3, (rest + 99) / 100);
  const int64_t fewest_skipped = max64(0, rest / 100 - 1);
  return (Range){whole + max64(0, rest / 4 - most_skipped),
                 whole + (rest + 3) / 4 - fewest_skipped};
}

/* A day that is lowered moves as far as one month's end is from the other's, which is one of the
 * distances between month starts too. */
Range days_in_months(int64_t months) {
  if (months < 0)
    return range_negate(days_in_months(-months));
  Range hull = {UNBOUNDED, -UNBOUNDED};
  for (int64_t start = 0; start < 12; start++) {
    const int64_t common = common_days_before(start + months) - common_days_before(start);
    const Range leap_days = leap_days_in_years((start + months) / 12);
    hull = range_hull(hull, range_add((Range){common, common}, leap_days));
  }
  return hull;
}

static bool is_moderate(int64_t bound) { return -LARGEST < bound && bound < LARGEST; }

Range days_in_month_range(Range months) {
  return (Range){is_moderate(months.lo) ? days_in_months(months.lo).lo : -UNBOUNDED,
                 is_moderate(months.hi) ? days_in_months(months.hi).hi : UNBOUNDED};
}

Range numbers_of_months(Range months) {
  return (Range){is_moderate(months.lo) ? EPOCH_DAY + first_day_of(months.lo) : -UNBOUNDED,
                 is_moderate(months.hi) ? EPOCH_DAY + first_day_of(months.hi + 1) - 1 : UNBOUNDED};
}

Range months_of_numbers(Range numbers) {
  return (Range){is_moderate(numbers.lo) ? month_of_day(numbers.lo - EPOCH_DAY) : -UNBOUNDED,
                 is_moderate(numbers.hi) ? month_of_day(numbers.hi - EPOCH_DAY) : UNBOUNDED};
}
