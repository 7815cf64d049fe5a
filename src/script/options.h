/* The commands that set and get options and facts. Each appends its reply, if it has one. */
#pragma once

#include "script/script.h"

void set_option(Script *s, const Sexp *command, Text *reply);
void get_option(Script *s, const Sexp *command, Text *reply);
void set_logic(Script *s, const Sexp *command, Text *reply);
void get_info(Script *s, const Sexp *command, Text *reply);

/* A numeral of at most 18 digits. */
uint64_t read_count(Script *s, const Sexp *numeral);
