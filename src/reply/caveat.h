/* Words for what an unsat rests on that the user may not have meant. */
#pragma once

#include "problem/outcome.h"
#include "reply/report.h"

/* Writes a warning for each. */
void report_caveats(Reporter *r, const Outcome *outcome);

/* Appends them to a JSON answer as `warnings`, if there are any. */
void write_json_warnings(const Reporter *r, Text *out, const Outcome *outcome);

/* The undefined term, as a line of a conflict, in scratch memory. */
const char *undefined_cause(const Reporter *r, const Caveats *caveats);
