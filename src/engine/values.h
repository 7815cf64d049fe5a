/* The values of terms in the latest model. */
#pragma once

#include "engine/engine.h"

/* A term's value in the model: a value term, or where another theory has a say, the solver's text
 * lifted to dates. Both are NULL when the term is undefined. */
typedef struct {
  Term term;
  const char *text;
} Value;

Value model_value(Engine *e, Term term);

/* In SMT-LIB. */
void model_write_value(Text *out, Value value);

/* Fails unless the latest check left a model. */
void require_model(Engine *e);
