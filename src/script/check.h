/* A check as a command: decides the stack and writes the answer, or records it in a dump. */
#pragma once

#include "script/script.h"

/* Decides the stack, and writes only the warnings. */
Outcome check_stack(Script *s, const Causes *assumed, Budget budget);

/* The texts of the assumptions must last until the stack changes. */
void check_and_answer(Script *s, const Causes *assumed);
