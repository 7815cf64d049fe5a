#include "front/times.h"

#include "front/apply.h"
#include "front/remedies.h"
#include "front/scope.h"
#include "syntax/clock_hint.h"
#include "term/eval.h"
#include "term/sort.h"
#include "term/times.h"

#include <strings.h>

/* What each operator can mean, by the sorts of its two arguments. */
static const struct {
  Op plain;
  Op meanings[6];
} OVERLOADS[] = {
    {OP_ADD, {OP_INSTANT_PLUS, OP_DATETIME_PLUS, OP_DURATION_ADD, OP_DATETIME_ADD}},
    {OP_SUB,
     {OP_INSTANT_MINUS, OP_DATETIME_MINUS, OP_DURATION_SUB, OP_INSTANT_DIFF, OP_DATETIME_DIFF,
      OP_DATETIME_SUB}},
    {OP_MUL, {OP_DURATION_MUL}},
    {OP_LE, {OP_INSTANT_LE, OP_DATETIME_LE, OP_DURATION_LE}},
    {OP_LT, {OP_INSTANT_LT, OP_DATETIME_LT, OP_DURATION_LT}},
    {OP_GE, {OP_INSTANT_GE, OP_DATETIME_GE, OP_DURATION_GE}},
    {OP_GT, {OP_INSTANT_GT, OP_DATETIME_GT, OP_DURATION_GT}},
};

static Sort sort_at(const Terms *t, Op op, size_t place) {
  return sort_of_letter(t, symbol_of(op)->signature[place]);
}

/* OP_COUNT if it has none on those. */
static Op meaning_on(const Terms *t, Op plain, Sort first, Sort second) {
  for (size_t i = 0; i < COUNT_OF(OVERLOADS); i++)
    for (size_t j = 0; j < COUNT_OF(OVERLOADS[i].meanings) && OVERLOADS[i].plain == plain; j++) {
      const Op op = OVERLOADS[i].meanings[j];
      if (is_time_op(op) && sort_at(t, op, 0) == first && sort_at(t, op, 1) == second)
        return op;
    }
  return OP_COUNT;
}

bool has_time_argument(const Application *a) {
  for (size_t i = 0; i < a->count; i++)
    if (is_time_sort(a->front->terms, a->args[i]->sort))
      return true;
  return false;
}

/* A sum or a product may have its parts in either order. */
static Term combine(const Application *a, Op plain, Term left, Term right) {
  Terms *t = a->front->terms;
  const bool is_swapped = meaning_on(t, plain, left->sort, right->sort) == OP_COUNT &&
                          (plain == OP_ADD || plain == OP_MUL);
  const Term args[] = {is_swapped ? right : left, is_swapped ? left : right};
  if (plain == OP_MUL && left->sort == t->int_sort && right->sort == t->int_sort)
    return term_apply(t, plain, t->int_sort, NULL, args, 2);
  const Op op = meaning_on(t, plain, args[0]->sort, args[1]->sort);
  if (op == OP_COUNT)
    fail(t->env, a->syntax->at, "'%.80s' does not take %.80s and %.80s; %s", name_of(a),
         sort_name(t, left->sort), sort_name(t, right->sort),
         time_remedy(a->front, plain, left->sort, right->sort));
  return term_apply(t, op, sort_at(t, op, 3), NULL, args, 2);
}

Term apply_time_operator(Application *a, Op op) {
  Terms *t = a->front->terms;
  if (a->count == 1 && op == OP_SUB)
    return apply_theory(a, OP_DURATION_NEG);
  if (op >= OP_LE) {
    const size_t base = t->operands.count;
    for (size_t i = 1; i < a->count; i++)
      push_operand(t, combine(a, op, a->args[i - 1], a->args[i]));
    Term links = term_tuple_since(t, base);
    return links->count == 1 ? links->args[0]
                             : term_apply(t, OP_AND, t->bool_sort, NULL, links->args, links->count);
  }
  Term result = a->args[0];
  for (size_t i = 1; i < a->count; i++)
    result = combine(a, op, result, a->args[i]);
  return result;
}

/* The operator that a name such as instant.- ends in; OP_COUNT for any other name. */
static Op operator_in(const char *name) {
  const char *sign = strchr(name, '.');
  for (Op op = OP_ADD; op <= OP_MUL && sign; op++)
    if (!strcmp(sign + 1, symbol_of(op)->name))
      return op;
  return OP_COUNT;
}

static Sort owner_of(const Terms *t, const char *name) {
  return starts_with(name, "instant.")    ? t->instant_sort
         : starts_with(name, "datetime.") ? t->datetime_sort
                                          : t->duration_sort;
}

bool operator_takes(Terms *t, const char *name, const Sort *sorts, size_t count, Sort result) {
  const Op plain = operator_in(name);
  if (count == 1)
    return plain == OP_SUB && owner_of(t, name) == t->duration_sort &&
           sorts[0] == t->duration_sort && result == sorts[0];
  const bool is_swapped = count == 2 && plain == OP_MUL && sorts[0] == t->duration_sort;
  const Op op = count == 2 ? meaning_on(t, plain, sorts[is_swapped], sorts[!is_swapped]) : OP_COUNT;
  return op != OP_COUNT && sort_at(t, op, 3) == result &&
         (plain == OP_MUL || sorts[0] == owner_of(t, name));
}

