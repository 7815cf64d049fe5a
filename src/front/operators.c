/* What the names and signs of the DateSAT language stand for. */
#include "front/apply.h"

#include "front/business.h"
#include "front/numbers.h"
#include "front/remedies.h"
#include "front/times.h"
#include "syntax/clock_hint.h"
#include "syntax/infix.h"
#include "term/theory.h"
#include "term/times.h"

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
    {"/", OP_REAL_DIV},
    {"% mod", OP_MOD},
    {"div", OP_DIV},
    {"abs", OP_ABS},
    {"ite", OP_ITE},
};

/* A symbol of the theory goes by its name without the prefix: date.month_end is month_end. OP_COUNT
 * for any other name. */
static Op find_function(const char *name, bool from_text, Guess *guess) {
  if (!strcmp(name, "Date"))
    return from_text ? OP_DATE_ISO : OP_DATE_MK;
  if (!strcmp(name, "Period"))
    return from_text ? OP_PERIOD_ISO : OP_PERIOD_MK;
  for (size_t i = 0; i < COUNT_OF(OPERATORS); i++)
    if (is_listed(name, OPERATORS[i].spellings))
      return OPERATORS[i].op;
  guess_consider(guess, "Date");
  guess_consider(guess, "Period");
  guess_consider(guess, "Instant");
  guess_consider(guess, "DateTime");
  guess_consider(guess, "Duration");
  guess_consider(guess, "Zone");
  guess_consider(guess, "floor");
  guess_consider(guess, "ceil");
  for (Op op = OP_DATE_MK; is_theory_op(op) && symbol_of(op)->name; op++) {
    const char *known = strchr(symbol_of(op)->name, '.') + 1;
    if (!strcmp(name, known))
      return op;
    guess_consider(guess, known);
  }
  return OP_COUNT;
}

bool is_infix_builtin(const char *name) {
  return is_business_function(name) || is_listed(name, "floor ceil") ||
         find_function(name, false, &(Guess){.word = name}) != OP_COUNT;
}

bool infix_builtin_takes(const char *name, size_t count) {
  const Op op = find_function(name, false, &(Guess){.word = name});
  if (op == OP_COUNT || op == OP_ABS)
    return count == 1 && is_listed(name, "floor ceil abs");
  if (!is_theory_op(op))
    return count > 1;
  const size_t arity = strlen(symbol_of(op)->signature) - 2;
  return symbol_of(op)->arity == FIXED_ARITY ? count == arity : count >= arity;
}

static bool has_calendar(const Application *a) { return a->count + 2 == a->syntax->count; }

static bool fits_definition(const Application *a, const Decl *defined) {
  bool fits = a->count == defined->arity;
  for (size_t i = 0; i < a->count && fits; i++)
    fits = coerce(a->front, a->args[i], defined->parameters[i]);
  return fits;
}

