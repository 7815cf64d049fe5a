#include "engine/statements.h"

#include "engine/dump.h"
#include "engine/report.h"
#include "engine/stack.h"

#include <string.h>

static void declare(Engine *e, const Sexp *name, const char *sort, Position sort_at) {
  stack_add(e, (Item){ITEM_DECLARATION, declare_variable(&e->front, name, sort, sort_at),
                      .at = name->at});
}

static void declare_date_parts(Engine *e, const Infix *infix) {
  for (size_t i = 0; i < infix->date_parts.count; i++) {
    const Sexp *name = infix->date_parts.at[i];
    if (find_declared(&e->front, name->text, NAME_FUNCTION) ||
        is_listed(name->text, "True False true false"))
      continue;
    declare(e, name, "int", name->at);
    Text message = engine_text(e);
    text_format(&message, "'%.80s' is not declared; inside Date(...) it is taken to be an int",
                name->text);
    report_warning(e, name->at, text_string(&message));
  }
}

static bool is_call_of(const Sexp *syntax, const char *name) {
  return is_list(syntax) && syntax->count == 2 && !strcmp(syntax->first->text, name);
}

static void constrain(Engine *e, const Statement *statement) {
  const Sexp *syntax = statement->syntax;
  if (!is_call_of(syntax, "minimize") && !is_call_of(syntax, "maximize")) {
    Term formula = elaborate_as(&e->front, syntax, e->terms.bool_sort, "a constraint");
    stack_assert(e, formula, NULL, statement->text, statement->at);
    return;
  }
  stack_add_objective(e, (Item){is_call_of(syntax, "minimize") ? ITEM_MINIMIZE : ITEM_MAXIMIZE,
                                .objective = elaborate(&e->front, sexp_at(syntax, 1)),
                                .text = statement->text, .at = statement->at});
}

void load_statements(Engine *e, const Infix *infix) {
  if (!e->items.count && !e->options.has_bounds) {
    e->options.bounds = PAPER_BOUNDS;
    e->options.has_bounds = true;
  }
  e->front.bounds = engine_bounds(e);
  e->front.saw_dates = true; /* no script is there to hand to a solver as it is */
  const Statement *statements = infix->statements.at;
  const size_t names = map_count(&e->front.names);
  for (size_t i = 0; i < infix->statements.count; i++)
    if (statements[i].sort)
      declare(e, statements[i].syntax, statements[i].sort->text, statements[i].sort->at);
  declare_date_parts(e, infix);
  for (size_t i = 0; i < infix->statements.count; i++)
    if (!statements[i].sort)
      constrain(e, &statements[i]);
  if (e->settings.dump)
    dump_note(e, NULL, names);
}
