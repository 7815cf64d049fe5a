#include "front/match.h"

#include "front/apply.h"
#include "front/overload.h"

/* NULL for a pattern that is a variable. */
static const Decl *constructor_of(Front *front, const Sexp *pattern, Sort sort) {
  if (!is_datatype_sort(sort))
    fail(front->env, pattern->at, "'match' takes a datatype, not %.200s",
         sort_name(front->terms, sort));
  const Sexp *name = is_list(pattern) ? pattern->first : pattern;
  const Decl *decl = choose_constructor(find_declared(front, name->text, NAME_FUNCTION), sort);
  const bool fits =
      decl && decl->kind == DECL_CONSTRUCTOR && decl_of(decl->result) == decl_of(sort);
  if (!fits && is_list(pattern))
    fail(front->env, name->at, "'%.80s' is not a constructor of %.200s", name->text,
         sort_name(front->terms, sort));
  if (fits && decl->arity != (is_list(pattern) ? pattern->count - 1 : 0))
    fail(front->env, pattern->at, "the constructor '%.80s' has %zu fields", name->text,
         decl->arity);
  return fits ? decl : NULL;
}

void match_bind(Front *front, const Sexp *pattern, Term subject) {
  const Decl *constructor = constructor_of(front, pattern, subject->sort);
  const size_t first = map_count(&front->locals);
  if (!constructor) {
    scope_bind(front, pattern, NAME_FUNCTION, subject, first);
    return;
  }
  const Sexp *name = sexp_at(pattern, 1);
  for (size_t i = 0; i < constructor->arity; i++, name = name->next)
    if (name->kind == SEXP_SYMBOL)
      scope_bind(front, name, NAME_FUNCTION,
                 datatype_select(front->terms, constructor->selectors[i], subject), first);
}

static void require_every_constructor(Front *front, const Sexp *syntax, Sort sort, const Map *met) {
  for (const Decl *c = decl_of(sort)->constructors; c; c = c->next)
    if (!map_get(met, c, 0))
      fail(front->env, syntax->at, "this match has no case for '%.80s'", text_of(c->name));
}

Term match_build(Front *front, const Sexp *syntax, const Term *terms) {
  Terms *t = front->terms;
  Term subject = terms[0];
  const Sexp *cases = sexp_at(syntax, 2);
  Sort sort = NULL;
  for (size_t i = 1; i <= cases->count; i++)
    sort = common_sort(t, sort, terms[i]->sort);
  Map met = {.pool = &front->env->scratch};
  TermVec tests = {0};
  TermVec branches = {0};
  RESERVE(met.pool, &tests, cases->count);
  RESERVE(met.pool, &branches, cases->count);
  bool has_default = false;
  for (const Sexp *item = cases->first; item; item = item->next) {
    const Decl *constructor = constructor_of(front, item->first, subject->sort);
    has_default |= !constructor;
    map_put(&met, constructor, 0, item);
    PUSH(met.pool, &tests, constructor ? datatype_test(t, constructor, subject) : t->truth);
    PUSH(met.pool, &branches,
         require_sort(front, terms[tests.count], sort, item->first->next->at, "this case"));
  }
  if (!has_default)
    require_every_constructor(front, syntax, subject->sort, &met);
  /* A lone case gets a test too, so that the subject must be defined as in any other match. */
  if (cases->count == 1)
    tests.at[0] = datatype_test(t, decl_of(subject->sort)->constructors, subject);
  Term result = branches.at[cases->count - 1];
  for (size_t i = cases->count - (cases->count > 1); i-- > 0;)
    result = term_apply(t, OP_ITE, sort, NULL, ARGS(tests.at[i], branches.at[i], result));
  map_release(&met);
  RELEASE(&tests);
  RELEASE(&branches);
  return result;
}
