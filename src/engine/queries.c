#include "engine/queries.h"

#include "engine/answer.h"
#include "engine/check.h"
#include "engine/conflict.h"
#include "engine/dump.h"
#include "engine/optimise.h"
#include "engine/stack.h"
#include "engine/values.h"

void get_value(Engine *e, const Sexp *command, Text *reply) {
  const bool is_eval = sexp_starts(command, "eval");
  const Sexp *first = is_eval ? command->first->next : command->first->next->first;
  TermVec terms = {0};
  TermVec texts = {0};
  for (const Sexp *syntax = first; syntax; syntax = is_eval ? NULL : syntax->next) {
    PUSH(&e->env.scratch, &terms, elaborate(&e->front, syntax));
    if (e->settings.dump)
      PUSH(&e->env.scratch, &texts,
           term_text(&e->terms,
                     syntax->kind == SEXP_SYMBOL ? syntax->text : sexp_text(&e->env, syntax)));
  }
  if (e->settings.dump) {
    dump_values(e, &terms, &texts);
    return;
  }
  require_model(e);
  const Sexp *syntax = first;
  for (size_t i = 0; i < terms.count; i++, syntax = syntax->next) {
    const Value value = model_value(e, terms.at[i]);
    if (!value.term && !value.text)
      fail(&e->env, syntax->at, "this term is undefined in the model: it has a date that is %s",
           has_lo(engine_bounds(e)) ? "not in the calendar or is outside the bounds"
                                    : "not in the calendar");
    if (!is_eval) {
      text_add(reply, i ? " (" : "((");
      sexp_write(reply, syntax);
      text_char(reply, ' ');
    }
    model_write_value(reply, value);
    text_add(reply, is_eval ? "" : ")");
  }
  text_add(reply, is_eval ? "\n" : ")\n");
}

void get_model(Engine *e, const Sexp *command, Text *reply) {
  (void)command;
  require_model(e);
  write_model(e, reply);
}

void get_assignment(Engine *e, const Sexp *command, Text *reply) {
  (void)command;
  TermVec terms = {0};
  TermVec names = {0};
  for (size_t i = 0; i < map_count(&e->front.names); i++) {
    const Decl *decl = e->front.names.entries.at[i].value;
    if (decl->is_label && decl->result == e->terms.bool_sort) {
      PUSH(&e->env.scratch, &terms, decl->body);
      PUSH(&e->env.scratch, &names, decl->name);
    }
  }
  if (e->settings.dump) {
    dump_values(e, &terms, &names);
    return;
  }
  require_model(e);
  text_char(reply, '(');
  for (size_t i = 0; i < terms.count; i++) {
    /* An undefined formula does not hold. A solver leaves a quantifier's value open. */
    if ((terms.at[i]->flags & HAS_QUANTIFIERS) && !is_asserted(e, terms.at[i]))
      continue;
    const Value value = model_value(e, terms.at[i]);
    if (!value.term && value.text)
      continue;
    text_add(reply, reply->count > 1 ? " (" : "(");
    text_symbol(reply, text_of(names.at[i]));
    text_add(reply, value.term == e->terms.truth ? " true)" : " false)");
  }
  text_add(reply, ")\n");
}

void get_assertions(Engine *e, const Sexp *command, Text *reply) {
  (void)command;
  text_char(reply, '(');
  for (size_t i = 0; i < e->items.count; i++)
    if (e->items.at[i].kind == ITEM_ASSERTION)
      text_format(reply, "%s%s", reply->count > 1 ? "\n " : "", e->items.at[i].text);
  text_add(reply, ")\n");
}

void get_objectives(Engine *e, const Sexp *command, Text *reply) {
  (void)command;
  require_model(e);
  write_objectives(e, reply);
}

static void write_core(Engine *e, Tracking tracking, Text *reply) {
  if (!e->result.exists || e->result.answer != ANSWER_UNSAT)
    fail_as(&e->env, FAILURE_QUERY, "no unsat core is available: the last check was not unsat");
  start_solving(e);
  const Conflict conflict = find_core(e, tracking);
  text_char(reply, '(');
  for (size_t i = 0; i < conflict.causes.count; i++) {
    const Cause *cause = &conflict.causes.at[i];
    text_add(reply, i ? " " : "");
    if (cause->item)
      text_symbol(reply, text_of(cause->item->decl->name));
    else
      text_add(reply, cause->text);
  }
  text_add(reply, ")\n");
}

/* As in Z3, a core lists the assumptions that it needs too. */
void get_unsat_core(Engine *e, const Sexp *command, Text *reply) {
  (void)command;
  write_core(e, TRACK_NAMED, reply);
}

void get_unsat_assumptions(Engine *e, const Sexp *command, Text *reply) {
  (void)command;
  write_core(e, TRACK_NONE, reply);
}
