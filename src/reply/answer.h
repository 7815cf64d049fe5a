/* Answers and models, in the form that goes with the input's language, or as JSON. */
#pragma once

#include "problem/outcome.h"
#include "reply/report.h"

/* Whether a sat answer comes with its model and optima. */
static inline bool answers_with_model(const Reporter *r) {
  return answers_in_json(r) || r->language == LANGUAGE_INFIX;
}

void write_answer(Reporter *r, const Outcome *outcome);

/* These append SMT-LIB: a value, and the replies to get-model, get-objectives and the cores. */
void write_value(Text *out, Value value);
void write_model(Text *out, Terms *t, const Interpretation *model);
void write_objectives(Text *out, const Optima *optima);
void write_core(Text *out, const Causes *core);
