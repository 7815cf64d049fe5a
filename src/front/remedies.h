/* What to write where the sorts of times have been mixed up. */
#pragma once

#include "front/front.h"

/* For an operator that does not take those two sorts, in either order. */
const char *time_remedy(const Front *front, Op op, Sort a, Sort b);

/* Where a Date, an Instant and a DateTime have been taken for each other; else NULL. */
const char *time_sort_hint(const Front *front, Sort given, Sort wanted);
