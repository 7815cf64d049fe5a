/* The sort rules of term/bits.h. What does not fit them is left for the solver to judge. */
#pragma once

#include "front/application.h"

/* NULL for another symbol, for a wrong use, and past 64 bits. */
Term apply_bits(const Application *a);

/* For #b... and #x...; NULL past 64 bits. */
Term read_bits(Terms *t, const char *text);
