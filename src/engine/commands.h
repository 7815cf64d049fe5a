/* The commands of SMT-LIB. */
#pragma once

#include "engine/engine.h"

/* Carries out the command, and writes its response. */
void run_command(Engine *e, const Sexp *command);

/* Whether it only asks, so that its failure leaves the problem as the script meant it. */
bool is_query(const Sexp *command);
