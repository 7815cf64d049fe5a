/* The Gregorian rules as formulas, for the encodings to share.
 *
 * Each uses the cheap form of the century rule only when the range of its argument proves that
 * form right. */
#pragma once

#include "lower/encoding/cycle.h"
#include "lower/encoding/helpers.h"

/* A date whose year starts on 1 March: years from 2000, months 0..11, days from 1. */
typedef struct {
  Term year, month, day;
} Shifted;

typedef enum { IN_YEARS, IN_MONTHS, IN_DAYS } Unit;

/* For a calendar year, counted from 0 or from 2000. */
Term is_leap(Encoder *e, Term year);
Term is_leap_after(Encoder *e, Term year, int64_t years);

/* The leap days that the century rule takes out between the epoch and a time counted from it. */
Term skipped_leap_days(Encoder *e, Term time, Unit unit);

/* The leap days between the epoch and the start of a shifted year. */
Term leap_days_before(Encoder *e, Term year);

Term has_thirty_days(Encoder *e, Term shifted_month);
Term has_leap_day(Encoder *e, Term shifted_year);
Term shifted_length_given(Encoder *e, Term month, Term ends_in_leap_day);
Term shifted_month_length(Encoder *e, Term year, Term month);
Shifted shifted_from_fields(Encoder *e, Fields date);
Fields shifted_to_fields(Terms *t, Shifted date);

/* By division, to and from days since the epoch. */
Term shifted_to_days(Encoder *e, Shifted date);
Shifted shifted_from_days(Encoder *e, Term days);

Term months_since_epoch(Terms *t, Term year, Term month);
Term month_length_given(Encoder *e, Term month, Term is_leap_year);
Term fields_month_length(Encoder *e, Term year, Term month);
Fields fields_variable(Encoder *e, Term key, Range numbers);
Fields fields_add_months(Encoder *e, Fields date, Term months);
Term fields_at_most(Encoder *e, const Term a[3], const Term b[3]); /* shifted or not */
Term fields_to_days(Encoder *e, Fields date);
Fields fields_from_days(Encoder *e, Term days);

/* The calendar years of a range of day numbers. */
Range years_of_numbers(Range numbers);

/* For numerals of any size. */
Fields literal_fields(Terms *t, Term number);
Term literal_number(Terms *t, Term months, int64_t day); /* months since the epoch */
