/* The search's first stage: solves a sketch of the calendar, and makes it exact around the models
 * that it gives. The evaluator judges each of them. */
#pragma once

#include "engine/engine.h"

/* Unknown when that many rounds, each with that budget, settle nothing. The search's decider is the
 * sketch's session, and its literals are set. */
Answer refine_sketch(Engine *e, Search *search, const TermVec *assumed, Budget budget,
                     size_t rounds);
