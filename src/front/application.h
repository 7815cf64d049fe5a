/* An identifier with its arguments, and the checks that every sort rule makes on them. */
#pragma once

#include "front/scope.h"

typedef struct {
  Front *front;
  const Sexp *syntax; /* the whole term */
  const Sexp *name;   /* its identifier */
  Sort wanted;        /* from (as name sort), else NULL */
  Term *args;         /* rules may replace them with their coercions */
  size_t count;
} Application;

const char *name_of(const Application *a);
const Sexp *argument_syntax(const Application *a, size_t index);
void expect_count(const Application *a, size_t count);
void expect_at_least(const Application *a, size_t count);
void expect_sort(Application *a, size_t index, Sort sort);

/* Reads 5, -5 or (- 5); false for anything else. */
bool is_signed_literal(const Sexp *syntax);
bool is_negative_numeral(const char *text);
Term read_numeral(Terms *t, const char *digits);
