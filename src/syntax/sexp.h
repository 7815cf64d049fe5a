/* Syntax trees. SMT-LIB, solver replies and the infix language all parse to these. */
#pragma once

#include "base/arena.h"
#include "base/text.h"

typedef enum {
  SEXP_LIST,
  SEXP_SYMBOL,
  SEXP_RESERVED, /* let, as, _ and the like, and the names of commands */
  SEXP_KEYWORD,
  SEXP_NUMERAL,
  SEXP_DECIMAL,
  SEXP_BITS,
  SEXP_STRING,   /* without its quotes and escapes */
  SEXP_OPERATOR, /* infix: an operator or function, whatever the variables are called */
} SexpKind;

typedef struct Sexp {
  union {
    const char *text;
    struct Sexp *first;
  };
  struct Sexp *next;
  Position at;
  uint32_t count; /* of a list */
  uint8_t kind;
  bool barred; /* a symbol written |so| */
} Sexp;

Sexp *sexp_new(Arena *arena, SexpKind kind, Position at, const char *text, size_t size);

/* The grammars collect items newest first; NULL is the empty chain. */
Sexp *sexp_after(Sexp *chain, Sexp *item);

/* Fills an empty list with the items of the chains. */
Sexp *sexp_fill(Sexp *list, Sexp *const *chains, size_t count);

#define SEXP_FILL(list, ...)                                                                       \
  sexp_fill(list, (Sexp *[]){__VA_ARGS__}, sizeof((Sexp *[]){__VA_ARGS__}) / sizeof(Sexp *))

static inline bool is_list(const Sexp *sexp) { return sexp && sexp->kind == SEXP_LIST; }

/* NULL past the end, and for what is no list. */
const Sexp *sexp_at(const Sexp *list, size_t index);

/* Whether it is that symbol, reserved word or keyword. */
bool sexp_is(const Sexp *sexp, const char *word);

/* Whether it is a list that starts with that word. */
bool sexp_starts(const Sexp *sexp, const char *word);

/* On one line, but for line ends inside strings and symbols. */
void sexp_write(Text *out, const Sexp *sexp);

/* The same, in scratch memory. */
const char *sexp_text(Env *env, const Sexp *sexp);
