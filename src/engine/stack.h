/* The assertion stack. */
#pragma once

#include "engine/engine.h"

/* An item that only the lowering or the solver can judge goes to them now, so that its error comes
 * at its own command. The others wait for a check, where they are lowered together. */
void stack_add(Engine *e, Item item);

void stack_assert(Engine *e, Term formula, const Decl *label, const char *text, Position at);
void stack_add_objective(Engine *e, Item item);
void stack_push(Engine *e, uint64_t count);
void stack_pop(Engine *e, uint64_t count);

/* Empties the stack, but for the declarations if they are to stay. */
void stack_clear(Engine *e, bool keep_declarations);

void forget_result(Engine *e);

static inline bool is_objective(const Item *item) { return item->objective; }

/* Whether a search with that tracking leaves the item to its caller. */
bool is_tracked(const Item *item, Tracking tracking);

bool is_asserted(const Engine *e, Term formula);

/* The constant that the item declares, or NULL. */
Term declared_constant(Engine *e, const Item *item);
