/* Times and durations as ISO 8601 text. Each is a count of nanoseconds, a time's from 1970. */
#pragma once

#include "calendar/iso.h"

#define NANOS_A_SECOND ((int64_t)1000000000)
#define NANOS_A_DAY ((int64_t)86400000000000)

/* The readers return NULL, or else what is wrong, in words that can follow the text. */

/* YYYY-MM-DDThh:mm, perhaps with seconds and a fraction. An instant ends in Z or an offset. */
const char *iso_read_time(mpz_t nanos, const char *text, bool is_instant);

/* PT1H30M, -PT0.5S or PT1H-5M. */
const char *iso_read_duration(mpz_t nanos, const char *text);

/* These change `nanos`. The date is room to work in. */
void iso_write_time(Text *out, mpz_t nanos, Date *date);
void iso_write_duration(Text *out, mpz_t nanos);
