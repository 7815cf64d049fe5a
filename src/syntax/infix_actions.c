/* What the infix grammar does with the forms that it finds. */
#include "syntax/infix.h"

#include "datesat.tab.h"
#include "syntax/clock_hint.h"

#include <string.h>

static bool is_after(Position a, Position b) {
  return a.line > b.line || (a.line == b.line && a.column > b.column);
}

Sexp *infix_apply(Infix *infix, Sexp *function, Sexp *first, Sexp *others) {
  const bool is_prefix = !first || is_after(first->at, function->at);
  Sexp *list = sexp_new(&infix->trees, SEXP_LIST, is_prefix ? function->at : first->at, NULL, 0);
  function->kind = SEXP_OPERATOR;
  return SEXP_FILL(list, function, first, others);
}

/* Inside Date(...) the variable of a range is no undeclared int. */
static void forget_date_parts(Infix *infix, const Sexp *variable, Position colon) {
  size_t kept = infix->date_parts.count;
  while (kept > infix->earlier_date_parts &&
         !is_after(variable->at, infix->date_parts.at[kept - 1]->at))
    kept--;
  for (size_t i = kept; i < infix->date_parts.count; i++) {
    const Sexp *part = infix->date_parts.at[i];
    if (part != variable && !(is_after(part->at, colon) && sexp_is(part, variable->text)))
      infix->date_parts.at[kept++] = part;
  }
  infix->date_parts.count = kept;
}

Sexp *infix_range(Infix *infix, Sexp *word, Sexp *const parts[4], Position colon) {
  if (!is_range_word(word->text))
    fail(infix->cursor.env, word->at, "'%.80s' takes no range; count, sum, forall and exists do",
         word->text);
  forget_date_parts(infix, parts[0], colon);
  word->kind = SEXP_RESERVED;
  return SEXP_FILL(sexp_new(&infix->trees, SEXP_LIST, word->at, NULL, 0), word, parts[0], parts[1],
                   parts[2], parts[3]);
}

void infix_declare(Infix *infix, Sexp *names, const Sexp *sort) {
  Sexp list = {0};
  for (const Sexp *name = SEXP_FILL(&list, names)->first; name; name = name->next) {
    infix->and_is_a_name |= sexp_is(name, "and");
    infix->or_is_a_name |= sexp_is(name, "or");
    infix->not_is_a_name |= sexp_is(name, "not");
    PUSH(infix->cursor.pool, &infix->statements, (Statement){name, sort, .at = name->at});
  }
}

bool has_parameter(const Sexp *heading, const char *name) {
  for (const Sexp *p = heading->first->next; p; p = p->next)
    if (!strcmp(parameter_name(p)->text, name))
      return true;
  return false;
}

void infix_define(Infix *infix, Sexp *name, Sexp *parameters, const Sexp *body) {
  const Sexp *heading = infix_apply(infix, name, NULL, parameters);
  for (const Sexp *p = heading->first->next; p; p = p->next)
    if (is_list(p) ? strcmp(p->first->text, ":") != 0 : p->kind != SEXP_SYMBOL)
      fail(infix->cursor.env, p->at, "before '=' a definition has only names; equality is ==");
  size_t kept = 0;
  for (size_t i = 0; i < infix->date_parts.count; i++) {
    const Sexp *part = infix->date_parts.at[i];
    if (i < infix->earlier_date_parts || !has_parameter(heading, part->text))
      infix->date_parts.at[kept++] = part;
  }
  infix->date_parts.count = kept;
  PUSH(infix->cursor.pool, &infix->statements,
       (Statement){body, .at = name->at, .heading = heading});
}

void infix_constrain(Infix *infix, const Sexp *constraint) {
  const char *start = infix->first.start;
  const char *text = arena_copy(&infix->trees, start, (size_t)(infix->statement_end - start));
  PUSH(infix->cursor.pool, &infix->statements,
       (Statement){constraint, NULL, text, .at = infix->first.at});
}

/* The place of a part in Period(...), or -1 for a word that names none. */
static int period_part(const InfixToken *token) {
  static const char *const WORDS[] = {"year years", "month months", "day days", "week weeks"};
  for (int i = 0; i < (int)COUNT_OF(WORDS) && token->kind == INFIX_NAME; i++)
    if (is_listed(token->value->text, WORDS[i]))
      return i;
  return -1;
}

static const char *period_hint(const Infix *infix, int part, const InfixToken *count) {
  Text hint = scratch_text(infix->cursor.env);
  const char *amount =
      count->kind == INFIX_NUMBER || count->kind == INFIX_NAME ? count->value->text : "n";
  text_format(&hint,
              "; a period has years, months and days in that order: Period(%.40s, %.40s, %s%.40s)",
              part == 0 ? amount : "0", part == 1 ? amount : "0", part == 3 ? "7 * " : "",
              part >= 2 ? amount : "0");
  return text_string(&hint);
}

static const char *hint_for(const Infix *infix, const InfixToken *token) {
  if (infix->earlier.kind == '.' ? token->kind == INFIX_NUMBER
                                 : token->kind == '.' && infix->ahead.kind == INFIX_NUMBER)
    return "; a decimal has digits on both sides, as in 0.5";
  if (token->kind == ':' && infix->earlier.kind == INFIX_NUMBER && clock_size(infix->earlier.start))
    return clock_hint(infix->cursor.env, infix->earlier.start, true);
  if (period_part(token) >= 0 && infix->earlier.kind != ')')
    return period_hint(infix, period_part(token), &infix->earlier);
  if (token->kind == '=' && infix->depth && period_part(&infix->earlier) >= 0)
    return period_hint(infix, period_part(&infix->earlier), &infix->ahead);
  if (token->kind == INFIX_NAME && sexp_is(token->value, "not"))
    return "; the opposite of a list is !(x in (a, b))";
  if (token->kind == '=' && infix->has_sort)
    return "; a declaration has no value, and a named constant has no sort, as in N = 5";
  if (infix->has_if)
    return "; if a then b else c is written ite(a, b, c)";
  if (infix->earlier.kind == INFIX_IN)
    return infix->ahead.kind == INFIX_THROUGH ? "; to test for a range write a <= x && x <= b"
                                              : "; a list has parentheses, as in x.month in (3, 6)";
  const bool chained = token->kind == INFIX_ORDER || token->kind == INFIX_EQUALITY;
  return token->kind == '=' ? "; equality is =="
         : chained          ? "; a comparison has two sides, as in a < b && b < c"
         : infix->has_range ? "; a range is written as in count(d in first..last: test), and a "
                              "list as in x in (3, 6)"
                            : "";
}

void infix_fail_on_syntax(const Infix *infix) {
  const InfixToken *token = &infix->previous;
  Env *env = infix->cursor.env;
  if (token->kind == INFIX_END_OF_STATEMENT && infix->depth)
    fail(env, infix->first.at, "a '(' in this constraint is never closed");
  if (token->kind == INFIX_END_OF_STATEMENT)
    fail(env, token->at, "unexpected end of the statement");
  fail(env, token->at, "unexpected '%.80s'%s", token->value->text, hint_for(infix, token));
}
