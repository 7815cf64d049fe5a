#include "script/relay.h"

#include "backend/relay.h"
#include "front/scope.h"
#include "syntax/words.h"

#include <string.h>

/* For Z3 to heed its own timeout. */
static const double GRACE = 0.5;

bool can_relay(const Script *s) {
  return s->manner.habits.relays && !is_dumping(s) && !s->reporter.prefers_json &&
         !s->manner.explain && !s->problem.given.solver && !s->problem.given.listed;
}

void relay_init(Relay *r, Script *s, Source *source) {
  Pool *pool = source->raw.pool;
  *r = (Relay){s, source, .cursor.next = {1, 1}, .history.pool = pool};
  r->z3 = relay_transport(pool, &s->solver.host.alarm, problem_timeout(&s->problem));
}

void relay_stop(Relay *r) {
  if (r->is_running)
    r->z3->stop(r->z3);
  r->is_running = false;
}

typedef struct {
  size_t start, end;
  Text name, argument; /* its first two words */
} Command;

static bool is_theory_word(const char *word) {
  return starts_with(word, "date.") || starts_with(word, "period.");
}

/* The output channels are ours too, since the end of each reply must come back. */
static bool is_our_word(Relay *r, const Command *c, Text *buffer, bool is_second) {
  Script *s = r->script;
  const char *word = text_string(buffer);
  if (starts_with(word, ":date-") ||
      is_listed(word, "QF_DATE :regular-output-channel :diagnostic-output-channel"))
    return true;
  if (is_theory_word(word))
    return is_date_symbol(&s->front, word);
  if (!is_listed(word, "Date Period"))
    return false;
  size_t *declared_at = &r->declared_at[*word == 'P'];
  const char *name = c->name.at;
  if (*declared_at > r->history.commands.count)
    *declared_at = 0;
  if (!*declared_at && is_second && !s->front.binds && strstr(name, "-sort"))
    *declared_at = r->history.commands.count + 1;
  return !*declared_at;
}

/* False if it is cut short, or has a word of ours. */
static bool read_foreign_command(Relay *r, Command *c) {
  Env *env = &r->script->env;
  Text buffer = scratch_text(env);
  *c = (Command){next_word(r->source, 0).start, expression_end(r->source, 0), scratch_text(env),
                 scratch_text(env)};
  Word word = {.end = 0};
  for (size_t index = 0; word.end < c->end; index++) {
    word = next_word(r->source, word.end);
    if (word.kind != WORD_ATOM)
      continue;
    const char *text = word_text(r->source, word, &buffer);
    if (index == 1 || index == 2)
      text_add(index == 1 ? &c->name : &c->argument, text);
    text_string(&c->name);
    if ((unsigned char)bytes_ahead(r->source)[word.start] >= 0x80 ||
        is_our_word(r, c, &buffer, index == 2))
      return false;
  }
  return c->end;
}

/* After a timeout or an interrupt, it is told all that it had been. */
static bool start_z3(Relay *r) {
  Script *s = r->script;
  Text past = scratch_text(&s->env);
  Text ignored = scratch_text(&s->env);
  text_add(&past, s->manner.is_compliant ? "(set-option :smtlib2_compliant true)" : "");
  text_one_line(&past, text_string(&s->problem.given.z3_parameters));
  for (size_t i = 0; i < r->history.commands.count; i++)
    if (r->history.commands.at[i].kind != PAST_CHECK)
      text_add(&past, r->history.commands.at[i].text);
  r->z3->outgoing.count = 0;
  r->z3->start(r->z3);
  r->is_running = true;
  return !past.count || relay_exchange(r->z3, past.at, past.count, &ignored);
}

static void take_command(Relay *r, const Command *c, bool has_succeeded) {
  Text text = scratch_text(&r->script->env);
  text_append(&text, bytes_ahead(r->source) + c->start, c->end - c->start);
  cursor_advance(&r->cursor, bytes_ahead(r->source), c->start);
  cursor_advance(&r->cursor, text.at, text.count);
  r->source->taken += c->end;
  r->script->tally.commands++;
  if (has_succeeded && c->name.count)
    history_note(&r->history, c->name.at, c->argument.count ? c->argument.at : "", &text,
                 r->cursor.token);
}

/* Z3's parser in process has no objectives, and takes some options only at its start. */
static bool is_beyond_parser(const Relay *r, const Command *c, const char *reply) {
  return !r->z3->is_child && ((starts_with(reply, "unsupported") &&
                               !strstr(c->name.at, "-option") && !strstr(c->name.at, "-info")) ||
                              strstr(reply, "after initialization"));
}

/* Boogie reads this program's own version as that of an early Z3, passes AUTO_CONFIG, and then uses
 * the names that parameters had. Z3's refusal gives the new name, if there is one. */
static bool is_old_parameter(const Relay *r, const Command *c, const char *reply) {
  return !strcmp(c->name.at, "set-option") && strstr(reply, "to obtain the new parameter list") &&
         strstr(text_string(&r->script->problem.given.z3_parameters), ":auto_config ");
}

static void set_by_new_name(Relay *r, const Command *c, Text *reply) {
  const char *name = strstr(reply->at, "-pp:");
  const size_t value = next_word(r->source, next_word(r->source, c->start + 1).end).end;
  Text command = scratch_text(&r->script->env);
  if (name) {
    name += strlen("-pp:");
    text_format(&command, "(set-option :%.*s%.*s", (int)strcspn(name, "'"), name,
                (int)(c->end - value), bytes_ahead(r->source) + value);
    history_note(&r->history, "set-option", "", &command, r->cursor.next);
    relay_exchange(r->z3, command.at, command.count, reply);
  }
  reply->count = 0;
}

bool relay_command(Relay *r) {
  Script *s = r->script;
  Command c;
  const bool is_foreign = read_foreign_command(r, &c);
  const char *name = text_string(&c.name);
  text_string(&c.argument);
  r->needs_model = starts_with(name, "get-") || !strcmp(name, "eval");
  if (!is_foreign)
    return false;
  const Budget budget = solver_start(&s->solver);
  r->z3->deadline =
      budget.deadline > 0 && r->z3->is_child ? budget.deadline + GRACE : budget.deadline;
  Text reply = scratch_text(&s->env);
  const bool has_answered = (r->is_running || start_z3(r)) &&
                            relay_exchange(r->z3, bytes_ahead(r->source), c.end, &reply);
  if (has_answered && is_beyond_parser(r, &c, text_string(&reply)))
    return false;
  const bool is_late = !has_answered && alarm_due(r->z3->alarm, r->z3->deadline);
  if (is_late && !starts_with(name, "check-sat"))
    return false;
  const bool has_error =
      starts_with(text_string(&reply), "(error ") || strstr(reply.at, "\n(error ");
  if (has_error && is_old_parameter(r, &c, reply.at))
    set_by_new_name(r, &c, &reply);
  take_command(r, &c, has_answered && !has_error && !starts_with(reply.at, "unsupported"));
  text_add(&reply, is_late ? "unknown\n" : "");
  s->failed |= has_error && reply.count && strcmp(name, "echo") != 0;
  s->exited = !strcmp(name, "exit");
  output_write(&s->reporter.output, CHANNEL_DIAGNOSTIC, &r->z3->diagnostics);
  r->z3->diagnostics.count = 0;
  respond(&s->reporter, &reply);
  if (!has_answered)
    relay_stop(r);
  if (!has_answered && !is_late && !s->exited) {
    s->exited = true;
    fail_as(&s->env, FAILURE_SOLVER, "z3 ended before it answered%s", r->z3->farewell);
  }
  return true;
}
