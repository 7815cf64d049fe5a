#include "calendar/iso_time.h"

#define DIGITS "0123456789"

static const char TOO_FINE[] = "is finer than a nanosecond";

static bool skip_one_of(const char **text, const char *characters) {
  const bool is_there = **text && strchr(characters, **text);
  *text += is_there;
  return is_there;
}

/* -1 unless there are two digits. */
static int read_pair(const char **text) {
  if (strspn(*text, DIGITS) < 2)
    return -1;
  *text += 2;
  return 10 * ((*text)[-2] - '0') + (*text)[-1] - '0';
}

/* A fraction of the unit, if one follows, in nanoseconds. Negative if that is no whole number. */
static int64_t read_fraction(const char **text, int64_t unit) {
  if (!**text || !strchr(".,", **text) || !strspn(*text + 1, DIGITS))
    return 0;
  const char *digits = *text + 1;
  size_t count = strspn(digits, DIGITS);
  *text = digits + count;
  int64_t nanos = 0;
  while (count--) {
    nanos += unit * (digits[count] - '0');
    if (nanos % 10)
      return -1;
    nanos /= 10;
  }
  return nanos;
}

/* Z, +hh, +hhmm, +hh:mm or +hh:mm:ss. */
static bool read_offset(const char **text, int64_t *seconds) {
  const int64_t sign = **text == '-' ? -1 : 1;
  *seconds = 0;
  if (!skip_one_of(text, "+-"))
    return skip_one_of(text, "Zz");
  const int hours = read_pair(text);
  const bool has_colon = skip_one_of(text, ":");
  const int minutes = has_colon || **text ? read_pair(text) : 0;
  const int rest = has_colon && skip_one_of(text, ":") ? read_pair(text) : 0;
  *seconds = sign * (3600 * hours + 60 * minutes + rest);
  return hours >= 0 && hours < 24 && minutes >= 0 && minutes < 60 && rest >= 0 && rest < 60;
}

static const char *malformed(bool is_instant) {
  return is_instant ? "is not an instant such as \"2024-03-10T07:00:00Z\""
                    : "is not a date and time such as \"2024-03-10T02:30:00\"";
}

/* From the start of the date, in UTC for an instant. */
static const char *read_clock(const char *text, bool is_instant, int64_t *nanos) {
  const int hour = read_pair(&text);
  const int minute = skip_one_of(&text, ":") ? read_pair(&text) : -1;
  const bool has_seconds = skip_one_of(&text, ":");
  const int second = has_seconds ? read_pair(&text) : 0;
  const int64_t fraction = has_seconds ? read_fraction(&text, NANOS_A_SECOND) : 0;
  const bool has_offset = *text;
  int64_t offset = 0;
  if (hour < 0 || minute < 0 || second < 0 || (has_offset && !read_offset(&text, &offset)) || *text)
    return malformed(is_instant);
  if (has_offset != is_instant)
    return is_instant ? "needs Z or an offset at its end; without one it is a DateTime"
                      : "has Z or an offset at its end, and so is an Instant";
  if (hour > 23 || minute > 59 || second > 59)
    return second == 60 ? "has a leap second, and there are none here"
                        : "has a time outside 00:00:00..23:59:59";
  *nanos = NANOS_A_SECOND * (3600 * hour + 60 * minute + second - offset) + fraction;
  return fraction < 0 ? TOO_FINE : NULL;
}

const char *iso_read_time(mpz_t nanos, const char *text, bool is_instant) {
  const size_t size = strcspn(text, "Tt ");
  int64_t within_day = 0;
  Date date = {0};
  mpz_init(date.year);
  const IsoResult result = iso_read_date(&date, text, size);
  const char *fault = result == ISO_MALFORMED || !text[size] ? malformed(is_instant)
                      : result == ISO_NO_SUCH_DAY
                          ? "has a date that the calendar has not"
                          : read_clock(text + size + 1, is_instant, &within_day);
  if (!fault) {
    date_to_days(nanos, &date);
    mpz_mul_si(nanos, nanos, NANOS_A_DAY);
    mpz_set_si(date.year, within_day);
    mpz_add(nanos, nanos, date.year);
  }
  mpz_clear(date.year);
  return fault;
}

