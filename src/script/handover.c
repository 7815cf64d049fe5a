#include "script/handover.h"

#include "backend/relay.h"
#include "query/questions.h"
#include "reply/answer.h"
#include "script/commands.h"
#include "syntax/reader.h"

#include <string.h>

const Sexp *read_past_command(Script *s, const char *text, Position at) {
  Memory memory = {text, strlen(text)};
  Source source;
  Reader reader;
  source_init(&source, &s->env.scratch, read_memory, &memory);
  reader_init(&reader, &source);
  reader.cursor.next = at;
  reader.escapes_bars = true;
  return read_command(&reader);
}

void handover_begin(Handover *h, Relay *relay) {
  const Script *s = relay->script;
  *h = (Handover){relay, s->terms.serial, s->problem.items.count, NULL};
}

void handover_end(Handover *h, Relay *relay) {
  if (h->session)
    return_borrowed(&relay->script->solver, h->session);
  h->session = NULL;
  relay->check.stands = false;
  relay_stop(relay);
}

/* Z3 might give a name that was declared after the relay some meaning of its own. */
static bool is_new_name(const Handover *h, const char *name) {
  const Script *s = h->relay->script;
  const Decl *function = find_declared(&s->front, name, NAME_FUNCTION);
  const Decl *sort = find_declared(&s->front, name, NAME_SORT);
  if (!function && !sort)
    return is_theory_word(s, name) || is_listed(name, THEORY_SORTS);
  return (function && function->serial > h->serial) || (sort && sort->serial > h->serial);
}

static bool mentions_new_name(const Handover *h, const Sexp *query) {
  VEC(const Sexp *) waiting = {0};
  Pool *scratch = &h->relay->script->env.scratch;
  PUSH(scratch, &waiting, query);
  while (waiting.count) {
    const Sexp *next = POP(&waiting);
    if (next->kind == SEXP_SYMBOL && is_new_name(h, next->text))
      return true;
    for (const Sexp *part = sexp_at(next, 0); part; part = part->next)
      PUSH(scratch, &waiting, part);
  }
  return false;
}

static bool asks_about_check(const Sexp *command) {
  if (sexp_starts(command, "get-info"))
    return sexp_is(sexp_at(command, 1), ":reason-unknown");
  return is_query(command) && !is_listed(command->first->text, "get-option get-assertions");
}

/* Makes Z3's verdict the solver's result, unless it is already. */
static void borrow_verdict(Handover *h) {
  Script *s = h->relay->script;
  RelayedCheck *check = &h->relay->check;
  if (s->solver.result.exists)
    return;
  if (check->answer == ANSWER_UNKNOWN) {
    solver_give_up(&s->solver, check->reason);
    return;
  }
  if (check->answer == ANSWER_SAT && !check->is_held)
    fail_as(&s->env, FAILURE_QUERY, "z3 was stopped, and its model is gone");
  const Causes assumed =
      read_assumptions(s, read_past_command(s, text_string(&check->command), check->at));
  if (check->answer == ANSWER_SAT && !h->session)
    h->session = open_borrowed(&s->solver, relay_lend(h->relay->z3));
  solver_start(&s->solver);
  solver_borrow(&s->solver, check->answer == ANSWER_SAT ? h->session : NULL, &assumed, h->items);
}

/* Puts the constants that Z3 has not heard of at the end of its model. */
static void complete_model(Handover *h, Text *model) {
  Script *s = h->relay->script;
  Interpretation late = {.extras = ""};
  for (size_t i = h->items; i < s->problem.items.count; i++) {
    Term constant = declared_constant(&s->terms, &s->problem.items.at[i]);
    if (!constant)
      continue;
    borrow_verdict(h);
    const Value value =
        stepwise_value(s->solver.search, constant, solver_start(&s->solver).deadline);
    PUSH(&s->env.scratch, &late.assignments, (Assignment){decl_of(constant), value});
  }
  const char *end = strrchr(text_string(model), ')');
  if (!late.assignments.count || !end)
    return;
  Text more = scratch_text(&s->env);
  write_model(&more, &s->terms, &late);
  model->count = (size_t)(end - model->at);
  text_add(model, text_string(&more) + strlen("(\n"));
}

/* False if Z3 cannot answer. */
static bool pass_query_on(Handover *h, const Sexp *query) {
  Relay *r = h->relay;
  Script *s = r->script;
  if (!r->check.is_held || mentions_new_name(h, query))
    return false;
  const char *text = sexp_text(&s->env, query);
  Text reply = scratch_text(&s->env);
  if (!relay_ask(r, text, strlen(text), &reply))
    return false;
  if (strstr(reply.at, "(error \"") || starts_with(reply.at, "unsupported")) {
    if (sexp_starts(query, "get-objectives"))
      fail_as(&s->env, FAILURE_QUERY, "z3 has no optima for the last check");
    return false;
  }
  if (sexp_starts(query, "get-model") && r->check.answer == ANSWER_SAT)
    complete_model(h, &reply);
  s->counts.commands++;
  respond(&s->reporter, &reply);
  return true;
}

void handover_run(Handover *h, const Sexp *command) {
  Relay *r = h->relay;
  if (r->check.stands && asks_about_check(command)) {
    if (pass_query_on(h, command))
      return;
    borrow_verdict(h);
  }
  run_command(r->script, command);
  const Sexp *argument = sexp_at(command, 1);
  if (r->check.stands &&
      ends_verdict(command->first->text, argument && !is_list(argument) ? argument->text : ""))
    handover_end(h, r);
}
