/* The declarations and definitions of the DateSAT language. */
#include "front/apply.h"
#include "front/definition.h"
#include "front/macro.h"
#include "syntax/infix.h"

#include <strings.h>

static const char *sort_hint(const char *name) {
  if (!strcasecmp(name, "float") || !strcasecmp(name, "double") || !strcasecmp(name, "decimal"))
    return "; fractions have the sort real, which is exact";
  return !strcasecmp(name, "timestamp") || !strcasecmp(name, "time")
             ? "; a point in time is an instant, and what a clock shows is a datetime"
             : "; the sorts are date, period, instant, datetime, duration, zone, int, real and "
               "bool";
}

static Sort infix_sort(Front *front, const char *name, Position at) {
  const Terms *t = front->terms;
  const Sort sorts[] = {t->date_sort,     t->int_sort,      t->real_sort,
                        t->bool_sort,     t->period_sort,   t->instant_sort,
                        t->datetime_sort, t->duration_sort, t->zone_sort};
  for (size_t i = 0; i < COUNT_OF(sorts); i++)
    if (!strcasecmp(name, text_of(sorts[i]->data))) {
      note_sorts(front, sorts[i]->flags);
      return sorts[i];
    }
  fail(front->env, at, "unknown sort '%.80s'%s", name, sort_hint(name));
}

const Decl *declare_variable(Front *front, const Sexp *name, const char *sort, Position sort_at) {
  Decl *variable = decl_new(front->terms, DECL_FUNCTION, term_text(front->terms, name->text), 0);
  variable->result = infix_sort(front, sort, sort_at);
  return add_function(front, variable, name);
}

/* The words that the language could not do without. A variable may still have such a name. */
static bool is_syntax(const Sexp *heading) {
  const char *name = heading->first->text;
  return heading->count > 1 ? is_listed(name, "Date Period and or not in minimize maximize")
                            : !strcasecmp(name, "true") || !strcasecmp(name, "false");
}

void define_function(Front *front, const Sexp *heading, const Sexp *body) {
  Terms *t = front->terms;
  const Sexp *name = heading->first;
  if (is_syntax(heading))
    fail(front->env, name->at,
         "'%s' is built in and cannot be defined; equality is ==", name->text);
  const Decl *earlier = find_declared(front, name->text, NAME_FUNCTION);
  if (earlier && earlier->kind == DECL_FUNCTION && !name->next)
    fail(front->env, name->at,
         "'%.80s' is a declared variable, and '=' would define it; equality is ==", name->text);
  Decl *macro = decl_new(t, DECL_MACRO, term_text(t, name->text), heading->count - 1);
  size_t index = 0;
  for (const Sexp *p = name->next; p; p = p->next, index++) {
    const Sexp *sort = sexp_at(p, 2);
    macro->parameters[index] = sort ? infix_sort(front, sort->text, sort->at) : t->date_sort;
    scope_bind(front, parameter_name(p), NAME_FUNCTION,
               term_variable(t, term_binder(t, MACRO_BINDER), index, macro->parameters[index]), 0);
  }
  macro->body = elaborate(front, body);
  macro->result = macro->body->sort;
  map_truncate(&front->locals, 0);
  if (macro->result == t->string_sort)
    fail(front->env, body->at,
         "a string stands only inside Date or Period, or in Instant, DateTime, Duration or Zone");
  macro_compile(t, macro);
  scope_add(front, macro, NAME_FUNCTION, name->at);
}
