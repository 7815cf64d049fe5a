#include "front/overload.h"

typedef enum { NO_FIT, LOOSE_FIT, EXACT_FIT } Fit;

static Fit fit_of(const Terms *t, Sort declared, Sort given) {
  if (declared == given || (is_datatype_sort(declared) && is_datatype_sort(given) &&
                            decl_of(declared) == decl_of(given) && is_polymorphic(declared)))
    return EXACT_FIT;
  return is_polymorphic(declared) || given == t->unknown_sort ||
                 (declared == t->real_sort && given == t->int_sort)
             ? LOOSE_FIT
             : NO_FIT;
}

static Fit fit_of_function(const Application *a, const Decl *function) {
  const Terms *t = a->front->terms;
  Fit fit = function->arity != a->count ? NO_FIT
            : a->wanted                 ? fit_of(t, function->result, a->wanted)
                                        : EXACT_FIT;
  for (size_t i = 0; i < a->count && fit; i++) {
    const Fit next = fit_of(t, function->parameters[i], a->args[i]->sort);
    fit = next < fit ? next : fit;
  }
  return fit;
}

const Decl *choose_overload(const Application *a, const Decl *newest) {
  const Decl *best = newest;
  Fit best_fit = NO_FIT;
  size_t count = 0;
  for (const Decl *function = newest; function && newest->overloaded;
       function = function->overloaded) {
    const Fit fit = fit_of_function(a, function);
    count = fit > best_fit ? 1 : count + (fit && fit == best_fit);
    best = fit > best_fit ? function : best;
    best_fit = fit > best_fit ? fit : best_fit;
  }
  if (count > 1)
    fail(a->front->env, a->syntax->at, "'%.80s' is ambiguous here; write (as %.80s SORT)",
         name_of(a), name_of(a));
  return best;
}

const Decl *choose_constructor(const Decl *newest, Sort datatype) {
  for (const Decl *function = newest; function && is_datatype_sort(datatype);
       function = function->overloaded)
    if (function->kind == DECL_CONSTRUCTOR && decl_of(function->result) == decl_of(datatype))
      return function;
  return newest;
}
