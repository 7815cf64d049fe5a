/* A check from start to end. */
#pragma once

#include "engine/engine.h"

/* Starts the clock, and the time in which an interrupt counts; the end of the command stops both.
 */
void start_solving(Engine *e);

/* Decides the stack under e->result.assumed, then improves the model. Fills e->result. */
void check_problem(Engine *e);

/* The same, then writes the answer; or, in a dump, records the check. */
void check_and_answer(Engine *e);
