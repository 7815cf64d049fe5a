/* The answer to a check, in the form that goes with the input's language, or as JSON. */
#pragma once

#include "engine/engine.h"

void write_answer(Engine *e);

/* The reply to get-model. */
void write_model(Engine *e, Text *out);

/* Starts a JSON answer, up to and with its status. */
void start_json_answer(Engine *e, Text *out, const char *status);

static inline bool answers_in_json(const Engine *e) {
  return !e->settings.dump && (e->settings.json || e->language == LANGUAGE_JSON);
}
