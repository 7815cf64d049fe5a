/* The commands that ask about the latest check. Each appends its reply. */
#pragma once

#include "script/script.h"

void get_value(Script *s, const Sexp *command, Text *reply); /* and Z3's eval */
void get_model(Script *s, const Sexp *command, Text *reply);
void get_assignment(Script *s, const Sexp *command, Text *reply);
void get_assertions(Script *s, const Sexp *command, Text *reply);
void get_objectives(Script *s, const Sexp *command, Text *reply);
void get_unsat_core(Script *s, const Sexp *command, Text *reply);
void get_unsat_assumptions(Script *s, const Sexp *command, Text *reply);
