/* Cuts the space of a formula's variables into boxes in which it repeats, or that are small.
 *
 * The formula is the circuit's first root. A comparison whose sides have different slopes in a
 * variable is settled outside some zone of it, so there the line falls into three stretches. */
#pragma once

#include "flat/survey.h"

typedef VEC(Box) Boxes;

/* Shrinks the box by the comparisons that the formula requires, and surveys it. False when the
 * formula is false throughout. */
bool narrow_box(Survey *s, Pool *pool, Box *box);

/* Adds boxes outside of which the formula is false, the most ordinary values first. Each survey
 * takes one from the count; false when that runs out. */
bool cut_into_stretches(Survey *s, Pool *pool, size_t *surveys_left, Boxes *boxes);

/* Shrinks the surveyed box to one period of each variable in which every root repeats. That keeps
 * some model if there is one, and one at which the second root, if any, is greatest. Returns
 * whether that root has no greatest value instead, given a model. */
bool take_one_period(const Survey *s, Box *box);

double box_volume(const Circuit *c, const Box *box);
