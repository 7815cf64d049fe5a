#include "app/json_text.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ESCAPE_SIZE = 6 };

/* A string, a number, or else one byte. The text ends in a NUL. */
static size_t token_size(const char *text) {
  if (*text != '"')
    return *text && strchr("-0123456789", *text) ? strspn(text, "+-.0123456789eE") : 1;
  size_t size = 1;
  while (text[size] && text[size] != '"')
    size += text[size] == '\\' && text[size + 1] ? 2 : 1;
  return size + (text[size] == '"');
}

static bool is_number(const char *token, size_t size) {
  const char *digits = token + (*token == '-');
  char *end = NULL;
  if (*digits < '0' || *digits > '9')
    return false;
  (void)strtod(token, &end);
  return end == token + size && end[-1] != '.' &&
         (*digits != '0' || digits[1] < '0' || digits[1] > '9');
}

/* 1 for the first half of a pair, 2 for the second, else 0. */
static int surrogate_half(const char *escape) {
  if (escape[0] != '\\' || escape[1] != 'u' || (escape[2] | ' ') != 'd' ||
      strspn(escape + 3, "0123456789abcdefABCDEF") < 3)
    return 0;
  return strchr("89abAB", escape[3]) ? 1 : escape[3] > '9' ? 2 : 0;
}

static void write_string(FILE *out, const char *token, size_t size) {
  for (const char *c = token; c < token + size;) {
    const bool is_pair = surrogate_half(c) == 1 && surrogate_half(c + ESCAPE_SIZE) == 2;
    const size_t length = is_pair              ? 2 * ESCAPE_SIZE
                          : surrogate_half(c)  ? ESCAPE_SIZE
                          : *c == '\\' && c[1] ? 2
                                               : 1;
    (void)fwrite(length == ESCAPE_SIZE ? "\\ufffd" : c, 1, length, out);
    c += length;
  }
}

static void write_quoted(FILE *out, const char *token, size_t size) {
  (void)fputc('"', out);
  for (size_t i = 0; i < size; i++)
    (void)fprintf(out, token[i] == '"' || token[i] == '\\' ? "\\%c" : "%c", token[i]);
  (void)fputc('"', out);
}

static char *closed(FILE *out, char **text) {
  const bool has_failed = ferror(out);
  if (!fclose(out) && !has_failed)
    return *text;
  free(*text);
  return NULL;
}

static void write_value(FILE *out, const char *token, size_t size) {
  const double number = is_number(token, size) ? strtod(token, NULL) : 0;
  if (*token == '"')
    write_string(out, token, size);
  else if (number > 1e15 || number < -1e15)
    (void)fprintf(out, "%.17e", number > 1e308 ? 1e308 : number < -1e308 ? -1e308 : number);
  else
    (void)fwrite(*token ? token : "?", 1, size, out);
}

char *mended_request(const char *line, size_t size, const char **first_id, size_t *id_size) {
  char *text = NULL;
  size_t text_size = 0;
  FILE *out = open_memstream(&text, &text_size);
  const char *key = "";
  bool is_value = false;
  const int message_depth = line[strspn(line, " \t\r")] == '[' ? 2 : 1;
  int depth = 0;
  for (const char *token = line; out && token < line + size;) {
    const size_t length = token_size(token);
    const bool is_own_id = depth == message_depth && !strncmp(key, "\"id\"", 4);
    const bool is_id = is_value && (*token == '"' || is_number(token, length)) &&
                       (is_own_id || !strncmp(key, "\"requestId\"", 11));
    if (is_id && is_own_id && !*first_id) {
      *first_id = token;
      *id_size = length;
    }
    (is_id ? write_quoted : write_value)(out, token, length);
    depth += (*token == '{' || *token == '[') - (*token == '}' || *token == ']');
    is_value = *token == ':' || (is_value && strchr(" \t\r", *token));
    key = *token == '"' ? token : key;
    token += length;
  }
  return out ? closed(out, &text) : NULL;
}

char *with_safe_integers(const char *text) {
  static const char LARGEST[] = "9007199254740991";
  char *safe = NULL;
  size_t safe_size = 0;
  FILE *out = open_memstream(&safe, &safe_size);
  for (size_t size = 0; out && *text; text += size) {
    size = token_size(text);
    const char *digits = text + (*text == '-');
    const size_t count = strspn(digits, "0123456789");
    const bool is_unsafe = digits + count == text + size &&
                           (count > strlen(LARGEST) ||
                            (count == strlen(LARGEST) && strncmp(digits, LARGEST, count) > 0));
    (void)fprintf(out, is_unsafe ? "\"%.*s\"" : "%.*s", (int)size, text);
  }
  return out ? closed(out, &safe) : NULL;
}
