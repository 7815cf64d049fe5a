/* The commands that ask about the latest check. Each appends its reply. */
#pragma once

#include "engine/engine.h"

void get_value(Engine *e, const Sexp *command, Text *reply); /* and Z3's eval */
void get_model(Engine *e, const Sexp *command, Text *reply);
void get_assignment(Engine *e, const Sexp *command, Text *reply);
void get_assertions(Engine *e, const Sexp *command, Text *reply);
void get_objectives(Engine *e, const Sexp *command, Text *reply);
void get_unsat_core(Engine *e, const Sexp *command, Text *reply);
void get_unsat_assumptions(Engine *e, const Sexp *command, Text *reply);
