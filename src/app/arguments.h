/* The command line. */
#pragma once

#include "datesat.h"

enum { EXIT_INPUT = 1, EXIT_USAGE = 2 };

typedef struct {
  const char *name, *value;
} Setting;

typedef struct {
  Setting *settings; /* for datesat_set_option, in order */
  size_t setting_count;
  char **files;
  size_t file_count;
  bool dump, mcp, has_solver;
  bool is_named_z3;
  bool has_z3_flags;  /* or its parameters */
  const char *listed; /* the name after the last --all; or NULL */
  const char *plot;   /* the file for its plot; or NULL */
} Arguments;

/* Exits after --help, --version or a mistake. The result lives as long as the program. */
Arguments parse_arguments(int argc, char **argv);

/* False, with the cause in datesat_error, when a value is wrong. */
bool apply_settings(datesat *context, const Arguments *arguments);

_Noreturn void exit_on_usage(const char *message);
