/* Responses other than answers: replies, errors, warnings and statistics. */
#pragma once

#include "engine/engine.h"

/* A reply to a command. Under --json it is a diagnostic, so that the output stays JSON. */
void respond(Engine *e, const Text *reply);

/* Appends "FILE:LINE:COLUMN: ", or its like for a JSON problem. */
void write_place(const Engine *e, Text *out, Position at);

/* Reports e->env.failure, and notes that the input has failed. Never fails itself. */
void report_failure(Engine *e);

/* Fits Front.warn. */
void report_warning(void *engine, Position at, const char *message);

/* Appends `:name value` pairs. */
void write_statistics(const Engine *e, Text *out, const char *separator);
