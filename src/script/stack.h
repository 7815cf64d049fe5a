/* Changes to the assertion stack, with what its followers must do at each. */
#pragma once

#include "script/script.h"

void stack_add(Script *s, Item item);
void stack_assert(Script *s, Term formula, const Decl *label, const char *text, Position at);
void stack_add_objective(Script *s, Item item);
void stack_push(Script *s, uint64_t count);
void stack_pop(Script *s, uint64_t count);

/* Empties the stack, but for the declarations if they are to stay. */
void stack_clear(Script *s, bool keep_declarations);
