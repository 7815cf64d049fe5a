#include "front/scope.h"

#include "term/theory.h"

#include <stdlib.h>
#include <string.h>

static void add_builtin(Front *front, const char *name, Op op) {
  map_put(&front->builtins, term_text(front->terms, name), 0, symbol_of(op));
}

void front_init(Front *front, Terms *terms) {
  Pool *pool = &terms->env->kept;
  *front = (Front){.env = terms->env,
                   .terms = terms,
                   .builtins.pool = pool,
                   .names.pool = pool,
                   .locals.pool = pool,
                   .bounds = EVERYTHING};
  for (Op op = 0; op < OP_COUNT; op++)
    if (symbol_of(op)->name)
      add_builtin(front, symbol_of(op)->name, op);
  add_builtin(front, "Date", OP_DATE_MK);
  add_builtin(front, "Period", OP_PERIOD_MK);
  add_builtin(front, "duration.+", OP_DURATION_ADD);
  add_builtin(front, "duration.-", OP_DURATION_SUB);
  add_builtin(front, "duration.*", OP_DURATION_MUL);
  add_builtin(front, "implies", OP_IMPLIES);
}

Op find_builtin(const Front *front, Term name) {
  const Symbol *symbol = map_get(&front->builtins, name, 0);
  return symbol ? (Op)(symbol - symbol_of(0)) : OP_COUNT;
}

bool is_date_symbol(const Front *front, const char *name) {
  return is_theory_op(find_builtin(front, term_text(front->terms, name))) ||
         is_listed(name, "date.next date.previous date.sum");
}

const Decl *find_declared(const Front *front, const char *name, uint32_t space) {
  return map_get(&front->names, term_text(front->terms, name), space);
}

/* Whether the sorts of their arguments, or else of a constructor's value, tell them all apart. */
static bool can_overload(const Decl *function, const Decl *newest) {
  for (const Decl *other = newest; other; other = other->overloaded) {
    const bool are_constructors =
        function->kind == DECL_CONSTRUCTOR && other->kind == DECL_CONSTRUCTOR;
    const bool has_same_parameters =
        function->arity == other->arity &&
        (!other->arity ||
         !memcmp(function->parameters, other->parameters, other->arity * sizeof(Sort)));
    if (are_constructors ? decl_of(function->result) == decl_of(other->result)
                         : has_same_parameters)
      return false;
  }
  return true;
}

void scope_add(Front *front, Decl *decl, uint32_t space, Position at) {
  const char *name = text_of(decl->name);
  decl->overloaded = map_get(&front->names, decl->name, space);
  if (decl->overloaded &&
      (space == NAME_SORT || front->infix || !can_overload(decl, decl->overloaded)))
    fail(front->env, at, "'%.80s' is already declared", name);
  const bool core = space == NAME_SORT ? !strcmp(name, "Bool")
                                       : is_listed(name, "true false not and or => = distinct ite");
  if (core && !front->infix)
    fail(front->env, at, "'%s' is built in and cannot be declared", name);
  map_put(&front->names, decl->name, space, decl);
}

void scope_bind(Front *front, const Sexp *name, uint32_t space, Term value, size_t first) {
  Term key = term_text(front->terms, name->text);
  if (map_has_since(&front->locals, key, space, first))
    fail(front->env, name->at, "'%.80s' is bound twice in one list", name->text);
  map_put(&front->locals, key, space, value);
}

void bind_sort_parameters(Front *front, const Sexp *list) {
  const size_t first = map_count(&front->locals);
  for (const Sexp *name = list->first; name; name = name->next) {
    if (name->kind != SEXP_SYMBOL)
      fail(front->env, name->at, "expected the name of a sort parameter");
    Sort parameter = sort_parameter(front->terms, map_count(&front->locals) - first);
    scope_bind(front, name, NAME_SORT, parameter, first);
  }
}

void guess_in_scope(const Front *front, Guess *guess, uint32_t space) {
  enum { NEWEST_NAMES = 500 }; /* a script may use a solver's own symbol a million times */
  const Map *scopes[] = {&front->locals, &front->names};
  for (size_t i = 0; i < COUNT_OF(scopes); i++)
    for (size_t age = 1; age <= map_count(scopes[i]) && age <= NEWEST_NAMES; age++) {
      const MapEntry *entry = &scopes[i]->entries.at[map_count(scopes[i]) - age];
      if (entry->tag == space)
        guess_consider(guess, text_of(entry->key));
    }
}

void doubt_name(Front *front, const Sexp *name, const char *kind, const char *hint) {
  front->doubted = term_text(front->terms, name->text);
  failure_set(&front->doubt, FAILURE_INPUT, name->at, "unknown %s '%.80s'%s", kind, name->text,
              hint);
}

void fail_on_doubt(Front *front) {
  front->env->failure = front->doubt;
  fail_again(front->env);
}

size_t read_arity(Front *front, const Sexp *numeral) {
  if (numeral->kind != SEXP_NUMERAL)
    fail(front->env, numeral->at, "expected the number of sort parameters");
  const unsigned long arity = strtoul(numeral->text, NULL, 10);
  if (arity >= LARGEST_SORT)
    fail(front->env, numeral->at, "a sort is limited to %d parts", LARGEST_SORT);
  return arity;
}
