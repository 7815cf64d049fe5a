#include "front/bind.h"

#include "front/scope.h"
#include "front/times.h"
#include "term/theory.h"
#include "term/walk.h"

#include <string.h>

/* By name, since a script that does not bind has declared sorts of its own for these. */
static bool is_sort(Terms *t, Sort sort, char letter) {
  return !strcmp(sort_name(t, sort), sort_name(t, sort_of_letter(t, letter)));
}

static bool has_signature(Terms *t, const Decl *function, const char *signature, Arity arity) {
  const size_t count = strlen(signature) - 2;
  bool fits = (arity == FIXED_ARITY ? function->arity == count : function->arity >= count) &&
              is_sort(t, function->result, signature[count + 1]);
  for (size_t i = 0; i < function->arity && fits; i++)
    fits = is_sort(t, function->parameters[i], signature[i < count ? i : count - 1]);
  return fits;
}

static _Noreturn void fail_on_signature(Terms *t, const char *name, const char *signature,
                                        Position at) {
  Text sorts = scratch_text(t->env);
  for (const char *letter = signature; *letter; letter++)
    text_format(&sorts, "%s%s", letter == signature || *letter == ':' ? "" : " ",
                *letter == ':' ? ")" : sort_name(t, sort_of_letter(t, *letter)));
  fail(t->env, at, "'%s' is bound to the built-in, whose signature is (%s", name,
       text_string(&sorts));
}

bool binds_function(Front *front, const Decl *function, Position at) {
  Terms *t = front->terms;
  const char *name = text_of(function->name);
  const Op op = find_builtin(front, function->name);
  if (!is_theory_op(op))
    return false;
  const Symbol *symbol = symbol_of(op);
  const bool matches =
      has_signature(t, function, symbol->signature, symbol->arity) ||
      (op == OP_PERIOD_MUL && has_signature(t, function, "PI:P", FIXED_ARITY)) ||
      (op == OP_DURATION_MUL && has_signature(t, function, "UI:U", FIXED_ARITY)) ||
      operator_takes(t, name, function->parameters, function->arity, function->result);
  if (front->binds && !matches)
    fail_on_signature(t, name, symbol->signature, at);
  if (!front->binds && matches && strchr(name, '.') && !front->has_warned_of_hiding) {
    Text message = scratch_text(t->env);
    text_format(&message,
                "this declaration hides the built-in '%s', so it knows nothing of the calendar; "
                "--bind makes it mean the built-in",
                name);
    front->warn(front->listener, at, text_string(&message));
    front->has_warned_of_hiding = true;
  }
  return front->binds;
}

bool binds_sort(Front *front, const Decl *sort, Position at) {
  if (!front->binds || !is_listed(text_of(sort->name), THEORY_SORTS))
    return false;
  if (sort->arity)
    fail(front->env, at, "'%s' is bound to the built-in sort, which has no parameters",
         text_of(sort->name));
  front->saw_dates = true;
  if (is_listed(text_of(sort->name), TIME_SORTS) && !front->bound_time_sort.line)
    front->bound_time_sort = at;
  return true;
}

static bool note_time_symbol(void *found, Term term) {
  *(bool *)found |= is_time_op(term->op);
  return term->flags & HAS_TIMES;
}

void warn_of_unused_binding(Front *front, Term formulas) {
  bool is_used = false;
  walk_once(front->terms, formulas, NULL, note_time_symbol, &is_used);
  if (!is_used && (formulas->flags & HAS_TIMES))
    front->warn(front->listener, front->bound_time_sort,
                "--bind makes this the built-in sort; if it is meant as your own, rename it");
  front->bound_time_sort = NOWHERE;
}
