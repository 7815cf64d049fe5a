#include "script/relay.h"

#include "backend/logic.h"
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
  *r = (Relay){s, source, .cursor.next = {1, 1}, .history.pool = pool, .check.command.pool = pool};
  r->z3 = relay_transport(pool, &s->solver.host.alarm, problem_timeout(&s->problem));
}

void relay_stop(Relay *r) {
  if (r->is_running)
    r->z3->stop(r->z3);
  r->is_running = r->check.is_held = false;
}

typedef struct {
  size_t start, end;
  Text name, argument, value; /* its first three words */
  SortNames claimed;          /* that it mentions, and that may be the script's own */
} Command;

bool is_theory_word(const Script *s, const char *word) {
  static const char *const prefixes[] = {"date.",     "period.",   "instant.",
                                         "datetime.", "duration.", "zone."};
  for (size_t i = 0; i < COUNT_OF(prefixes); i++)
    if (starts_with(word, prefixes[i]))
      return is_date_symbol(&s->front, word);
  return false;
}

static bool is_time_symbol(Script *s, const char *word) {
  return is_theory_word(s, word) && is_time_op(find_builtin(&s->front, term_text(&s->terms, word)));
}

/* The output channels are ours too, since the end of each reply must come back. The words of times
 * are common in other people's scripts, so Z3 is always asked whether it knows them. */
static bool is_our_word(const Relay *r, Command *c, const char *word, bool may_introduce) {
  if (is_listed(word, TIME_SORTS) || is_time_symbol(r->script, word)) {
    c->claimed |= NAME_OF_TIMES;
    return r->script->front.binds;
  }
  if (starts_with(word, ":date-") || is_theory_word(r->script, word) ||
      is_listed(word, "QF_DATE :regular-output-channel :diagnostic-output-channel"))
    return true;
  if (!is_listed(word, "Date Period"))
    return false;
  const SortNames name = *word == 'D' ? NAME_DATE : NAME_PERIOD;
  const bool is_known = (history_own_names(&r->history) | c->claimed) & name;
  c->claimed |= name;
  return r->script->front.binds || !(is_known || may_introduce);
}

