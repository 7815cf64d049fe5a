/* Finds what an identifier means, and applies what the script declared. */
#include "front/apply.h"

#include "front/business.h"
#include "front/macro.h"
#include "front/overload.h"
#include "front/ranges.h"
#include "front/times.h"
#include "term/theory.h"

#include <string.h>

/* The sort that a constructor makes, from its arguments or from (as ...). */
static Sort constructed_sort(Application *a, const Decl *constructor) {
  Front *front = a->front;
  Sort general = constructor->result;
  if (!general->count)
    return general;
  Sort *args = pool_alloc(&front->env->scratch, general->count * sizeof(Sort));
  if (a->wanted)
    sort_match(general, a->wanted, args);
  for (size_t i = 0; i < a->count; i++)
    if (a->args[i]->sort != front->terms->unknown_sort)
      sort_match(constructor->parameters[i], a->args[i]->sort, args);
  for (size_t i = 0; i < general->count; i++)
    if (!args[i])
      return NULL;
  Sort sort = sort_instantiate(front->terms, general, args);
  check_placement(front, sort, a->syntax->at);
  pool_free((void *)args);
  return sort;
}

static Term apply_constructor(Application *a, const Decl *constructor) {
  Terms *t = a->front->terms;
  Sort sort = constructed_sort(a, constructor);
  if (!sort && a->front->saw_dates)
    fail(t->env, a->syntax->at, "the sort of '%.80s' is ambiguous here; write (as %.80s SORT)",
         name_of(a), name_of(a));
  if (!sort)
    return leave_to_solver(a, t->unknown_sort);
  for (size_t i = 0; i < a->count; i++)
    expect_sort(a, i, sort_instantiate(t, constructor->parameters[i], sort->args));
  return term_apply(t, OP_APPLY, sort, constructor, a->args, a->count);
}

static Term apply_observer(Application *a, const Decl *observer) {
  Terms *t = a->front->terms;
  Sort general = observer->parameters[0];
  Sort given = a->args[0]->sort;
  if (given == t->unknown_sort && general->count && !(general->flags & HAS_DATES))
    return leave_to_solver(a, t->unknown_sort);
  if (!is_datatype_sort(given) || decl_of(given) != decl_of(general))
    expect_sort(a, 0, general);
  return datatype_select(t, observer, a->args[0]);
}

static bool has_polymorphic_signature(const Decl *function) {
  bool has_any = is_polymorphic(function->result);
  for (size_t i = 0; i < function->arity; i++)
    has_any |= is_polymorphic(function->parameters[i]);
  return has_any;
}

/* Its sorts are for the solver to judge. */
static Term apply_polymorphic(Application *a, const Decl *function) {
  Terms *t = a->front->terms;
  Sort result = is_polymorphic(function->result) ? t->unknown_sort : function->result;
  Term checked = leave_to_solver(a, result);
  return function->kind == DECL_MACRO
             ? macro_call(t, function, a->args)
             : term_apply(t, OP_APPLY, result, function, checked->args, checked->count);
}

static Term apply_declared(Application *a, const Decl *decl) {
  expect_count(a, decl->arity);
  note_sorts(a->front, decl->flags);
  if (decl->kind == DECL_CONSTRUCTOR)
    return apply_constructor(a, decl);
  if (decl->kind == DECL_SELECTOR || decl->kind == DECL_TESTER)
    return apply_observer(a, decl);
  if (a->front->has_sort_parameters && decl->arity && has_polymorphic_signature(decl))
    return apply_polymorphic(a, decl);
  for (size_t i = 0; i < a->count; i++)
    expect_sort(a, i, decl->parameters[i]);
  if (decl->kind == DECL_MACRO)
    return macro_call(a->front->terms, decl, a->args);
  return decl_apply(a->front->terms, decl, a->args, a->count);
}

/* (_ is C); or is-C, from before SMT-LIB 2.6; or (_ is (C SIGNATURE)), as Z3 prints it. */
static const Decl *find_tester(const Application *a) {
  const Front *front = a->front;
  const Sexp *name = a->name;
  const Decl *constructor = NULL;
  const Sexp *index = is_list(sexp_at(name, 2)) ? sexp_at(name, 2)->first : sexp_at(name, 2);
  if (sexp_is(sexp_at(name, 1), "is") && name->count == 3 && index && index->kind == SEXP_SYMBOL)
    constructor = find_declared(front, index->text, NAME_FUNCTION);
  else if (!is_list(name) && starts_with(name->text, "is-"))
    constructor = find_declared(front, name->text + 3, NAME_FUNCTION);
  constructor = a->count ? choose_constructor(constructor, a->args[0]->sort) : constructor;
  return constructor ? constructor->tester : NULL;
}

