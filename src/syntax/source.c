#include "syntax/source.h"

#include <string.h>

enum { READ_SIZE = 1 << 16, REPLACEMENT_CHARACTER = 0xFFFD };

long read_memory(void *state, char *buffer, size_t size) {
  Memory *memory = state;
  size = size < memory->size ? size : memory->size;
  if (!size)
    return 0;
  memcpy(buffer, memory->bytes, size);
  *memory = (Memory){memory->bytes + size, memory->size - size};
  return (long)size;
}

void source_init(Source *source, Pool *pool, ReadFunction read, void *state) {
  *source = (Source){.read = read, .state = state, .raw.pool = pool, .decoded.pool = pool};
}

/* Returns the size of the mark. Leaves the charset undecided while a mark may still be arriving. */
static size_t read_mark(Source *source) {
  static const char *const marks[] = {[CHARSET_UTF8] = "\xEF\xBB\xBF",
                                      [CHARSET_UTF16LE] = "\xFF\xFE",
                                      [CHARSET_UTF16BE] = "\xFE\xFF"};
  for (Charset charset = CHARSET_UTF8; charset < COUNT_OF(marks); charset++) {
    const size_t size = strlen(marks[charset]);
    const bool whole = source->raw.count >= size;
    if (memcmp(source->raw.at, marks[charset], whole ? size : source->raw.count) != 0)
      continue;
    if (whole)
      source->charset = charset;
    if (whole || !source->ended)
      return whole ? size : 0;
  }
  source->charset = CHARSET_UTF8;
  return 0;
}

static void append_code_point(Text *text, uint32_t code) {
  static const uint8_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
  const int trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  text_char(text, (char)(leads[trailing] | code >> (6 * trailing)));
  for (int i = trailing - 1; i >= 0; i--)
    text_char(text, (char)(0x80 | (code >> (6 * i) & 0x3F)));
}

static uint32_t unit_at(const Source *source, size_t offset) {
  const uint8_t *b = (const uint8_t *)source->raw.at + offset;
  return (uint32_t)(source->charset == CHARSET_UTF16LE ? b[0] | b[1] << 8 : b[1] | b[0] << 8);
}

/* Returns where it stopped, which is before a character that has not arrived whole. */
static size_t decode_utf16(Source *source, size_t at) {
  for (; at + 2 <= source->raw.count; at += 2) {
    uint32_t code = unit_at(source, at);
    if ((code & 0xFC00) == 0xD800 && at + 4 > source->raw.count)
      break;
    if ((code & 0xFC00) == 0xD800 && (unit_at(source, at + 2) & 0xFC00) == 0xDC00) {
      at += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(source, at) & 0x3FF));
    } else if ((code & 0xF800) == 0xD800) {
      code = REPLACEMENT_CHARACTER;
    }
    append_code_point(&source->decoded, code);
  }
  if (source->ended && at < source->raw.count)
    append_code_point(&source->decoded, REPLACEMENT_CHARACTER);
  return at;
}

/* A lone \r ends a line too; otherwise a comment would swallow the rest of such a file. */
static void unify_line_ends(Source *source, size_t from) {
  Text *text = &source->decoded;
  if (!source->after_return &&
      (from == text->count || !memchr(text->at + from, '\r', text->count - from)))
    return;
  size_t kept = from;
  for (size_t i = from; i < text->count; i++) {
    const char c = text->at[i];
    if (c != '\n' || !source->after_return)
      text->at[kept++] = (char)(c == '\r' ? '\n' : c);
    source->after_return = c == '\r';
  }
  text->count = kept;
}

static void refill(Source *source) {
  Text *raw = &source->raw;
  if (source->taken == source->decoded.count && !source->keeps_text)
    source->taken = source->decoded.count = 0;
  RESERVE(raw->pool, raw, raw->count + READ_SIZE);
  const long size = source->read(source->state, raw->at + raw->count, READ_SIZE);
  if (size < 0)
    fail_as(raw->pool->env, FAILURE_FATAL, "cannot read the input");
  source->ended = !size;
  raw->count += (size_t)size;
  size_t used = source->charset == CHARSET_UNDECIDED ? read_mark(source) : 0;
  const size_t from = source->decoded.count;
  if (source->charset == CHARSET_UTF8) {
    text_append(&source->decoded, raw->at + used, raw->count - used);
    used = raw->count;
  } else if (source->charset != CHARSET_UNDECIDED) {
    used = decode_utf16(source, used);
  }
  raw->count -= used;
  memmove(raw->at, raw->at + used, raw->count);
  unify_line_ends(source, from);
}

int source_peek(Source *source, size_t offset) {
  while (source->taken + offset >= source->decoded.count) {
    if (source->ended)
      return -1;
    refill(source);
  }
  return (unsigned char)source->decoded.at[source->taken + offset];
}

size_t source_take(Source *source, char *buffer, size_t size) {
  if (source_peek(source, 0) < 0)
    return 0;
  Memory ready = {bytes_ahead(source), source->decoded.count - source->taken};
  size = (size_t)read_memory(&ready, buffer, size);
  source->taken += size;
  return size;
}

size_t source_blank_ahead(Source *source) {
  for (size_t offset = 0;; offset++) {
    const int c = source_peek(source, offset);
    if (c == 0xC2 && source_peek(source, offset + 1) == 0xA0)
      offset++;
    else if (c != ' ' && (c < '\t' || c > '\r'))
      return offset;
  }
}

Memory source_rest(Source *source) {
  while (!source->ended)
    refill(source);
  const Memory rest = {text_string(&source->decoded) + source->taken,
                       source->decoded.count - source->taken};
  source->taken = source->decoded.count;
  return rest;
}

Memory source_line(const Source *source, uint32_t line) {
  const Text *text = &source->decoded;
  if (!source->keeps_text || !text->count)
    return (Memory){"", 0};
  size_t start = 0;
  for (; line > 1 && start < text->count; start++)
    line -= text->at[start] == '\n';
  const char *end = memchr(text->at + start, '\n', text->count - start);
  return (Memory){text->at + start, end ? (size_t)(end - text->at) - start : text->count - start};
}
