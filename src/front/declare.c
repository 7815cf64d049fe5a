/* Declarations and definitions, but for datatypes and recursive functions. */
#include "front/bind.h"
#include "front/definition.h"
#include "front/macro.h"

static Decl *new_named(Front *front, DeclKind kind, const Sexp *name, size_t arity) {
  return decl_new(front->terms, kind, term_text(front->terms, name->text), arity);
}

const Decl *add_function(Front *front, Decl *function, const Sexp *name) {
  decl_complete(front->terms, function);
  scope_add(front, function, NAME_FUNCTION, name->at);
  return function;
}

const Decl *declare_const(Front *front, const Sexp *command) {
  const Sexp *name = sexp_at(command, 1);
  Decl *constant = new_named(front, DECL_FUNCTION, name, 0);
  constant->result = elaborate_sort(front, name->next);
  return binds_function(front, constant, name->at) ? NULL : add_function(front, constant, name);
}

const Decl *declare_fun(Front *front, const Sexp *command) {
  const Sexp *name = sexp_at(command, 1);
  Decl *function = new_named(front, DECL_FUNCTION, name, name->next->count);
  Sort *parameter = function->parameters;
  for (const Sexp *sort = name->next->first; sort; sort = sort->next)
    *parameter++ = elaborate_sort(front, sort);
  function->result = elaborate_sort(front, name->next->next);
  return binds_function(front, function, name->at) ? NULL : add_function(front, function, name);
}

const Decl *declare_sort(Front *front, const Sexp *command) {
  const Sexp *name = sexp_at(command, 1);
  Decl *sort = new_named(front, DECL_SORT, name, name->next ? read_arity(front, name->next) : 0);
  if (binds_sort(front, sort, name->at))
    return NULL;
  sort->is_sort_parameter = sexp_starts(command, "declare-sort-parameter");
  sort->flags = sort->is_sort_parameter ? HAS_OTHER | HAS_FOREIGN : HAS_FUNCTIONS;
  front->has_sort_parameters |= sort->is_sort_parameter;
  scope_add(front, sort, NAME_SORT, name->at);
  return sort;
}

const Decl *define_sort(Front *front, const Sexp *command) {
  const Sexp *name = sexp_at(command, 1);
  Decl *alias = new_named(front, DECL_SORT_ALIAS, name, name->next->count);
  bind_sort_parameters(front, name->next);
  alias->result = elaborate_sort(front, name->next->next);
  map_truncate(&front->locals, 0);
  scope_add(front, alias, NAME_SORT, name->at);
  return alias;
}

Decl *read_heading(Front *front, DeclKind kind, const Sexp *name, Term binder) {
  Decl *function = new_named(front, kind, name, name->next->count);
  function->variables = bind_variables(front, name->next, binder);
  for (size_t i = 0; i < function->arity; i++)
    function->parameters[i] = function->variables->args[i]->sort;
  function->result = elaborate_sort(front, name->next->next);
  return function;
}

typedef struct {
  Front *front;
  Decl *function;
  const Sexp *syntax;
} Body;

static void elaborate_body(void *argument) {
  const Body *body = argument;
  body->function->body = elaborate_as(body->front, body->syntax, body->function->result,
                                      "the body of this definition");
}

/* The script still has its dates if the body fails. */
Flags read_body(Front *front, Decl *function, const Sexp *body) {
  const bool saw_dates = front->saw_dates;
  front->saw_dates = false;
  const bool is_read = env_try(front->env, elaborate_body, &(Body){front, function, body});
  const Flags flags = front->saw_dates ? HAS_DATES : 0;
  front->saw_dates |= saw_dates;
  if (!is_read)
    fail_again(front->env);
  map_truncate(&front->locals, 0);
  return flags;
}

const Decl *add_macro(Front *front, Decl *macro, const Sexp *name, const Sexp *body) {
  macro->flags = read_body(front, macro, body);
  macro_compile(front->terms, macro);
  scope_add(front, macro, NAME_FUNCTION, name->at);
  return macro;
}

const Decl *define_macro(Front *front, const Sexp *command) {
  const Sexp *name = sexp_at(command, 1);
  Decl *macro = NULL;
  if (sexp_starts(command, "define-const")) {
    macro = new_named(front, DECL_MACRO, name, 0);
    macro->result = elaborate_sort(front, name->next);
  } else {
    macro = read_heading(front, DECL_MACRO, name, term_binder(front->terms, MACRO_BINDER));
  }
  return add_macro(front, macro, name, sexp_at(command, command->count - 1));
}
