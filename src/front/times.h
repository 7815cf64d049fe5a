/* The sort rules of times and zones, and their literals. */
#pragma once

#include "front/application.h"

bool has_time_argument(const Application *a);

/* + - * < <= > >= with a time among the arguments. */
Term apply_time_operator(Application *a, Op op);

/* A symbol of times, by its own name. */
Term apply_time_symbol(Application *a, Op op);

/* The symbol of times that an infix call with this name means, by the sort of its first argument;
 * OP_COUNT if there is none. A shared name is also that of a function of dates or numbers. */
Op infix_time_symbol(const Application *a, bool is_shared);

/* Whether a symbol of times goes by that name in infix text. */
bool is_infix_time_name(const char *name);

/* Whether a symbol such as instant.- stands for an operator that takes those sorts. */
bool operator_takes(Terms *t, const char *name, const Sort *sorts, size_t count, Sort result);
