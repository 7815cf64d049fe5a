/* The comments of a dump. A lowering for anything else writes none.
 *
 * A heading says what the commands after it stand for. Whatever puts into a dump a fact that the
 * program has worked out for this script, by a table, a sweep or a search, must call remark_proved,
 * and must leave that fact out under --search=exact. A calendar's formula is no such fact, but its
 * translation: the only other one is recursion, which not every solver reads. */
#pragma once

#include "lower/lowering.h"

/* Makes it the heading in hand, and writes it with its remarks unless it was the last one. NULL
 * only ends the heading in hand. */
void start_part(Lowering *l, Term heading);

/* The same, unless it has been written. An assertion may have no part, but still have remarks. */
void mention_part(Lowering *l, Term heading);

/* A heading for a part that may turn out empty. end_optional_part then takes it back. */
void start_optional_part(Lowering *l, const char *heading);
void end_optional_part(Lowering *l);

/* Says, under the heading in hand, that what is described was proved. The name may be NULL. */
void remark_proved(Lowering *l, const char *description, const char *name);
bool marks_proved_fact(Plain command);

/* Says that the formula for that calendar was read off a table. */
void remark_calendar(Lowering *l, const char *name);
