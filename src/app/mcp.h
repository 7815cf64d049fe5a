/* The Model Context Protocol on standard input and output: JSON-RPC, one message a line. */
#pragma once

#include "app/arguments.h"

/* Serves until the input ends, and returns the exit status. The command line's settings are the
 * defaults of each call. */
int serve_mcp(const Arguments *arguments);