/* False if it is cut short, or has a word of ours. */
static bool read_foreign_command(Relay *r, Command *c) {
  Env *env = &r->script->env;
  Text buffer = scratch_text(env);
  *c = (Command){.start = next_word(r->source, 0).start, .end = expression_end(r->source, 0)};
  c->name = c->argument = c->value = scratch_text(env);
  Text *const first_words[] = {NULL, &c->name, &c->argument, &c->value};
  for (size_t i = 1; i < COUNT_OF(first_words); i++)
    text_string(first_words[i]);
  Word word = {.end = 0};
  bool may_introduce = false;
  for (size_t index = 0; word.end < c->end; index++) {
    word = next_word(r->source, word.end);
    const char *text = word.kind == WORD_ATOM ? word_text(r->source, word, &buffer) : "";
    if (index && index < COUNT_OF(first_words)) {
      text_add(first_words[index], text);
      text_string(first_words[index]);
    }
    if (word.kind == WORD_ATOM && ((unsigned char)bytes_ahead(r->source)[word.start] >= 0x80 ||
                                   is_our_word(r, c, text, may_introduce)))
      return false;
    may_introduce = index == 1 || word.kind == WORD_OPEN || !strcmp(text, ":named") ||
                    starts_with(c->name.at, "declare-datatype");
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
    text_add(&past, r->history.commands.at[i].text);
  r->z3->outgoing.count = 0;
  r->z3->start(r->z3);
  r->is_running = true;
  return !past.count || relay_exchange(r->z3, past.at, past.count, &ignored);
}

bool relay_ask(Relay *r, const char *text, size_t size, Text *reply) {
  const Budget budget = solver_start(&r->script->solver);
  r->z3->deadline =
      budget.deadline > 0 && r->z3->is_child ? budget.deadline + GRACE : budget.deadline;
  const bool has_answered =
      (r->is_running || start_z3(r)) && relay_exchange(r->z3, text, size, reply);
  text_string(reply);
  if (!has_answered)
    relay_stop(r);
  return has_answered;
}

static bool sets_error_behaviour(const Command *c) {
  return !strcmp(c->name.at, "set-option") && !strcmp(c->argument.at, ":error-behavior") &&
         is_listed(c->value.at, "immediate-exit continued-execution");
}

/* Z3 must outlive the errors that are only trials, and in process it would take this program with
 * it. It must also outlive an exit, if its model is still to be shown. */
static bool is_kept_from_z3(const Relay *r, const Command *c) {
  return sets_error_behaviour(c) || (r->script->manner.shows_model && !strcmp(c->name.at, "exit"));
}

/* What Z3 gets in place of the command, or NULL. */
static const char *stand_in(const Relay *r, const Command *c) {
  if (is_kept_from_z3(r, c))
    return "(set-info :source ||)";
  return !strcmp(c->name.at, "check-sat") && !c->argument.count && !c->value.count ? r->first_check
                                                                                   : NULL;
}

/* A stand-in takes up as many lines, so that Z3's line numbers stay the user's. */
static bool send_command(Relay *r, const Command *c, Text *reply) {
  const char *bytes = bytes_ahead(r->source);
  if (!stand_in(r, c))
    return relay_ask(r, bytes, c->end, reply);
  Text text = scratch_text(&r->script->env);
  for (size_t i = 0; i < c->end; i++)
    text_add(&text, bytes[i] == '\n' ? "\n" : "");
  text_add(&text, stand_in(r, c));
  return relay_ask(r, text.at, text.count, reply);
}

static void note_logic(Relay *r, const Command *c) {
  if (!strcmp(c->name.at, "set-logic") && !r->z3->is_child)
    r->first_check = check_for_logic(c->argument.at);
  if (starts_with(c->name.at, "check-sat") ||
      is_listed(c->name.at, "push reset define-fun-rec define-funs-rec"))
    r->first_check = NULL;
}

/* NULL if there is none. */
static const char *line_starting(const char *text, const char *start) {
  for (const char *hit = strstr(text, start); hit; hit = strstr(hit + 1, start))
    if (hit == text || hit[-1] == '\n')
      return hit;
  return NULL;
}

static const char *first_error(const char *reply) { return line_starting(reply, "(error "); }

/* A z3 that is this program behind a wrapper accepts dates too, and then gives its own name. */
static bool knows_dates(Relay *r) {
  static const char question[] = "(get-info :name)";
  Text reply = scratch_text(&r->script->env);
  return !relay_ask(r, question, strlen(question), &reply) || strstr(reply.at, "datesat-smt");
}

/* The name that follows those words in an error of Z3's, or "". */
static const char *name_after(Env *env, const char *reply, const char *words) {
  const char *found = first_error(reply) ? strstr(first_error(reply), words) : NULL;
  Text name = scratch_text(env);
  if (found)
    text_append(&name, found + strlen(words), strcspn(found + strlen(words), " '\"\n"));
  return text_string(&name);
}

/* Whether Z3's reply shows that the command means a built-in by a name that it mentions. */
static bool refutes_claim(Relay *r, const Command *c, const char *reply) {
  if (!c->claimed)
    return false;
  Env *env = &r->script->env;
  const bool is_new = c->claimed & ~history_own_names(&r->history);
  if (!first_error(reply) && !starts_with(reply, "unsupported"))
    return is_new && knows_dates(r);
  const char *sort = name_after(env, reply, "unknown sort '");
  const char *function = name_after(env, reply, "unknown constant ");
  function = *function ? function : name_after(env, reply, "unknown function/constant ");
  if (*sort)
    return is_listed(sort, THEORY_SORTS);
  if (*function)
    return is_listed(function, "Date Period") || is_theory_word(r->script, function);
  return is_new;
}

/* A reply that has no answer is an error, and leaves the earlier verdict. */
static void note_check(Relay *r, PastCommand command, const char *reply) {
  static const char *const lines[] = {
      [ANSWER_UNKNOWN] = "unknown\n", [ANSWER_SAT] = "sat\n", [ANSWER_UNSAT] = "unsat\n"};
  for (size_t answer = 0; answer < COUNT_OF(lines); answer++) {
    if (!line_starting(reply, lines[answer]))
      continue;
    const char *reason = r->z3->alarm->interrupted ? "interrupted" : "timeout";
    r->check =
        (RelayedCheck){true, r->is_running, (Answer)answer, reason, r->check.command, command.at};
    r->check.command.count = 0;
    text_add(&r->check.command, command.text);
    return;
  }
}

static void take_command(Relay *r, const Command *c, const char *reply) {
  Text text = scratch_text(&r->script->env);
  text_append(&text, bytes_ahead(r->source) + c->start, c->end - c->start);
  text_string(&text);
  cursor_advance(&r->cursor, bytes_ahead(r->source), c->start);
  cursor_advance(&r->cursor, text.at, text.count);
  r->source->taken += c->end;
  r->script->counts.commands++;
  note_logic(r, c);
  const PastCommand command = {.text = text.at, .at = r->cursor.token, .own_names = c->claimed};
  if (starts_with(c->name.at, "check-sat")) {
    note_check(r, command, reply);
  } else if (sets_error_behaviour(c)) {
    r->script->conduct.exits_on_error = !strcmp(c->value.at, "immediate-exit");
  } else if (r->is_running && c->name.count && !first_error(reply) &&
             !starts_with(reply, "unsupported")) {
    r->check.stands &= !ends_verdict(c->name.at, c->argument.at);
    history_note(&r->history, c->name.at, c->argument.at, command);
  }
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
    text_string(&command);
    history_note(&r->history, "set-option", "",
                 (PastCommand){.text = command.at, .at = r->cursor.next});
    relay_exchange(r->z3, command.at, command.count, reply);
  }
  reply->count = 0;
}

