/* Reads sorts, and decides which terms may stand for which sorts. */
#include "front/remedies.h"
#include "front/scope.h"
#include "syntax/clock_hint.h"
#include "term/real.h"
#include "term/theory.h"
#include "term/times.h"

#include <string.h>

static const char SOLVERS_SORTS[] =
    "Real String RegLan RegEx Unicode Char RoundingMode Float16 "
    "Float32 Float64 Float128 Array Seq Set Bag List Tuple Relation ->";

static void require_arity(Front *front, const Sexp *name, size_t count, size_t arity) {
  if (count != arity)
    fail(front->env, name->at, "the sort '%.80s' takes %zu arguments, not %zu", name->text, arity,
         count);
}

static void doubt_sort(Front *front, const Sexp *name) {
  static const char *const common[] = {"Date", "Period", "Int", "Bool", "Real", "String", "Array"};
  static const char *const of_times[] = {"Instant", "DateTime", "Duration", "Zone"};
  Guess guess = {.word = name->text};
  guess_in_scope(front, &guess, NAME_SORT);
  for (size_t i = 0; i < COUNT_OF(common); i++)
    guess_consider(&guess, common[i]);
  const bool is_near_common = guess.best;
  for (size_t i = 0; i < COUNT_OF(of_times); i++)
    guess_consider(&guess, of_times[i]);
  doubt_name(front, name, "sort", guess_hint(front->env, &guess));
  if (front->strict || is_near_common || (guess.best && front->saw_dates))
    fail_on_doubt(front);
}

static Sort named_sort(Front *front, const Sexp *name, const Sort *args, size_t count) {
  Terms *t = front->terms;
  Sort parameter = map_get(&front->locals, term_text(t, name->text), NAME_SORT);
  const Decl *decl = find_declared(front, name->text, NAME_SORT);
  if (parameter || decl)
    require_arity(front, name, count, parameter ? 0 : decl->arity);
  if (parameter)
    return parameter;
  if (decl && decl->kind == DECL_SORT_ALIAS) {
    const Sort *kept = term_tuple(t, args, count)->args;
    return sort_instantiate(t, decl->result, kept);
  }
  if (decl)
    return sort_declared(t, decl, args, count);
  if (is_listed(name->text, "Bool Int Real String " THEORY_SORTS))
    require_arity(front, name, count, 0);
  else if (!strcmp(name->text, "Array") && count < 2)
    require_arity(front, name, count, 2);
  else if (!is_listed(name->text, SOLVERS_SORTS))
    doubt_sort(front, name);
  return sort_builtin(t, sexp_text(front->env, name), args, count);
}

static Sort read_sort(Front *front, const Sexp *syntax, size_t depth) {
  Terms *t = front->terms;
  if (depth > LARGEST_SORT)
    fail(front->env, syntax->at, "this sort is past the limit of %d parts", LARGEST_SORT);
  if (syntax->kind == SEXP_SYMBOL)
    return named_sort(front, syntax, NULL, 0);
  if (sexp_starts(syntax, "_") && syntax->first->kind == SEXP_RESERVED)
    return sort_builtin(t, sexp_text(front->env, syntax), NULL, 0);
  if (!is_list(syntax) || syntax->count < 2 || syntax->first->kind != SEXP_SYMBOL)
    fail(front->env, syntax->at, "expected a sort");
  const size_t base = t->operands.count;
  for (const Sexp *arg = syntax->first->next; arg; arg = arg->next)
    push_operand(t, read_sort(front, arg, depth + 1));
  Term args = term_tuple_since(t, base);
  return named_sort(front, syntax->first, args->args, args->count);
}

bool hides_arguments(Sort sort) {
  return sort->op == OP_SORT_DECLARED ? decl_of(sort)->hides_parameters : !is_array_sort(sort);
}

void check_placement(Front *front, Sort sort, Position at) {
  for (size_t i = 0; i < sort->count; i++) {
    if (hides_arguments(sort) && (sort->args[i]->flags & HAS_DATES))
      fail(front->env, at,
           "the sort %.200s is unsupported: a Date or Period can be part of arrays, datatypes and "
           "declared sorts, but not of a solver's own sort",
           sort_name(front->terms, sort));
    check_placement(front, sort->args[i], at);
  }
}

Sort elaborate_sort(Front *front, const Sexp *syntax) {
  Sort sort = read_sort(front, syntax, 0);
  check_placement(front, sort, syntax->at);
  note_sorts(front, sort->flags);
  return sort;
}

