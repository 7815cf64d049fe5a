/* What to write where the sorts of times have been mixed up. */
#pragma once

#include "front/front.h"

/* For an operator that does not take those two sorts, in either order. */
const char *time_remedy(const Front *front, Op op, Sort a, Sort b);

/* Where a Date, an Instant and a DateTime have been taken for each other; else NULL. */
const char *time_sort_hint(const Front *front, Sort given, Sort wanted);

/* The symbol that reads texts of this shape, such as date.iso; OP_COUNT if none does. */
Op reader_of_text(const char *text);

/* What the user's language calls such a symbol. */
const char *reader_name(const Front *front, Op reader);

/* For a text that is meant for something other than this reader: "; " and what to write. Else "".
 */
const char *literal_hint(const Front *front, Op reader, const char *text);
