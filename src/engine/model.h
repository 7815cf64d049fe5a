/* Models: from a solver's integers back to values under the script's names. */
#pragma once

#include "engine/engine.h"

/* Reads the decider's values into e->trial. */
void model_read(Engine *e, const Search *search);

/* Puts the values of the previous model into e->trial instead. */
void model_recall(Engine *e, const Search *search);

/* Whether the evaluator accepts e->trial. It then becomes the model, unless the search is
 * temporary. */
bool model_try(Engine *e, const Search *search, const TermVec *assumed);

/* Reads and tries the decider's model, and fails if it is none. */
void model_accept(Engine *e, const Search *search, const TermVec *assumed);
