#include "script/definitions.h"

#include "front/times.h"
#include "script/outer_names.h"
#include "term/times.h"

enum { STARTED, USED };

typedef struct {
  Script *script;
  const Map *by_name;
  Map marks; /* on statements */
} Loader;

typedef struct {
  const Statement *definition;
  Names names; /* that have yet to be looked at */
} Pending;

static const char *defined_name(const Statement *definition) {
  return definition->heading->first->text;
}

/* The definition that a name in a statement may mean. A call never means a constant, and in the
 * body of a definition that hides a built-in it still means the built-in. */
static const Statement *meant_by(const Loader *l, const Sexp *name, const Statement *user) {
  const Statement *found = map_get(l->by_name, term_text(&l->script->terms, name->text), 0);
  if (!found || name->kind != SEXP_OPERATOR)
    return found;
  const bool is_hidden_builtin =
      found == user && (is_infix_builtin(name->text) || is_infix_time_name(name->text));
  return found->heading->count == 1 || is_hidden_builtin ? NULL : found;
}

/* A definition that this one needs and that has not been made yet, or NULL. */
static const Statement *next_awaited(const Loader *l, Pending *pending) {
  while (pending->names.count) {
    const Sexp *name = POP(&pending->names);
    const Statement *found = meant_by(l, name, pending->definition);
    if (found && !find_declared(&l->script->front, name->text, NAME_FUNCTION))
      return found;
  }
  return NULL;
}

static void define_with_callees(Loader *l, const Statement *root) {
  Script *s = l->script;
  VEC(Pending) waiting = {0};
  for (const Statement *next = root; next || waiting.count;) {
    if (next && map_get(&l->marks, next, STARTED))
      fail(&s->env, next->at, "'%.80s' is defined by itself; %s", defined_name(next),
           next->heading->count > 1 ? "recursion needs SMT-LIB"
                                    : "for an equation, declare it and write ==");
    if (next) {
      map_put(&l->marks, next, STARTED, next);
      PUSH(&s->env.scratch, &waiting, (Pending){next, outer_names(&s->terms, next)});
    }
    next = next_awaited(l, &LAST(&waiting));
    if (!next) {
      Pending ready = POP(&waiting);
      define_function(&s->front, ready.definition->heading, ready.definition->syntax);
      RELEASE(&ready.names);
    }
  }
  RELEASE(&waiting);
}

static void mark_uses(Loader *l, const Statement *statement) {
  Names names = outer_names(&l->script->terms, statement);
  for (size_t i = 0; i < names.count; i++) {
    const Statement *found = meant_by(l, names.at[i], statement);
    if (found && !map_get(&l->marks, found, USED))
      map_put(&l->marks, found, USED, found);
  }
  RELEASE(&names);
}

/* Whether the heading is also a call of a built-in on declared variables, as month_end(x) is. */
static bool reads_as_call(const Script *s, const Sexp *heading) {
  /* A name of times counts only beside a time, since older files may define it for dates. */
  const Decl *defined = find_declared(&s->front, heading->first->text, NAME_FUNCTION);
  bool has_time = is_time_sort(&s->terms, defined->result);
  for (const Sexp *p = heading->first->next; p; p = p->next) {
    const Decl *decl = is_list(p) ? NULL : find_declared(&s->front, p->text, NAME_FUNCTION);
    if (!decl || decl->arity)
      return false;
    has_time |= is_time_sort(&s->terms, decl->result);
  }
  return infix_builtin_takes(heading->first->text, heading->count - 1) ||
         (has_time && is_infix_time_name(heading->first->text));
}

static void warn(Script *s, const Statement *definition, const char *complaint) {
  Text message = scratch_text(&s->env);
  text_format(&message, "'%.80s' %s", defined_name(definition), complaint);
  report_warning(&s->reporter, definition->at, text_string(&message));
}

/* An equation that is taken for a definition constrains nothing, so sat would mislead. */
static void question_definition(const Loader *l, const Statement *definition) {
  Script *s = l->script;
  const char *name = defined_name(definition);
  const bool is_used = map_get(&l->marks, definition, USED);
  if (definition->heading->count == 1 && !is_used)
    warn(s, definition,
         "is defined but never used; to solve for it or see its value, declare it and write ==");
  if (definition->heading->count == 1 || !reads_as_call(s, definition->heading))
    return;
  const bool is_idle = !is_used || !find_declared(&s->front, name, NAME_FUNCTION)->body->free;
  /* Files that are older than these built-ins define them, and must go on being read. */
  const bool may_be_older = is_listed(name, "quarter floor ceil");
  if (is_idle && !may_be_older)
    fail(&s->env, definition->at,
         "this '=' would define a new '%.80s'; equality is ==, and to hide the built-in, give the "
         "parameters sorts or names that no variable has",
         name);
  if (is_idle || !may_be_older)
    warn(s, definition, "is defined here, which hides the built-in; equality is ==");
}

void load_definitions(Script *s, const Infix *infix, const Map *by_name, bool is_whole) {
  const Statement *statements = infix->statements.at;
  Loader l = {s, by_name, {.pool = &s->env.scratch}};
  if (!map_count(by_name))
    return;
  for (size_t i = 0; i < infix->statements.count; i++) {
    if (statements[i].heading && !map_get(&l.marks, &statements[i], STARTED))
      define_with_callees(&l, &statements[i]);
    if (statements[i].heading && !is_whole)
      map_put(&l.marks, &statements[i], USED, &statements[i]); /* or may be, by later text */
    if (!statements[i].sort)
      mark_uses(&l, &statements[i]);
  }
  for (size_t i = 0; i < infix->statements.count; i++)
    if (statements[i].heading)
      question_definition(&l, &statements[i]);
}
