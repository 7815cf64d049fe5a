/* The MCP tool `solve`. Both functions return NULL when memory is short. */
#pragma once

#include "app/arguments.h"

#include <jansson.h>

json_t *describe_solve_tool(void);

/* Is told the context of a call, and NULL before that goes. */
typedef struct {
  void (*note)(void *watcher, datesat *context);
  void *watcher;
} Watch;

/* A call has a context of its own, with no writer, so its input can reach no file. */
json_t *call_solve_tool(const Arguments *defaults, const json_t *arguments, Watch watch);
