/* Objectives, by asking again for better values. This needs nothing of a solver but check-sat. */
#pragma once

#include "engine/engine.h"

/* After sat: moves the model to the lexicographic optimum, fills e->result.optima, and adds to
 * `assumed` what keeps each optimum. Unknown when one could not be established. */
Answer optimise(Engine *e, TermVec *assumed);

/* The reply to get-objectives. */
void write_objectives(Engine *e, Text *out);
