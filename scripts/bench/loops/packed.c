/* packed.smt2 as a loop. */
#include "calendar.h"

#include <stdbool.h>
#include <stdio.h>

static uint32_t packed(Civil x) {
  return (uint32_t)x.year << 9 | (uint32_t)x.month << 5 | (uint32_t)x.day;
}

int main(void) {
  bool has_model = false;
  const int32_t last = to_days((Civil){99999, 12, 31});
  for (int32_t number = to_days((Civil){1, 1, 1}); number <= last && !has_model; number++)
    has_model = packed(from_days(number)) >= packed(from_days(number + 1));
  return puts(has_model ? "sat" : "unsat") < 0;
}