/* A macro's parameters are never written out, and all macros share their binder. */
static Term with_names(Terms *t, Term binder, const Sexp *list) {
  if (binder_serial(binder) == MACRO_BINDER || !list->count)
    return binder;
  const size_t base = t->operands.count;
  for (const Sexp *item = list->first; item; item = item->next)
    push_operand(t, term_text(t, item->first->text));
  return term_named_binder(t, binder_serial(binder), term_tuple_since(t, base));
}

Term bind_variables(Front *front, const Sexp *list, Term binder) {
  Terms *t = front->terms;
  binder = with_names(t, binder, list);
  const size_t first = map_count(&front->locals);
  const size_t base = t->operands.count;
  for (const Sexp *item = list->first; item; item = item->next) {
    Sort sort = elaborate_sort(front, item->first->next);
    Term variable = term_variable(t, binder, t->operands.count - base, sort);
    scope_bind(front, item->first, NAME_FUNCTION, variable, first);
    push_operand(t, variable);
  }
  return term_tuple_since(t, base);
}

static Term ascribe(Terms *t, Term term, Sort sort) {
  return term_apply(t, OP_ASCRIBE, sort, NULL, ARGS(term));
}

/* A script without dates may be under a logic that lacks to_real, where solvers convert unasked. */
static Term as_real(Front *front, Term term) {
  Terms *t = front->terms;
  if (is_small(term) && small_value(term) >= 0) {
    Text decimal = {.pool = &front->env->scratch};
    text_unsigned(&decimal, (uint64_t)small_value(term));
    text_add(&decimal, ".0");
    return term_apply(t, OP_OPAQUE, t->real_sort, term_text(t, text_string(&decimal)), NULL, 0);
  }
  if (!front->saw_dates)
    return ascribe(t, term, t->real_sort);
  return real_from_int(t, term);
}

static bool is_basic(const Terms *t, Sort sort) {
  return sort == t->bool_sort || sort == t->int_sort || sort == t->real_sort;
}

Term coerce(Front *front, Term term, Sort sort) {
  Terms *t = front->terms;
  if (term->sort == sort)
    return term;
  if (term->sort == t->int_sort && sort == t->real_sort)
    return as_real(front, term);
  const Flags flags = term->sort->flags | sort->flags;
  /* Solvers have several names for some of their own sorts. */
  const bool may_be_alias = (flags & HAS_FOREIGN) && !is_basic(t, sort) && !is_basic(t, term->sort);
  const bool for_the_solver = term->sort == t->unknown_sort || may_be_alias;
  return for_the_solver && !(flags & HAS_DATES) ? ascribe(t, term, sort) : NULL;
}

static const char *quoted_hint(Front *front, Term string, Sort sort) {
  const bool is_date = sort == front->terms->date_sort;
  const bool is_literal = string->op == OP_OPAQUE && !string->count;
  if (is_literal && sort != front->terms->zone_sort && clock_size(text_of(string->data) + 1))
    return clock_hint(front->env, text_of(string->data) + 1, front->infix);
  Text hint = scratch_text(front->env);
  text_format(&hint, front->infix ? "; write %s(%.80s)" : "; write (%s %.80s)",
              front->infix ? text_of(sort->data)
                           : symbol_of(is_date ? OP_DATE_ISO : time_reader(sort))->name,
              is_literal ? text_of(string->data)
              : is_date  ? "\"YYYY-MM-DD\""
                         : "\"...\"");
  return text_string(&hint);
}

Term require_sort(Front *front, Term term, Sort sort, Position at, const char *what) {
  Term coerced = coerce(front, term, sort);
  if (coerced)
    return coerced;
  if (term->op == OP_FOREIGN && term->data == front->doubted)
    fail_on_doubt(front);
  Terms *t = front->terms;
  const char *hint = "";
  if (sort == t->period_sort && term->sort == t->int_sort)
    hint = front->infix ? "; n days are Period(0, 0, n)" : "; n days are (period.mk 0 0 n)";
  else if ((sort == t->date_sort || is_time_sort(t, sort)) && term->sort == t->string_sort)
    hint = quoted_hint(front, term, sort);
  const char *remedy = time_sort_hint(front, term->sort, sort);
  fail(front->env, at, "%.120s must be %.200s, not %.200s%s%s", what, sort_name(t, sort),
       sort_name(t, term->sort), remedy ? "; " : hint, remedy ? remedy : "");
}
