#include "term/substitute.h"

#include "term/walk.h"

typedef struct {
  Terms *terms;
  Map memo;
  uint32_t oldest; /* binder that is replaced or renamed */
} Substitution;

/* Bindings are met from the outside in, which is the order that their serials must have. */
static Term unless_open(void *context, Term term) {
  Substitution *s = context;
  if (!term->free || term->free->serial < s->oldest)
    return term;
  Term binder = is_binding(term) ? term->args[0]->args[0]->args[0] : NULL;
  if (binder && !map_get(&s->memo, binder, 0))
    map_put(&s->memo, binder, 0, term_binder_like(s->terms, binder));
  return NULL;
}

static Term rebuild(void *context, Term term, const Term *args) {
  Substitution *s = context;
  Term binder = term->op == OP_VARIABLE ? map_get(&s->memo, term->args[0], 0) : NULL;
  if (binder)
    return term_rebuild(s->terms, term, (const Term[]){binder, term->args[1]});
  return is_leaf(term) ? term : term_rebuild(s->terms, term, args);
}

Term substitute(Terms *t, Term term, Term variables, const Term *args) {
  Substitution s = {t, {.pool = &t->env->scratch}, UINT32_MAX};
  for (size_t i = 0; i < variables->count; i++) {
    const uint32_t serial = variables->args[i]->free->serial;
    s.oldest = serial < s.oldest ? serial : s.oldest;
    map_put(&s.memo, variables->args[i], 0, args[i]);
  }
  Term result = rewrite(&(Rewrite){t, &s.memo, 0, &s, unless_open, rebuild}, term);
  map_release(&s.memo);
  return result;
}

Term unfolded_call(Terms *t, const Decl *function, const Term *args) {
  return substitute(t, function->body, function->variables, args);
}
