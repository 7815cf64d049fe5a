/* The reply to each message of the Model Context Protocol, in all the revisions that it speaks. */
#pragma once

#include "app/solve_tool.h"

enum {
  PARSE_ERROR = -32700,
  INVALID_REQUEST = -32600,
  METHOD_NOT_FOUND = -32601,
  INVALID_PARAMS = -32602,
  INTERNAL_ERROR = -32603,
  UNSUPPORTED_VERSION = -32022,
};

/* These give a reply without its id and version; NULL for a message that takes none. */
json_t *error_reply(int code, const char *message);
json_t *reply_to(const Arguments *arguments, const json_t *message, Watch watch);

bool has_method(const json_t *message, const char *method);
