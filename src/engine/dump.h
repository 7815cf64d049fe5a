/* Plain SMT-LIB in place of solving. Commands collect until the problem ends, because the logic
 * that opens the text, and the names that are free, depend on all of them. */
#pragma once

#include "engine/engine.h"

/* Lowers the stack's new items. */
void dump_sync(Engine *e);

void dump_check(Engine *e);

/* A command that has no terms and goes out as it came. */
void dump_command(Engine *e, const Sexp *command);

/* A get-value for the terms, each under its text. */
void dump_values(Engine *e, const TermVec *terms, const TermVec *texts);

/* Notes the names declared since there were that many. Keeps the command as it was written too,
 * if there is one, in case the script has no dates. */
void dump_note(Engine *e, const Sexp *command, size_t names);

/* An option that must be set before the logic. */
void dump_option(Engine *e, const Sexp *command);

/* Ends the assertions so far, as reset-assertions does. */
void dump_end_segment(Engine *e);

/* Adds the problem's text to e->dump.finished. */
void dump_end_problem(Engine *e);

/* The stack and a check-sat, for an engine that solves. Replaces e->dump.finished. */
void dump_stack(Engine *e);
