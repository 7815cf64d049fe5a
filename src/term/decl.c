#include "term/decl.h"

#include "term/walk.h"

Decl *decl_new(Terms *t, DeclKind kind, Term name, size_t arity) {
  Decl *decl = arena_alloc(&t->arena, sizeof *decl);
  *decl = (Decl){.kind = kind, .serial = ++t->serial, .name = name, .arity = arity};
  if (kind >= DECL_FUNCTION)
    decl->parameters = arena_alloc(&t->arena, arity * sizeof(Sort));
  return decl;
}

static Decl *derive(Terms *t, const Decl *function, Sort result) {
  Decl *derived = decl_new(t, function->kind, NULL, 0);
  derived->arity = function->arity;
  derived->parameters = function->parameters;
  derived->flags = function->flags & ~(Flags)HAS_PARTIAL;
  derived->result = result;
  derived->subject = function;
  return derived;
}

void decl_complete(Terms *t, Decl *function) {
  function->flags |= HAS_SYMBOLS;
  if (function->kind == DECL_RECURSIVE) {
    function->flags |= HAS_OTHER | HAS_RECURSION | HAS_PARTIAL;
    function->definedness = derive(t, function, t->bool_sort);
  } else if (function->arity) {
    function->flags |= HAS_FUNCTIONS;
  }
  for (size_t i = 0; i < 3 && function->result == t->period_sort; i++)
    function->parts[i] = derive(t, function, t->int_sort);
}

static Term unless_open(void *context, Term term) {
  (void)context;
  return term->free ? NULL : term;
}

static Term rebuild(void *terms, Term term, const Term *args) {
  return is_leaf(term) ? term : term_rebuild(terms, term, args);
}

Term substitute_parameters(Terms *t, const Decl *function, Term part, const Term *args) {
  Map memo = {.pool = &t->env->scratch};
  for (size_t i = 0; i < function->arity; i++)
    map_put(&memo, function->variables->args[i], 0, args[i]);
  Term result = rewrite(&(Rewrite){t, &memo, 0, t, unless_open, rebuild}, part);
  map_release(&memo);
  return result;
}

Term decl_apply(Terms *t, const Decl *function, const Term *args, size_t count) {
  return term_apply(t, OP_APPLY, function->result, function, args, count);
}
