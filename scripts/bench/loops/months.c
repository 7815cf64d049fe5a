/* months.smt2 as a loop over one cycle of the calendar. */
#include "calendar.h"

#include <stdbool.h>
#include <stdio.h>

int main(void) {
  bool has_model = false;
  for (int32_t number = 0; number < 146097 && !has_model; number++) {
    const Civil x = from_days(number);
    for (int32_t n = 0; n < 240; n++) {
      const int32_t there = to_days(add_months(x, n));
      has_model |= number - to_days(add_months(from_days(there), -n)) > 3;
    }
  }
  return puts(has_model ? "sat" : "unsat") < 0;
}
