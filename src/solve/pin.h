/* Problems in which a model's values are fixed, so that a solver has only the rest to find. */
#pragma once

#include "solve/search.h"

/* Fixes each constant of the problem that has a value. */
void pin_constants(Problem *pinned, Evaluator *values);

/* Opens a search of the problem and the assumptions with the evaluator's values fixed. What it
 * already finds true is left out. */
Search *open_pinned(Search *search, Evaluator *values, const TermVec *assumed, Problem **pinned);

/* Also fixes the constants of other theories, and the functions, as the solver's model has them.
 * Values that only mean something inside that solver stay free, as do the `late` declarations. */
void pin_solver_model(Problem *pinned, Backend *backend, const Map *late);

/* The formula that a constant has the value that a solver wrote; NULL if it cannot be said. */
Term pin_by_text(Backend *backend, Term constant, const Sexp *value);
