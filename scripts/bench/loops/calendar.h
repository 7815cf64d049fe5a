/* The calendar as a C programmer would write it, for day numbers from 0001-01-01 on. */
#pragma once

#include <stdint.h>

enum { DAYS_TO_1970 = 719468 };

typedef struct {
  int32_t year, month, day;
} Civil;

/* Both count years from March, so that a leap day comes last. */
static inline int32_t to_days(Civil date) {
  const uint32_t year = (uint32_t)(date.year - (date.month < 3));
  const uint32_t month = (uint32_t)(date.month < 3 ? date.month + 9 : date.month - 3);
  const uint32_t before = 365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5;
  return (int32_t)before + date.day - 1 - DAYS_TO_1970;
}

static inline Civil from_days(int32_t number) {
  const uint32_t quarters = 4 * (uint32_t)(number + DAYS_TO_1970) + 3;
  const uint32_t in_century = quarters % 146097 | 3;
  const uint32_t in_year = in_century % 1461 / 4;
  const uint32_t month = (5 * in_year + 2) / 153;
  return (Civil){(int32_t)(quarters / 146097 * 100 + in_century / 1461 + (month > 9)),
                 (int32_t)(month > 9 ? month - 9 : month + 3),
                 (int32_t)(in_year - (153 * month + 2) / 5 + 1)};
}

static inline int32_t month_length(int32_t year, int32_t month) {
  if (month == 2)
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
  return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
}

static inline Civil add_months(Civil date, int32_t count) {
  const int32_t months = 12 * date.year + date.month - 1 + count;
  const int32_t length = month_length(months / 12, months % 12 + 1);
  return (Civil){months / 12, months % 12 + 1, date.day < length ? date.day : length};
}
