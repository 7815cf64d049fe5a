/* Reads and lowers an input without solving it, under an encoding and bounds that its size picks.
 */
#pragma once

#include "datesat.h"

#include <stdbool.h>
#include <stdlib.h>

/* Returns whether it had no error. */
static inline bool lower_input(const char *language, const uint8_t *data, size_t size) {
  static const char *const encodings[] = {"march", "epoch", "march", "hybrid", "alpha-beta-table"};
  datesat *d = datesat_new();
  datesat_set_option(d, "dump", "true");
  datesat_set_option(d, "keep-going", "true");
  datesat_set_option(d, "carets", "true");
  datesat_set_option(d, "lang", language);
  datesat_set_option(d, "encoding", encodings[size % 5]);
  datesat_set_option(d, "bounds", size % 3 ? "none" : "paper");
  const datesat_status status = datesat_run_text(d, "input", (const char *)data, size);
  if ((status == DATESAT_OK) != (datesat_lower(d) != NULL))
    abort();
  datesat_free(d);
  return status == DATESAT_OK;
}