/* No definition takes a calendar. And p.months is still a field beside a months(a, b). */
const Decl *called_definition(const Application *a) {
  const Decl *defined = find_declared(a->front, a->name->text, NAME_FUNCTION);
  if (!defined || !defined->arity || has_calendar(a))
    return NULL;
  const bool is_field = follows_argument(a->syntax) && !fits_definition(a, defined) &&
                        (infix_builtin_takes(a->name->text, a->count) ||
                         (has_time_argument(a) && infix_time_symbol(a, true) != OP_COUNT));
  return is_field ? NULL : defined;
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

static Term membership(Application *a) {
  Terms *t = a->front->terms;
  expect_at_least(a, 2);
  expect_one_sort(a);
  const size_t base = t->operands.count;
  for (size_t i = 1; i < a->count; i++)
    push_operand(t, term_apply(t, OP_EQ, t->bool_sort, NULL, ARGS(a->args[0], a->args[i])));
  Term tests = term_tuple_since(t, base);
  return tests->count == 1 ? tests->args[0]
                           : term_apply(t, OP_OR, t->bool_sort, NULL, tests->args, tests->count);
}

/* The text's own shape comes first, since another sort would refuse it. */
static const char *likely_sort(const Application *a, const char *text) {
  const Op reader = reader_of_text(text);
  if (reader != OP_COUNT)
    return reader_name(a->front, reader);
  for (size_t i = 0; i < a->count; i++)
    if (is_time_sort(a->front->terms, a->args[i]->sort))
      return text_of(a->args[i]->sort->data);
  return "Date";
}

static void refuse_strings(const Application *a) {
  Env *env = a->front->env;
  for (size_t i = 0; i < a->count; i++) {
    if (a->args[i]->sort != a->front->terms->string_sort)
      continue;
    const Sexp *string = argument_syntax(a, i);
    if (clock_size(string->text))
      fail(env, string->at, "a string cannot stand here%s", clock_hint(env, string->text, true));
    const char *sort = likely_sort(a, string->text);
    fail(env, string->at, "a string stands only inside %s, as in %s(\"%.80s\")",
         is_listed(sort, TIME_SORTS) ? "a sort's name" : "Date or Period", sort, string->text);
  }
}

/* hours(n) makes a Duration, so people expect days(n) to make something too. */
static void refuse_calendar_unit(const Application *a) {
  static const char *const UNITS[][2] = {
      {"years", "Period(n, 0, 0)"},
      {"months", "Period(0, n, 0)"},
      {"weeks", "Period(0, 0, 7 * n) on the calendar, and the Duration hours(24) is an exact day"},
      {"days", "Period(0, 0, n) on the calendar, and the Duration hours(24) is an exact day"}};
  if (a->count != 1 || a->args[0]->sort != a->front->terms->int_sort)
    return;
  for (size_t i = 0; i < COUNT_OF(UNITS); i++)
    if (!strcmp(a->name->text, UNITS[i][0]))
      fail(a->front->env, a->name->at, "'%s' does not take an Int; n %s are %s", UNITS[i][0],
           UNITS[i][0], UNITS[i][1]);
}

Term apply_infix(Application *a) {
  Env *env = a->front->env;
  const char *name = a->name->text;
  if (a->name->kind == SEXP_SYMBOL)
    return undeclared_name(a);
  const bool from_text = a->count == 1 && argument_syntax(a, 0)->kind == SEXP_STRING;
  Guess guess = {.word = name};
  const Op op = find_function(name, from_text, &guess);
  const Op time_op = has_calendar(a) ? OP_COUNT : infix_time_symbol(a, is_infix_builtin(name));
  if (time_op != OP_COUNT)
    return apply_time_symbol(a, time_op);
  if (op != OP_DATE_ISO && op != OP_PERIOD_ISO)
    refuse_strings(a);
  refuse_calendar_unit(a);
  for (Op other = OP_DURATION_HOURS; op == OP_COUNT && symbol_of(other)->name; other++)
    guess_consider(&guess, strchr(symbol_of(other)->name, '.') + 1);
  const Sexp *last = sexp_at(a->syntax, a->syntax->count - 1);
  if (has_calendar(a))
    return apply_business(a, name, last);
  if (!strcmp(name, "in"))
    return membership(a);
  if (!strcmp(name, ":"))
    fail(env, a->name->at, "unexpected ':'; only a definition gives its parameters a sort");
  if (is_listed(name, "floor ceil"))
    return apply_rounding(a, !strcmp(name, "ceil"));
  if ((op == OP_DATE_MIN || op == OP_DATE_MAX) &&
      (is_number(a->front->terms, a->args[0]) || has_time_argument(a)))
    return apply_extreme(a, op == OP_DATE_MIN ? OP_LE : OP_GE);
  if (op == OP_REAL_DIV || op == OP_ABS)
    return op == OP_ABS ? apply_magnitude(a) : apply_quotient(a);
  if (is_range_word(name))
    fail(env, a->name->at, "'%s' takes a range, as in %s(d in first..last: %s)", name, name,
         strcmp(name, "sum") ? "test" : "term");
  if (op == OP_COUNT && is_business_function(name))
    fail(env, a->name->at, "'%s' takes a date and a calendar, as in %s(x, open)", name, name);
  if (op == OP_COUNT && find_declared(a->front, name, NAME_FUNCTION))
    fail(env, a->name->at, "'%.80s' is no function or field, and stands without arguments", name);
  if (op == OP_COUNT)
    fail(env, a->name->at, "unknown function or field '%.80s'%s", name, guess_hint(env, &guess));
  return is_theory_op(op) ? apply_theory(a, op) : apply_standard(a, op);
}

bool is_calendar_argument(const Front *front, const Sexp *call, const Sexp *argument) {
  if (!front->infix || argument->next || argument->kind != SEXP_SYMBOL ||
      !is_business_function(call->first->text) ||
      map_get(&front->locals, term_text(front->terms, argument->text), NAME_FUNCTION))
    return false;
  const Decl *defined = find_declared(front, argument->text, NAME_FUNCTION);
  return defined && defined->arity;
}
