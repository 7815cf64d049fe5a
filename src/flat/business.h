/* Business calendars as tables. */
#pragma once

#include "flat/table.h"
#include "term/business.h"

/* Works out all but the name, the predicate and the variables. */
void learn_business(Atlas *atlas, Business *b);

/* For one that does not repeat: tables while it stays among those days, and else its plain forms.
 */
const BusinessForms *business_within(Atlas *atlas, const Business *b, Range days);
