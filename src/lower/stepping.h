/* A business calendar as recursive functions on day numbers. */
#pragma once

#include "term/business.h"

/* Sets the plain forms of a calendar that has no closed ones, and no open day outside those. */
void define_business(Terms *t, Business *b, Range days);
