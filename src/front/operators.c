/* What the names and signs of the DateSAT language stand for. */
#include "front/apply.h"

#include "term/theory.h"

#include <string.h>
#include <strings.h>

static const struct {
  const char *spellings;
  Op op;
} OPERATORS[] = {
    {"-> => implies", OP_IMPLIES},
    {"|| or", OP_OR},
    {"&& and", OP_AND},
    {"! not", OP_NOT},
    {"xor", OP_XOR},
    {"==", OP_EQ},
    {"!= distinct", OP_DISTINCT},
    {"<", OP_LT},
    {"<=", OP_LE},
    {">", OP_GT},
    {">=", OP_GE},
    {"+", OP_ADD},
    {"-", OP_SUB},
    {"*", OP_MUL},
    {"% mod", OP_MOD},
    {"div", OP_DIV},
    {"abs", OP_ABS},
    {"ite", OP_ITE},
};

/* A symbol of the theory goes by its name without the prefix: date.month_end is month_end. */
static Op find_function(const Application *a) {
  const char *name = a->name->text;
  const bool from_text = a->count == 1 && argument_syntax(a, 0)->kind == SEXP_STRING;
  if (!strcmp(name, "Date"))
    return from_text ? OP_DATE_ISO : OP_DATE_MK;
  if (!strcmp(name, "Period"))
    return from_text ? OP_PERIOD_ISO : OP_PERIOD_MK;
  for (size_t i = 0; i < COUNT_OF(OPERATORS); i++)
    if (is_listed(name, OPERATORS[i].spellings))
      return OPERATORS[i].op;
  Guess guess = {.word = name};
  guess_consider(&guess, "Date");
  guess_consider(&guess, "Period");
  for (Op op = OP_DATE_MK; is_theory_op(op); op++) {
    const char *known = strchr(symbol_of(op)->name, '.') + 1;
    if (!strcmp(name, known))
      return op;
    guess_consider(&guess, known);
  }
  fail(a->front->env, a->name->at, "unknown function or field '%.80s'%s", name,
       guess_hint(a->front->env, &guess));
}

static Term undeclared_name(const Application *a) {
  const char *name = a->name->text;
  if (!strcasecmp(name, "true") || !strcasecmp(name, "false"))
    return term_bool(a->front->terms, !strcasecmp(name, "true"));
  Guess guess = {.word = name};
  guess_in_scope(a->front, &guess, NAME_FUNCTION);
  fail(a->front->env, a->name->at, "'%.80s' is not declared%s", name,
       guess_hint(a->front->env, &guess));
}

Term apply_infix(Application *a) {
  if (a->name->kind == SEXP_SYMBOL)
    return undeclared_name(a);
  const Op op = find_function(a);
  for (size_t i = 0; i < a->count && op != OP_DATE_ISO && op != OP_PERIOD_ISO; i++)
    if (a->args[i]->sort == a->front->terms->string_sort)
      fail(a->front->env, argument_syntax(a, i)->at,
           "a string stands only in Date(\"2024-02-29\") or Period(\"P1M\")");
  return is_theory_op(op) ? apply_theory(a, op) : apply_standard(a, op);
}
