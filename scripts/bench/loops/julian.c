/* julian.smt2 as a loop. */
#include "calendar.h"

#include <stdbool.h>
#include <stdio.h>

int main(void) {
  bool has_model = false;
  const int32_t last = to_days((Civil){99999, 12, 31});
  for (int32_t number = to_days((Civil){1, 1, 1}); number <= last && !has_model; number++) {
    const Civil x = from_days(number);
    const int32_t a = (x.month - 14) / 12;
    const int32_t julian = 1461 * (x.year + 4800 + a) / 4 + 367 * (x.month - 2 - 12 * a) / 12 -
                           3 * ((x.year + 4900 + a) / 100) / 4 + x.day - 32075;
    has_model = julian != number + 2440588;
  }
  return puts(has_model ? "sat" : "unsat") < 0;
}
