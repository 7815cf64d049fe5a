/* Business calendars in the kernel: one of their forms, or a short sum. */
#pragma once

#include "lower/lowering.h"
#include "term/business.h"

/* For a calendar whose plain forms recurse, and a day number. */
Term plain_is_open_on(Terms *t, const Business *b, Term day);

/* The kernel's Int or Bool term for one of the three operators, on reduced arguments. */
Term reduce_business(Lowering *l, Term use, const Term *args);