static Term literal(Application *a, Op reader) {
  Terms *t = a->front->terms;
  expect_count(a, 1);
  const Sexp *string = argument_syntax(a, 0);
  if (string->kind != SEXP_STRING)
    fail(t->env, string->at, "'%s' takes a string literal", name_of(a));
  if (reader != OP_ZONE_NAMED && *string->text && clock_size(string->text) == strlen(string->text))
    fail(t->env, string->at, "\"%s\" is not %s%s", string->text,
         reader == OP_INSTANT_ISO    ? "an instant"
         : reader == OP_DATETIME_ISO ? "a date and time"
                                     : "a duration",
         clock_hint(t->env, string->text, a->front->infix));
  return warn_if_outside(a, time_from_text(t, reader, string->text, string->at));
}

static Term check_time_of_day(const Application *a, Term local) {
  if (local->flags & HAS_PARTIAL)
    term_set_place(a->front->terms, local, a->syntax->at);
  for (size_t i = 1; i < local->count; i++)
    if (!is_signed_literal(argument_syntax(a, i)) || !is_numeral(local->args[i]))
      return local;
  if (is_time_of_day(local->args + 1))
    return local;
  return invalid_literal(a->front, local, "time", "it must lie in 00:00:00..23:59:59",
                         a->syntax->at);
}

typedef struct {
  Evaluator evaluator;
  Term term;
} Constant;

static void work_out(void *argument) {
  Constant *c = argument;
  c->term = evaluate(&c->evaluator, c->term);
}

/* A unit that waits for a macro's argument is checked when it is lowered or evaluated. */
static void check_floor_unit(const Application *a) {
  Terms *t = a->front->terms;
  Constant unit = {.term = number_term(t, a->args[1])};
  if (term_mentions(unit.term, MACRO_BINDER))
    return;
  evaluator_init(&unit.evaluator, t, &t->env->scratch);
  const bool is_done = terms_try(t, work_out, &unit);
  evaluator_destroy(&unit.evaluator);
  if (!is_done)
    fail_again(t->env);
  require_floor_unit(t, unit.term, argument_syntax(a, 1)->at);
}

Term apply_time_symbol(Application *a, Op op) {
  Terms *t = a->front->terms;
  const Op plain = op == OP_DURATION_MUL ? OP_MUL : operator_in(name_of(a));
  if (op <= OP_ZONE_NAMED)
    return literal(a, op);
  if (plain != OP_COUNT) {
    expect_at_least(a, op == OP_DURATION_SUB ? 1 : 2);
    if (plain != OP_MUL)
      expect_sort(a, 0, owner_of(t, name_of(a)));
    return has_time_argument(a) ? apply_time_operator(a, plain) : apply_theory(a, op);
  }
  if (op == OP_INSTANT_ADD && a->count == 2)
    fail(t->env, a->syntax->at,
         "'%s' takes an Instant, a Period and a Zone; a Duration is added with +", name_of(a));
  Term term = apply_theory(a, op);
  if (op == OP_DATETIME_FLOOR)
    check_floor_unit(a);
  return op == OP_DATETIME_MK ? check_time_of_day(a, term) : term;
}

static const char *short_name(Op op) { return strchr(symbol_of(op)->name, '.') + 1; }

bool is_infix_time_name(const char *name) {
  for (Op op = OP_DURATION_HOURS; symbol_of(op)->name; op++)
    if (!strcmp(name, short_name(op)))
      return true;
  return false;
}

/* In the order of the symbols that read their literals. */
static const struct {
  const char *name, *example, *other_way;
} MAKERS[] = {
    {"Instant", "2024-03-10T07:00Z", "; w.instant(zone) and from_seconds(n) make one too"},
    {"DateTime", "2024-03-10T02:30", ", or a date and three ints, as in DateTime(d, 2, 30, 0)"},
    {"Duration", "PT1H30M", "; hours(n), minutes(n) and seconds(n) make one too"},
    {"Zone", "Europe/Paris", ""},
};

/* OP_COUNT unless it is the name of a sort. In another letter case it is an error with a text. */
static Op maker_of(const Application *a) {
  const char *name = a->name->text;
  const bool from_text = a->count == 1 && argument_syntax(a, 0)->kind == SEXP_STRING;
  for (size_t i = 0; i < COUNT_OF(MAKERS); i++) {
    const Op reader = OP_INSTANT_ISO + (Op)i;
    const bool is_exact = !strcmp(name, MAKERS[i].name);
    if (!is_exact && from_text && !strcasecmp(name, MAKERS[i].name))
      fail(a->front->env, a->name->at, "a value is written with the sort's capitals: %s(\"%.80s\")",
           MAKERS[i].name, argument_syntax(a, 0)->text);
    if (!is_exact)
      continue;
    if (!from_text && (reader != OP_DATETIME_ISO || a->count != 4))
      fail(a->front->env, a->name->at, "'%s' takes a string literal, as in %s(\"%s\")%s", name,
           name, MAKERS[i].example, MAKERS[i].other_way);
    return from_text ? reader : OP_DATETIME_MK;
  }
  return OP_COUNT;
}

/* Where no symbol takes that sort, the first with the name gets to say what it takes, unless the
 * name is shared. */
Op infix_time_symbol(const Application *a, bool is_shared) {
  const char *name = a->name->text;
  const Op maker = maker_of(a);
  if (maker != OP_COUNT)
    return maker;
  Op first = OP_COUNT;
  for (Op op = OP_DURATION_HOURS; symbol_of(op)->name && a->count; op++) {
    if (strcmp(name, short_name(op)) != 0 || strchr("+-<>", *name))
      continue;
    if (sort_at(a->front->terms, op, 0) == a->args[0]->sort && (has_time_argument(a) || !is_shared))
      return op;
    first = first == OP_COUNT ? op : first;
  }
  return is_shared && !has_time_argument(a) ? OP_COUNT : first;
}