/* Adds the part that ends in the letter, if that comes next. Only the last may have a fraction. */
static bool add_part(mpz_t nanos, const char **text, char letter, int64_t unit) {
  const char *digits = *text + (**text == '-' || **text == '+');
  const char *whole_end = digits + strspn(digits, DIGITS);
  const char *end = whole_end;
  const int64_t fraction = read_fraction(&end, unit);
  if (whole_end == digits || *end != letter || (end != whole_end && end[1]))
    return true;
  mpz_t part;
  mpz_init(part);
  gmp_sscanf(digits, "%Zd", part);
  mpz_mul_si(part, part, unit);
  mpz_add_ui(part, part, (unsigned long)(fraction < 0 ? 0 : fraction));
  (**text == '-' ? mpz_sub : mpz_add)(nanos, nanos, part);
  mpz_clear(part);
  *text = end + 1;
  return fraction >= 0;
}

const char *iso_read_duration(mpz_t nanos, const char *text) {
  static const char MALFORMED[] = "is not a duration such as \"PT1H30M\" or \"-PT0.5S\"";
  const bool is_negative = *text == '-';
  skip_one_of(&text, "+-");
  if (!skip_one_of(&text, "P"))
    return MALFORMED;
  if (strcspn(text, "YMWD") < strcspn(text, "T"))
    return "has days or longer parts, whose length varies; write hours, or use a Period";
  if (!skip_one_of(&text, "T") || !*text)
    return MALFORMED;
  mpz_set_ui(nanos, 0);
  if (!add_part(nanos, &text, 'H', 3600 * NANOS_A_SECOND) ||
      !add_part(nanos, &text, 'M', 60 * NANOS_A_SECOND) ||
      !add_part(nanos, &text, 'S', NANOS_A_SECOND))
    return TOO_FINE;
  if (is_negative)
    mpz_neg(nanos, nanos);
  return *text ? MALFORMED : NULL;
}

static void write_fraction(Text *out, unsigned long nanos) {
  int digits = 9;
  if (!nanos)
    return;
  for (; nanos % 10 == 0; nanos /= 10)
    digits--;
  text_format(out, ".%0*lu", digits, nanos);
}

void iso_write_time(Text *out, mpz_t nanos, Date *date) {
  const unsigned long fraction = mpz_fdiv_q_ui(nanos, nanos, NANOS_A_SECOND);
  const unsigned long seconds = mpz_fdiv_q_ui(nanos, nanos, NANOS_A_DAY / NANOS_A_SECOND);
  date_from_days(date, nanos);
  iso_write_date(out, date);
  text_format(out, "T%02lu:%02lu:%02lu", seconds / 3600, seconds / 60 % 60, seconds % 60);
  write_fraction(out, fraction);
}

void iso_write_duration(Text *out, mpz_t nanos) {
  text_add(out, mpz_sgn(nanos) < 0 ? "-PT" : "PT");
  mpz_abs(nanos, nanos);
  const unsigned long fraction = mpz_fdiv_q_ui(nanos, nanos, NANOS_A_SECOND);
  const unsigned long seconds = mpz_fdiv_q_ui(nanos, nanos, 60);
  const unsigned long minutes = mpz_fdiv_q_ui(nanos, nanos, 60);
  if (mpz_sgn(nanos)) {
    text_integer(out, nanos);
    text_char(out, 'H');
  }
  if (minutes)
    text_format(out, "%luM", minutes);
  if (seconds || fraction || (!minutes && !mpz_sgn(nanos))) {
    text_unsigned(out, seconds);
    write_fraction(out, fraction);
    text_char(out, 'S');
  }
}
