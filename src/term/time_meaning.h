/* What each operator over times and zones gives on values. */
#pragma once

#include "term/meaning.h"

/* Like `calculate`. */
Term time_calculate(Calculator *c, Term term, const Term *args);
