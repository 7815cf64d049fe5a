#include "term/decl.h"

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
  derived->flags = function->flags & ~(Flags)(HAS_PARTIAL | HAS_NEW_DATES);
  derived->result = result;
  derived->subject = function;
  return derived;
}

void decl_complete(Terms *t, Decl *function) {
  function->flags |= HAS_SYMBOLS | function->result->flags;
  for (size_t i = 0; i < function->arity; i++)
    function->flags |= function->parameters[i]->flags;
  if (function->kind == DECL_RECURSIVE) {
    function->flags |= HAS_OTHER | HAS_RECURSION;
    function->definedness = derive(t, function, t->bool_sort);
  } else if (function->arity) {
    function->flags |= HAS_FUNCTIONS;
  }
  for (size_t i = 0; i < 3 && function->result == t->period_sort; i++)
    function->parts[i] = derive(t, function, t->int_sort);
}

const Decl *unspecified_function(Terms *t, Term term) {
  const size_t base = t->operands.count;
  push_operand(t, term_apply(t, OP_TUPLE, term->sort, term->data, ARGS(term_int(t, term->op))));
  for (size_t i = 0; i < term->count; i++)
    push_operand(t, term->args[i]->sort);
  Term key = term_tuple_since(t, base);
  const Decl *known = map_get(&t->notes, key, NOTE_FUNCTION);
  if (known)
    return known;
  Decl *function = decl_new(t, DECL_FUNCTION, NULL, term->count);
  for (size_t i = 0; i < term->count; i++)
    function->parameters[i] = term->args[i]->sort;
  function->result = term->sort;
  function->is_unspecified = true;
  decl_complete(t, function);
  map_put(&t->notes, key, NOTE_FUNCTION, function);
  return function;
}

Flags group_flags(const Decl *group) {
  Flags flags = 0;
  for (const Decl *f = group; f; f = f->next)
    flags |= f->body->flags;
  return flags;
}

Term decl_apply(Terms *t, const Decl *function, const Term *args, size_t count) {
  return term_apply(t, OP_APPLY, function->result, function, args, count);
}
