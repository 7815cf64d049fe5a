/* Business calendars for a solver: recursive functions on day numbers, or short sums. */
#pragma once

#include "lower/lowering.h"
#include "term/business.h"

/* Sets the plain forms of a calendar that has no closed ones, and no open day outside those. */
void define_business(Terms *t, Business *b, Range days);

/* The kernel's Int or Bool term for one of the three operators, on reduced arguments. */
Term reduce_business(Lowering *l, Term use, const Term *args);
