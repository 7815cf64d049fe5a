/* What the two scanners and their grammars share. */
#pragma once

#include "syntax/sexp.h"

typedef struct {
  Env *env;
  Pool *pool;   /* for flex's buffers */
  Arena *trees; /* for the syntax trees */
  Position token, next;
} Cursor;

/* Moves over a token. */
void cursor_advance(Cursor *cursor, const char *text, size_t size);

/* Names the character that the bytes start with, in scratch memory: "a curly quote (U+201C)". */
const char *describe_character(Env *env, const char *bytes, size_t size);

_Noreturn void fail_on_character(const Cursor *cursor, const char *bytes, size_t size);

/* flex and bison take their memory from the pools, so a failure may unwind through them. bison's
 * own limit of 10,000 entries would reject generated scripts. */
#define YYMAXDEPTH 2000000000
#define YY_READ_BUF_SIZE (1 << 24)
