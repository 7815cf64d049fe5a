/* Business calendars as tables. */
#pragma once

#include "flat/flat.h"
#include "term/business.h"

/* Works out all but the name, the predicate and the variables. */
void learn_business(TableStore *store, Business *b);

/* The same without any table, so that the plain forms only step from day to day. */
void take_business_as_written(Terms *t, Business *b);
