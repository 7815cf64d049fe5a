#include "calendar/iso.h"

#include <string.h>

static size_t count_digits(const char *text) { return strspn(text, "0123456789"); }

static int two_digits(const char *text) { return 10 * (text[0] - '0') + (text[1] - '0'); }

/* Reads an optional sign and digits; returns where they end, or NULL for too few digits. */
static const char *read_signed(mpz_t value, const char *text, size_t fewest_digits) {
  const char *digits = text + (*text == '-' || *text == '+');
  const size_t count = count_digits(digits);
  if (count < fewest_digits || gmp_sscanf(digits, "%Zd", value) != 1)
    return NULL;
  if (*text == '-')
    mpz_neg(value, value);
  return digits + count;
}

IsoResult iso_read_date(Date *date, const char *text, size_t size) {
  const char *rest = read_signed(date->year, text, 4);
  if (!rest || rest + 6 != text + size || rest[0] != '-' || count_digits(rest + 1) != 2 ||
      rest[3] != '-' || count_digits(rest + 4) != 2)
    return ISO_MALFORMED;
  date->month = two_digits(rest + 1);
  date->day = two_digits(rest + 4);
  const bool valid = date->month >= 1 && date->month <= 12 && date->day >= 1 &&
                     date->day <= days_in_month(date->year, date->month);
  return valid ? ISO_VALID : ISO_NO_SUCH_DAY;
}

bool iso_read_period(mpz_t parts[3], const char *text) {
  static const struct {
    char letter;
    int part;
    long size;
  } units[] = {{'Y', 0, 1}, {'M', 1, 1}, {'W', 2, 7}, {'D', 2, 1}};
  const long sign = *text == '-' ? -1 : 1;
  text += *text == '-' || *text == '+';
  if (text[0] != 'P' || !text[1])
    return false;
  text++;
  for (int i = 0; i < 3; i++)
    mpz_set_ui(parts[i], 0);
  mpz_t amount;
  mpz_init(amount);
  for (size_t i = 0; i < COUNT_OF(units); i++) {
    const char *end = read_signed(amount, text, 1);
    if (end && *end == units[i].letter) {
      mpz_mul_si(amount, amount, sign * units[i].size);
      mpz_add(parts[units[i].part], parts[units[i].part], amount);
      text = end + 1;
    }
  }
  mpz_clear(amount);
  return !*text;
}

void text_integer(Text *out, const mpz_t value) {
  RESERVE(out->pool, out, out->count + mpz_sizeinbase(value, 10) + 2);
  out->count += strlen(mpz_get_str(out->at + out->count, 10, value));
}

void iso_write_date(Text *out, const Date *date) {
  if (mpz_cmpabs_ui(date->year, 9999) <= 0) {
    text_format(out, "%s%04lu", mpz_sgn(date->year) < 0 ? "-" : "", mpz_get_ui(date->year));
  } else {
    text_add(out, mpz_sgn(date->year) > 0 ? "+" : "");
    text_integer(out, date->year);
  }
  text_format(out, "-%02d-%02d", date->month, date->day);
}