/* Makes the reply what it would be from a Z3 that had been told to exit at an error. */
static void exit_on_error(Script *s, const Command *c, Text *reply, bool has_error) {
  if (!strcmp(c->name.at, "get-info") && !strcmp(c->argument.at, ":error-behavior")) {
    reply->count = 0;
    text_add(reply, "(:error-behavior immediate-exit)\n");
  } else if (has_error) {
    const char *second = strstr(first_error(reply->at), "\n(error ");
    reply->count = second ? (size_t)(second + 1 - reply->at) : reply->count;
    s->exited = true;
  }
}

static void pass_reply_on(Relay *r, const Command *c, Text *reply) {
  Script *s = r->script;
  const bool has_error = first_error(text_string(reply)) && strcmp(c->name.at, "echo") != 0;
  s->failed |= has_error;
  s->exited = !strcmp(c->name.at, "exit");
  if (s->conduct.exits_on_error)
    exit_on_error(s, c, reply, has_error);
  output_write(&s->reporter.output, CHANNEL_DIAGNOSTIC, &r->z3->diagnostics);
  r->z3->diagnostics.count = 0;
  respond(&s->reporter, reply);
}

static bool pass_command_on(Relay *r) {
  Script *s = r->script;
  Command c;
  if (!read_foreign_command(r, &c))
    return false;
  Text reply = scratch_text(&s->env);
  const bool has_answered = send_command(r, &c, &reply);
  const bool is_late = !has_answered && alarm_due(r->z3->alarm, r->z3->deadline);
  if (has_answered && (is_beyond_parser(r, &c, reply.at) || refutes_claim(r, &c, reply.at)))
    return false;
  if (is_late ? !starts_with(c.name.at, "check-sat") : !has_answered && c.claimed)
    return false;
  const bool is_old = first_error(reply.at) && is_old_parameter(r, &c, reply.at);
  if (is_old)
    set_by_new_name(r, &c, &reply);
  text_add(&reply, is_late ? "unknown\n" : "");
  take_command(r, &c, is_old ? "unsupported" : text_string(&reply));
  pass_reply_on(r, &c, &reply);
  if (!has_answered && !is_late && !s->exited) {
    s->exited = true;
    fail_as(&s->env, FAILURE_SOLVER, "z3 ended before it answered%s", r->z3->farewell);
  }
  return true;
}

bool relay_command(Relay *r) {
  if (pass_command_on(r))
    return true;
  if (!r->check.stands)
    relay_stop(r);
  if (!r->z3->is_child)
    z3_text_restore_parameters(r->z3);
  return false;
}
