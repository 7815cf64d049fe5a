/* Business calendars as tables. */
#pragma once

#include "flat/flat.h"
#include "term/business.h"

/* Works out all but the name, the predicate and the variables. */
void learn_business(TableStore *store, Business *b);
