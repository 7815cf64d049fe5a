/* The name of the logic that a dump or a solver needs. */
#pragma once

#include "term/op.h"

/* The smallest logic with integers that offers all that, among those that Z3, cvc5 and Yices name
 * alike. */
const char *smallest_logic(Flags needs);
