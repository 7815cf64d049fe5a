/* Runs one step of an input, so that a failure leaves no trace of it. */
#pragma once

#include "script/script.h"

/* False after a failure, whose cause stays in s->env.failure. Scratch memory is left to the caller.
 */
bool attempt(Script *s, void (*step)(void *), void *argument);
