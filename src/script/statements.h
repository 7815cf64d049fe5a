/* Puts a problem in the DateSAT language on the assertion stack. */
#pragma once

#include "script/script.h"
#include "syntax/infix.h"

/* Declarations may follow their uses. */
void load_statements(Script *s, const Infix *infix);
