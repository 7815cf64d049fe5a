/* What the infix grammar does with the forms that it finds. */
#include "syntax/infix.h"

#include "datesat.tab.h"

#include <string.h>

Sexp *infix_apply(Infix *infix, Sexp *function, Sexp *first, Sexp *others) {
  const bool is_prefix =
      !first || first->at.line > function->at.line ||
      (first->at.line == function->at.line && first->at.column > function->at.column);
  Sexp *list = sexp_new(&infix->trees, SEXP_LIST, is_prefix ? function->at : first->at, NULL, 0);
  function->kind = SEXP_OPERATOR;
  return SEXP_FILL(list, function, first, others);
}

void infix_declare(Infix *infix, Sexp *names, const Sexp *sort) {
  Sexp list = {0};
  for (const Sexp *name = SEXP_FILL(&list, names)->first; name; name = name->next) {
    infix->and_is_a_name |= sexp_is(name, "and");
    infix->or_is_a_name |= sexp_is(name, "or");
    infix->not_is_a_name |= sexp_is(name, "not");
    PUSH(infix->cursor.pool, &infix->statements, (Statement){name, sort, NULL, name->at});
  }
}

void infix_constrain(Infix *infix, const Sexp *constraint) {
  const char *start = infix->first.start;
  const char *text = arena_copy(&infix->trees, start, (size_t)(infix->statement_end - start));
  PUSH(infix->cursor.pool, &infix->statements,
       (Statement){constraint, NULL, text, infix->first.at});
}

void infix_fail_on_syntax(const Infix *infix) {
  const InfixToken *token = &infix->previous;
  Env *env = infix->cursor.env;
  if (token->kind == INFIX_END_OF_STATEMENT && infix->depth)
    fail(env, infix->first.at, "a '(' in this constraint is never closed");
  if (token->kind == INFIX_END_OF_STATEMENT)
    fail(env, token->at, "unexpected end of the statement");
  const bool chained = token->kind == INFIX_ORDER || token->kind == INFIX_EQUALITY;
  fail(env, token->at, "unexpected '%.80s'%s", token->value->text,
       chained ? "; a comparison has two sides, as in a < b && b < c" : "");
}
