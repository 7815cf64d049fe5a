/* Puts a problem in the DateSAT language on the assertion stack. */
#pragma once

#include "engine/engine.h"
#include "syntax/infix.h"

/* Declarations may follow their uses. */
void load_statements(Engine *e, const Infix *infix);
