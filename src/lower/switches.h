/* Lets a solver skip the sums of the alternatives that it does not take.
 *
 * A definition is normally asserted outright, and the solver must work out every helper. Here it
 * holds only while a Bool switch is on, and each alternative of a disjunction turns on the switches
 * that it needs. An alternative that is true is then true of exact values, and any true model
 * extends to one with every switch on. */
#pragma once

#include "lower/lowering.h"

bool is_switchable(const Lowering *l, Term kernel);

/* Asserts the disjunction. */
void emit_switched(Lowering *l, Term kernel);
