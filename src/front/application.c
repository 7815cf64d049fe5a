#include "front/application.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *name_of(const Application *a) {
  return is_list(a->name) ? sexp_text(a->front->env, a->name) : a->name->text;
}

const Sexp *argument_syntax(const Application *a, size_t index) {
  return sexp_at(a->syntax, index + 1);
}

static void fail_on_count(const Application *a, const char *bound, size_t count) {
  fail(a->front->env, a->syntax->at, "'%.80s' takes %s%zu argument%s, not %zu", name_of(a), bound,
       count, count == 1 ? "" : "s", a->count);
}

void expect_count(const Application *a, size_t count) {
  if (a->count != count)
    fail_on_count(a, "", count);
}

void expect_at_least(const Application *a, size_t count) {
  if (a->count < count)
    fail_on_count(a, "at least ", count);
}

void expect_sort(Application *a, size_t index, Sort sort) {
  Term coerced = coerce(a->front, a->args[index], sort);
  if (!coerced) {
    char what[128];
    (void)snprintf(what, sizeof what, "argument %zu of '%.80s'", index + 1, name_of(a));
    require_sort(a->front, a->args[index], sort, argument_syntax(a, index)->at, what);
  }
  a->args[index] = coerced;
}

bool is_negative_numeral(const char *text) {
  return text[0] == '-' && text[1] && !text[1 + strspn(text + 1, "0123456789")];
}

bool is_signed_literal(const Sexp *syntax) {
  if (!is_list(syntax))
    return syntax->kind == SEXP_NUMERAL ||
           (syntax->kind == SEXP_SYMBOL && is_negative_numeral(syntax->text));
  return syntax->count == 2 && !is_list(syntax->first) && !strcmp(syntax->first->text, "-") &&
         syntax->first->next->kind == SEXP_NUMERAL;
}

Term read_numeral(Terms *t, const char *digits) {
  if (strnlen(digits, 18) < 18)
    return term_int(t, strtoll(digits, NULL, 10));
  mpz_set_str(t->scratch[0], digits, 10);
  return term_numeral(t, t->scratch[0]);
}
