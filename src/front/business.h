/* The four functions that take a business calendar as their index. */
#pragma once

#include "front/application.h"

/* Whether that is the name of one, without its prefix. */
bool is_business_function(const char *name);

/* The arguments are those without the calendar. */
Term apply_business(Application *a, const char *function, const Sexp *calendar);
