/* Writes plain commands as SMT-LIB, one a line. */
#pragma once

#include "backend/print_term.h"
#include "term/plain.h"

void printer_init(Printer *p, Terms *terms, Pool *pool, Text *out);
void print_plain(Printer *p, Plain command);
