/* The commands that set and get options and facts. Each appends its reply, if it has one. */
#pragma once

#include "engine/engine.h"

enum {
  PRODUCE_MODELS = 1 << 0,
  PRODUCE_UNSAT_CORES = 1 << 1,
  PRODUCE_UNSAT_ASSUMPTIONS = 1 << 2,
  PRODUCE_ASSIGNMENTS = 1 << 3,
  PRODUCE_ASSERTIONS = 1 << 4,
};

void set_option(Engine *e, const Sexp *command, Text *reply);
void get_option(Engine *e, const Sexp *command, Text *reply);
void set_logic(Engine *e, const Sexp *command, Text *reply);
void get_info(Engine *e, const Sexp *command, Text *reply);

/* Appends the set-option commands for those bits. */
void write_produce_options(Text *out, unsigned bits);

/* A numeral of at most 18 digits. */
uint64_t read_count(Engine *e, const Sexp *numeral);
