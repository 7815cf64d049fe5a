#include "app/mcp.h"

#include "app/process.h"
#include "app/solve_tool.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
  PARSE_ERROR = -32700,
  INVALID_REQUEST = -32600,
  METHOD_NOT_FOUND = -32601,
  INVALID_PARAMS = -32602,
  INTERNAL_ERROR = -32603,
};

static json_t *error_reply(json_t *id, int code, const char *message) {
  return json_pack("{s:s, s:O?, s:{s:i, s:s}}", "jsonrpc", "2.0", "id", id, "error", "code", code,
                   "message", message);
}

static json_t *initialize(const json_t *params) {
  static const char *const versions[] = {"2025-11-25", "2025-06-18", "2025-03-26", "2024-11-05"};
  const char *wanted = json_string_value(json_object_get(params, "protocolVersion"));
  const char *version = versions[0];
  for (size_t i = 0; wanted && i < sizeof versions / sizeof versions[0]; i++)
    version = strcmp(wanted, versions[i]) ? version : versions[i];
  return json_pack("{s:s, s:{s:{}}, s:{s:s, s:s}}", "protocolVersion", version, "capabilities",
                   "tools", "serverInfo", "name", "datesat-smt", "version", datesat_version());
}

/* NULL for a message that takes no reply. */
static json_t *reply_to(const Arguments *arguments, const json_t *message) {
  json_t *id = json_object_get(message, "id");
  const json_t *params = json_object_get(message, "params");
  const char *method = json_string_value(json_object_get(message, "method"));
  if (!method && (json_object_get(message, "result") || json_object_get(message, "error")))
    return NULL;
  if (!method)
    return error_reply(id, INVALID_REQUEST, "a request is an object with a method");
  if (!id)
    return NULL;
  json_t *result = NULL;
  const char *tool = json_string_value(json_object_get(params, "name"));
  if (!strcmp(method, "initialize"))
    result = initialize(params);
  else if (!strcmp(method, "ping"))
    result = json_object();
  else if (!strcmp(method, "tools/list"))
    result = json_pack("{s:[o]}", "tools", describe_solve_tool());
  else if (strcmp(method, "tools/call") != 0)
    return error_reply(id, METHOD_NOT_FOUND, "unknown method");
  else if (!tool || strcmp(tool, "solve") != 0)
    return error_reply(id, INVALID_PARAMS, "unknown tool; the only tool is solve");
  else
    result = call_solve_tool(arguments, json_object_get(params, "arguments"));
  if (!result)
    return error_reply(id, INTERNAL_ERROR, "out of memory");
  return json_pack("{s:s, s:O, s:o}", "jsonrpc", "2.0", "id", id, "result", result);
}

static json_t *reply_to_line(const Arguments *arguments, const char *line, size_t size) {
  json_t *message = json_loadb(line, size, JSON_DECODE_ANY | JSON_ALLOW_NUL, NULL);
  if (!message)
    return error_reply(NULL, PARSE_ERROR, "the line is not JSON");
  json_t *reply = json_array_size(message) ? json_array() : reply_to(arguments, message);
  for (size_t i = 0; i < json_array_size(message); i++)
    json_array_append_new(reply, reply_to(arguments, json_array_get(message, i)));
  json_decref(message);
  if (!json_is_array(reply) || json_array_size(reply))
    return reply;
  json_decref(reply);
  return NULL;
}

int serve_mcp(const Arguments *arguments) {
  char *line = NULL;
  size_t capacity = 0;
  bool failed = false;
  for (ssize_t size = 0; !failed && (size = getline(&line, &capacity, stdin)) >= 0;) {
    const size_t mark = strncmp(line, "\xEF\xBB\xBF", 3) ? 0 : 3;
    if (mark + strspn(line + mark, " \t\r\n") == (size_t)size)
      continue;
    json_t *reply = reply_to_line(arguments, line + mark, (size_t)size - mark);
    char *text = reply ? json_dumps(reply, JSON_COMPACT) : NULL;
    failed = reply && (!text || write_all(STDOUT_FILENO, text, strlen(text)) ||
                       write_all(STDOUT_FILENO, "\n", 1));
    free(text);
    json_decref(reply);
  }
  free(line);
  return failed || !feof(stdin) ? EXIT_INPUT : EXIT_SUCCESS;
}
