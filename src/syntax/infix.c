#include "syntax/infix.h"

#include "datesat.tab.h"

#include <string.h>

void infix_init(Infix *infix, Env *env) {
  *infix =
      (Infix){.cursor = {env, &env->scratch, .trees = &infix->trees}, .trees.pool = &env->scratch};
}

static void scan_ahead(Infix *infix) {
  InfixToken *token = &infix->ahead;
  const uint32_t line = infix->cursor.next.line;
  *token = (InfixToken){0};
  token->kind = infix_scan(token, infix->scanner);
  token->at = token->kind ? infix->cursor.token : infix->cursor.next;
  token->starts_line = token->at.line != line;
}

static void read_statements(Infix *infix, Memory text, uint32_t line) {
  infix->input = text;
  infix->offset = text.bytes;
  infix->cursor.next = (Position){line, 1};
  infix->depth = infix->date_depth = 0;
  infix->previous = (InfixToken){.kind = INFIX_END_OF_STATEMENT};
  infix_start(infix);
  scan_ahead(infix);
  infix_parse(infix);
  infix_stop(infix);
}

void infix_read_text(Infix *infix, Memory text) {
  infix->one_statement = false;
  read_statements(infix, text, 1);
}

void infix_read_string(Infix *infix, const char *string, uint32_t line) {
  const size_t before = infix->statements.count;
  infix->one_statement = true;
  read_statements(infix, (Memory){string, strlen(string)}, line);
  if (infix->statements.count == before)
    fail(infix->cursor.env, (Position){line, 1}, "this string is empty");
}

static bool ends_operand(int kind) {
  return kind == INFIX_NAME || kind == INFIX_NUMBER || kind == INFIX_STRING || kind == ')';
}

static bool is_word(const InfixToken *token, const char *word) {
  return token->kind == INFIX_NAME && !strcmp(token->value->text, word);
}

/* Whether a token at the start of a line carries on the complete constraint before it. */
static bool carries_on(const Infix *infix, const InfixToken *token) {
  const char after = token->end[strspn(token->end, " \t")];
  const bool is_declared_here = after == ':' || after == ',';
  if (is_word(token, "and"))
    return !infix->and_is_a_name && !is_declared_here;
  if (is_word(token, "or"))
    return !infix->or_is_a_name && !is_declared_here;
  if (token->kind == '-')
    return token->at.column > 1;
  return !ends_operand(token->kind) && token->kind != '(' && token->kind != INFIX_NOT;
}

static bool ends_statement(const Infix *infix) {
  if (!infix->ahead.kind)
    return infix->previous.kind != INFIX_END_OF_STATEMENT;
  return infix->ahead.starts_line && !infix->depth && ends_operand(infix->previous.kind) &&
         !carries_on(infix, &infix->ahead);
}

/* The words and, or and not are operators only where a variable cannot be meant. */
static int kind_in_context(const Infix *infix, const InfixToken *token) {
  if (ends_operand(infix->previous.kind))
    return is_word(token, "and") ? INFIX_AND : is_word(token, "or") ? INFIX_OR : token->kind;
  const bool is_declared_here = infix->ahead.kind == ':' || infix->ahead.kind == ',';
  return is_word(token, "not") && !infix->not_is_a_name && !is_declared_here ? INFIX_NOT
                                                                             : token->kind;
}

static void track_brackets(Infix *infix, const InfixToken *token) {
  if (token->kind == '(') {
    infix->depth++;
    if (!infix->date_depth && is_word(&infix->previous, "Date"))
      infix->date_depth = infix->depth;
  } else if (token->kind == ')' && infix->depth) {
    if (infix->depth-- == infix->date_depth)
      infix->date_depth = 0;
  } else if (token->kind == INFIX_NAME && infix->date_depth && infix->previous.kind != '.' &&
             infix->ahead.kind != '.' && infix->ahead.kind != '(') {
    PUSH(infix->cursor.pool, &infix->date_parts, token->value);
  }
}

int infix_lex(Sexp **value, Infix *infix) {
  if (ends_statement(infix)) {
    const InfixToken *last = &infix->previous;
    const Position after = {last->at.line, last->at.column + (uint32_t)(last->end - last->start)};
    infix->statement_end = last->end;
    infix->previous = (InfixToken){.kind = INFIX_END_OF_STATEMENT, .at = after};
    return INFIX_END_OF_STATEMENT;
  }
  InfixToken token = infix->ahead;
  if (!token.kind)
    return 0;
  scan_ahead(infix);
  token.kind = kind_in_context(infix, &token);
  track_brackets(infix, &token);
  if (infix->previous.kind == INFIX_END_OF_STATEMENT)
    infix->first = token;
  infix->previous = token;
  *value = token.value;
  return token.kind;
}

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
