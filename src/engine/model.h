/* Models: from a solver's integers back to values under the script's names. */
#pragma once

#include "engine/engine.h"

/* Reads the decider's values into e->trial. */
void model_read(Engine *e, const Search *search);

/* The first assertion or assumption that e->trial does not satisfy; NULL when there is none. */
Term model_violation(Engine *e, const Search *search, const TermVec *assumed);

/* Makes e->trial the model, unless the search is temporary. */
void model_keep(Engine *e, const Search *search);

/* All three; a violation is a failure. */
void model_accept(Engine *e, const Search *search, const TermVec *assumed);
