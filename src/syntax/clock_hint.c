#include "syntax/clock_hint.h"

#include <stdlib.h>

#define DIGITS "0123456789"

static bool starts_field(const char *text) { return *text == ':' && strspn(text + 1, DIGITS) == 2; }

size_t clock_size(const char *text) {
  const size_t hour = strspn(text, DIGITS);
  if (hour < 1 || hour > 2 || !starts_field(text + hour))
    return 0;
  return hour + (starts_field(text + hour + 3) ? 6 : 3);
}

const char *clock_hint(Env *env, const char *text, bool is_infix) {
  static const char *const UNITS[] = {"hours", "minutes", "seconds"};
  Text sum = scratch_text(env);
  Text iso = scratch_text(env);
  const size_t size = clock_size(text);
  for (size_t i = 0, start = 0; i < COUNT_OF(UNITS) && start < size; i++) {
    const long count = strtol(text + start, NULL, 10);
    start += strspn(text + start, DIGITS) + 1;
    if (i && !count)
      continue;
    text_format(&sum, "%s%s(%ld)", i ? " + " : "", UNITS[i], count);
    text_format(&iso, "%ld%c", count, "HMS"[i]);
  }
  Text hint = scratch_text(env);
  if (is_infix)
    text_format(&hint,
                "; a time of day, like w.time, is a Duration: write %s or Duration(\"PT%s\")",
                text_string(&sum), text_string(&iso));
  else
    text_format(
        &hint,
        "; a time of day, like (datetime.time w), is a Duration: write (duration.iso \"PT%s\")",
        text_string(&iso));
  return text_string(&hint);
}
