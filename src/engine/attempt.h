/* Runs one step of an input, so that a failure leaves no trace of it. */
#pragma once

#include "engine/engine.h"

/* False after a failure, whose cause stays in e->env.failure. Scratch memory is left to the caller.
 */
bool attempt(Engine *e, void (*step)(void *), void *argument);
