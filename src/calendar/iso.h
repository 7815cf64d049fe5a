/* Dates and periods as ISO 8601 text. */
#pragma once

#include "base/text.h"
#include "calendar/calendar.h"

typedef enum { ISO_VALID, ISO_MALFORMED, ISO_NO_SUCH_DAY } IsoResult;

/* YYYY-MM-DD; the year may have a sign and more digits. */
IsoResult iso_read_date(Date *date, const char *text, size_t size);

/* P1Y2M15D, P2W, -P1M or P1Y-2M, into years, months and days. */
bool iso_read_period(mpz_t parts[3], const char *text);

void iso_write_date(Text *out, const Date *date);
void text_integer(Text *out, const mpz_t value);
