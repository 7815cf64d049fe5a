/* Reads an input in any of the languages, and acts on it. */
#pragma once

#include "script/script.h"

/* A whole input is a problem of its own, or a list of them, and one in the DateSAT language is
 * checked at its end. A part adds to the problem in hand. Errors are reported, and set s->failed.
 */
void run_input(Script *s, const char *name, ReadFunction read, void *state, bool is_whole);
