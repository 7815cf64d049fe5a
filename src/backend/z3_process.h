/* What Z3 keeps for the whole process, and so shares with the program that uses this library. */
#pragma once

#include "base/text.h"

#include <z3.h>

/* Due around Z3's parser. In between it prints no warnings, and afterwards SIGINT is handled as it
 * was before. */
void z3_enter(void);
void z3_leave(void);

/* Appends the name as Z3 spells it, and returns whether Z3 has such a parameter. */
bool z3_parameter_name(Text *out, const char *name, size_t size);

/* A set-option changes a parameter for the whole process. These note the values that a script is
 * about to change, and put them back. */
void z3_note_parameters(Text *saved, const char *script);
void z3_restore_parameters(Text *saved);

/* For a context whose parser has not run yet. */
void z3_enable_cores(Z3_context context);
