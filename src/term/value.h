/* Values are terms: literals, date.mk and period.mk of numerals, and those of term/times.h. */
#pragma once

#include "base/text.h"
#include "calendar/calendar.h"
#include "term/term.h"

Term value_of_date(Terms *t, const Date *date);
Term value_of_period(Terms *t, Term years, Term months, Term days);

/* Days since 1970-01-01, as a numeral. */
Term value_from_days(Terms *t, Term days);
Term value_to_days(Terms *t, Term date);

/* Reads YYYY-MM-DD, or fails at that position. */
Term value_from_iso(Terms *t, const char *text, size_t size, Position at);

/* The same, but the date.mk need not be a day of the calendar. */
Term date_from_iso(Terms *t, const char *text, size_t size, Position at);

/* Appends FIRST..LAST for a range of day numbers, or none. */
void bounds_write(Text *out, Terms *t, Range bounds);

/* The date must have been initialised. */
void value_read_date(Date *date, Term value);

/* Whether three numerals make a calendar date. */
bool is_calendar_date(Term year, Term month, Term day);

/* Whether the term is a date.mk of three such numerals. */
bool is_date_literal(Term term);

/* As SMT-LIB: (date.mk (- 44) 3 15). */
void value_write(Text *out, Term value);

/* As people write it: -0044-03-15, P1Y2M3D, -5, true. */
void value_write_plain(Text *out, Term value);
