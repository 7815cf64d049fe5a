/* Input as people save it, delivered as UTF-8 with \n line ends and no byte-order mark. */
#pragma once

#include "base/text.h"

/* Returns the number of bytes read, which may be few; 0 at the end; negative after an error. */
typedef long (*ReadFunction)(void *state, char *buffer, size_t size);

typedef enum { CHARSET_UNDECIDED, CHARSET_UTF8, CHARSET_UTF16LE, CHARSET_UTF16BE } Charset;

typedef struct {
  ReadFunction read;
  void *state;
  Text raw, decoded;
  size_t taken; /* from decoded */
  Charset charset;
  bool ended, after_return;
  bool keeps_text; /* for source_line */
} Source;

typedef struct {
  const char *bytes;
  size_t size;
} Memory;

/* A ReadFunction whose state is a Memory. */
long read_memory(void *state, char *buffer, size_t size);

void source_init(Source *source, Pool *pool, ReadFunction read, void *state);

/* Waits only when nothing is at hand. Returns 0 at the end. */
size_t source_take(Source *source, char *buffer, size_t size);

/* The byte that far ahead, or -1 past the end. */
int source_peek(Source *source, size_t offset);

/* How many bytes of white space lie ahead. */
size_t source_blank_ahead(Source *source);

/* Takes all that is left. */
Memory source_rest(Source *source);

/* What has been read of a line, counted from 1. */
Memory source_line(const Source *source, uint32_t line);

/* What has been decoded, and not yet taken. */
static inline const char *bytes_ahead(const Source *source) {
  return source->decoded.at ? source->decoded.at + source->taken : "";
}