static Term apply_constant_array(Application *a) {
  expect_count(a, 1);
  expect_sort(a, 0, a->wanted->args[a->wanted->count - 1]);
  return term_apply(a->front->terms, OP_CONST_ARRAY, a->wanted, NULL, a->args, 1);
}

/* NULL when the symbol is neither bound, declared nor built in. */
static Term apply_symbol(Application *a) {
  Front *front = a->front;
  Term name = term_text(front->terms, a->name->text);
  Term local = map_get(&front->locals, name, NAME_FUNCTION);
  if (local && !a->count)
    return local;
  const Decl *decl = map_get(&front->names, name, NAME_FUNCTION);
  const Op op = front->infix ? OP_COUNT : find_builtin(front, name);
  if (local)
    expect_count(a, 0);
  if (decl)
    return apply_declared(a, choose_overload(a, decl));
  if (is_time_op(op))
    return apply_time_symbol(a, op);
  if (op != OP_COUNT)
    return is_theory_op(op) ? apply_theory(a, op) : apply_standard(a, op);
  if (!a->count && is_negative_numeral(a->name->text))
    return read_numeral(front->terms, a->name->text);
  if (a->wanted && is_array_sort(a->wanted) && sexp_is(a->name, "const"))
    return apply_constant_array(a);
  return NULL;
}

static Term apply_name(Application *a) {
  Term term = a->name->kind == SEXP_SYMBOL ? apply_symbol(a) : NULL;
  if (term)
    return term;
  if (a->front->infix) {
    const Decl *defined = called_definition(a);
    return defined ? apply_declared(a, defined) : apply_infix(a);
  }
  const Sexp *indexed = sexp_at(a->name, 1);
  if (indexed && a->name->count == 3 && starts_with(indexed->text, "date.") &&
      (is_business_function(indexed->text + strlen("date.")) || sexp_is(indexed, "date.sum")))
    return apply_business(a, indexed->text + strlen("date."), indexed->next);
  if (is_listed(name_of(a), "date.next date.previous"))
    fail(a->front->env, a->syntax->at, "'%s' takes a calendar as its index, as in ((_ %s open) x)",
         name_of(a), name_of(a));
  if (!strcmp(name_of(a), "date.sum"))
    return apply_sum_of_lambda(a);
  /* Z3 prints a recursive function as (_ f 0). */
  const Decl *recursive = indexed && a->name->count == 3 && indexed->next->kind == SEXP_NUMERAL
                              ? find_declared(a->front, indexed->text, NAME_FUNCTION)
                              : NULL;
  if (recursive && (recursive->kind == DECL_RECURSIVE || recursive->kind == DECL_MACRO) &&
      !strcmp(indexed->next->text, "0"))
    return apply_declared(a, recursive);
  const Decl *tester = find_tester(a);
  return tester ? apply_declared(a, tester) : apply_foreign(a);
}

/* After a macro's expansion, the product may lie deep inside the term. */
static const char *product_fault(Term term) {
  for (size_t i = 0; i < term->count;)
    if (term->args[i]->flags & HAS_PRODUCT) {
      term = term->args[i];
      i = 0;
    } else {
      i++;
    }
  if (term->op == OP_DATETIME_FLOOR)
    return "'datetime.floor' rounds to a multiple of a positive constant Duration";
  return term->op == OP_DURATION_MUL
             ? "a product of a Duration and an integer is non-linear unless one of them is constant"
             : "a product of a period and an integer is non-linear unless one of them is constant";
}

Term apply_identifier(Front *front, const Sexp *syntax, const Sexp *identifier, Term *args,
                      size_t count) {
  Application a = {front, syntax, identifier, NULL, args, count};
  if (sexp_starts(identifier, "as")) {
    a.name = sexp_at(identifier, 1);
    a.wanted = elaborate_sort(front, a.name->next);
  }
  Term term = apply_name(&a);
  if (a.wanted)
    term = require_sort(front, term, a.wanted, syntax->at, "by its 'as', this term");
  /* Inside a macro, a parameter may yet turn out to be constant. */
  if ((term->flags & HAS_PRODUCT) && !term_mentions(term, MACRO_BINDER))
    fail(front->env, syntax->at, "%s", product_fault(term));
  note_sorts(front, term->flags);
  return term;
}
