/* Writes plain commands as SMT-LIB. */
#pragma once

#include "backend/print_term.h"
#include "term/plain.h"

void printer_init(Printer *p, Terms *terms, Pool *pool, Text *out);

/* On one line, unless it is for print_dump. */
void print_plain(Printer *p, Plain command);

/* Closes the command that starts at that place in the text. */
void end_command(Printer *p, size_t start);
