/* day-count.smt2 as a loop over one cycle of the calendar. */
#include "calendar.h"

#include <stdbool.h>
#include <stdio.h>

static int32_t counted(Civil x) { return 360 * x.year + 30 * x.month + (x.day < 30 ? x.day : 30); }

int main(void) {
  bool has_model = false;
  for (int32_t number = 0; number < 146097 && !has_model; number++) {
    const int32_t start = counted(from_days(number));
    for (int32_t n = 0; n <= 366; n++)
      has_model |= n - (counted(from_days(number + n)) - start) > 7;
  }
  return puts(has_model ? "sat" : "unsat") < 0;
}
