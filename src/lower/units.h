/* Division of a sum of times, which leaves out of the division what is a whole number of units. */
#pragma once

#include "term/build.h"

typedef struct {
  Term whole, rest;
} Units;

/* The quotient and the remainder by a positive numeral. */
Units split_units(Terms *t, Term sum, Term size);
