#include "syntax/scanning.h"

void cursor_advance(Cursor *cursor, const char *text, size_t size) {
  cursor->token = cursor->next;
  for (size_t i = 0; i < size; i++)
    if (text[i] == '\n')
      cursor->next = (Position){cursor->next.line + 1, 1};
    else
      cursor->next.column += (text[i] & 0xC0) != 0x80;
}

static uint32_t code_point(const char *bytes, size_t length) {
  uint32_t code = (uint8_t)bytes[0] & (length == 1 ? 0x7FU : 0x7FU >> length);
  for (size_t i = 1; i < length; i++)
    code = code << 6 | ((uint8_t)bytes[i] & 0x3F);
  return code;
}

const char *describe_character(Env *env, const char *bytes, size_t size) {
  static const struct {
    uint32_t first, last;
    const char *name, *advice;
  } known[] = {
      {0x0000, 0x0000, "a NUL byte", "; is this a binary file, or UTF-16 with no byte-order mark?"},
      {0x0001, 0x001F, "a control character", ""},
      {0x007F, 0x009F, "a control character", ""},
      {0x00A0, 0x00A0, "a no-break space", "; use a plain space"},
      {0x2000, 0x200F, "a typographic or invisible space", "; use a plain space"},
      {0x2010, 0x2015, "a typographic dash", "; use -"},
      {0x2018, 0x201F, "a curly quote", "; use a straight \""},
      {0x2212, 0x2212, "a typographic minus", "; use -"},
      {0xFFFD, 0xFFFD, "a damaged character", ""},
  };
  Text text = {.pool = &env->scratch};
  const size_t length = utf8_length(bytes, size);
  if (!length) {
    text_format(&text, "the byte 0x%02X, which is not UTF-8", (uint8_t)bytes[0]);
    return text_string(&text);
  }
  const uint32_t code = code_point(bytes, length);
  for (size_t i = 0; i < COUNT_OF(known); i++)
    if (code >= known[i].first && code <= known[i].last)
      text_format(&text, "%s (U+%04X)%s", known[i].name, code, known[i].advice);
  if (!text.count)
    text_format(&text, "the character '%.*s' (U+%04X)", (int)length, bytes, code);
  return text_string(&text);
}

void fail_on_character(const Cursor *cursor, const char *bytes, size_t size) {
  fail(cursor->env, cursor->token, "cannot read %s", describe_character(cursor->env, bytes, size));
}
