#include "backend/dialogue.h"

#include "backend/logic.h"
#include "syntax/reader.h"
#include "term/build.h"
#include "term/real.h"

#include <stdio.h>
#include <string.h>

static const double EFFORT_PER_SECOND = 2e6;
static const double START_UP_SECONDS = 0.5, CONTEXT_SECONDS = 0.05;
static const double READING_SECONDS =
    0.25; /* past the limit, for an answer that came just in time */

typedef struct {
  Backend base;
  Transport *transport;
  Preamble preamble;
  Pool run; /* emptied when the solver stops */
  Printer printer;
  Source source;
  Reader reader;
  const char *logic; /* that the running solver was given; NULL when none runs */
  bool in_preamble;
  bool owes_name; /* the reply that shows that it has read all before */
  bool doubtful;  /* it has refused a question, and some solvers exit then */
  bool is_slow;   /* it ran out of time confirming, and is not asked to again before a check */
  const Sexp *reply;
} Dialogue;

static void stop(Backend *b) {
  Dialogue *d = (Dialogue *)b;
  d->transport->stop(d->transport);
  d->transport->outgoing.count = 0;
  d->logic = NULL;
  pool_empty(&d->run);
}

static void take(Backend *b, Plain command) {
  Dialogue *d = (Dialogue *)b;
  if (command.kind == PLAIN_PUSH || command.kind == PLAIN_RECURSIVE)
    d->preamble.first_check = NULL;
  print_plain(&d->printer, command);
}

static long read_from_solver(void *state, char *buffer, size_t size) {
  Transport *transport = state;
  return (long)transport->exchange(transport, buffer, size);
}

static void parse_reply(void *argument) {
  Dialogue *d = argument;
  do
    d->reply = read_reply(&d->reader);
  while (sexp_is(d->reply, "success") || (d->in_preamble && sexp_is(d->reply, "unsupported")));
}

static _Noreturn void fail_on_reply(Dialogue *d, const char *reply) {
  backend_stop(&d->base);
  fail_as(d->base.terms->env, FAILURE_SOLVER,
          "the solver '%.100s' gave a reply that makes no sense: %.300s", d->transport->name,
          reply);
}

/* NULL when the alarm came first. */
static const Sexp *next_reply(Dialogue *d) {
  Env *env = d->base.terms->env;
  const bool parsed = env_try(env, parse_reply, d);
  d->in_preamble = false;
  if (parsed && d->reply)
    return d->reply;
  if (!parsed && env->failure.kind != FAILURE_INPUT)
    fail_again(env);
  if (!parsed && !d->source.ended)
    fail_on_reply(d, env->failure.message);
  const bool due = alarm_due(d->base.alarm, d->transport->deadline);
  backend_stop(&d->base);
  if (!due)
    fail_as(env, FAILURE_SOLVER, "the solver '%.100s' ended before it answered%s",
            d->transport->name, d->transport->farewell);
  return NULL;
}

static bool is_refusal(const Sexp *reply) {
  return sexp_starts(reply, "error") || sexp_is(reply, "unsupported");
}

static _Noreturn void fail_on_refusal(Dialogue *d, FailureKind kind, const Sexp *reply) {
  Env *env = d->base.terms->env;
  const Sexp *text = sexp_at(reply, 1);
  const char *message = text && text->kind == SEXP_STRING ? text->text : sexp_text(env, reply);
  /* Its positions are in our text, not the user's. */
  if (starts_with(message, "line ") && strstr(message, ": "))
    message = strstr(message, ": ") + 2;
  if (strstr(message, "out of memory"))
    fail_out_of_memory(env);
  d->doubtful = true;
  fail_as(env, kind, "%.100s says: %.500s", d->transport->name, message);
}

static void ask_for_name(Dialogue *d) {
  text_add(&d->transport->outgoing, "(get-info :name)\n");
  d->owes_name = true;
}

static void hear_name(Dialogue *d) {
  if (!d->owes_name)
    return;
  d->owes_name = false;
  const Sexp *reply = next_reply(d);
  if (is_refusal(reply))
    fail_on_refusal(d, FAILURE_REJECTED, reply);
  if (reply && !sexp_starts(reply, ":name"))
    fail_on_reply(d, sexp_text(d->base.terms->env, reply));
}

static void attach(Dialogue *d, const char *logic) {
  d->logic = logic;
  d->doubtful = d->owes_name = false;
  printer_init(&d->printer, d->base.terms, &d->run, &d->transport->outgoing);
  d->printer.naming.keeps_sorts = d->preamble.has_no_dates;
  d->printer.naming.reads_models = true;
  source_init(&d->source, &d->run, read_from_solver, d->transport);
  reader_init(&d->reader, &d->source);
}

static void start(Dialogue *d, const char *logic) {
  Text *out = &d->transport->outgoing;
  d->transport->start(d->transport);
  attach(d, logic);
  text_add(out, "(set-option :produce-models true)\n");
  if (d->transport->wants_cores && d->transport->is_child)
    text_add(out, "(set-option :produce-unsat-assumptions true)\n");
  text_add(out, d->preamble.options);
  if (*logic)
    text_format(out, "(set-logic %s)\n", logic);
  /* An `unsupported` may be for an option. Were it for an assertion instead, the evaluator would
   * catch the model; where it cannot, the preamble is settled first. */
  d->in_preamble = true;
  if (d->base.needs & NOT_PURE)
    ask_for_name(d);
}

static void ensure_started(Dialogue *d) {
  const char *logic = d->preamble.logic          ? d->preamble.logic
                      : !d->transport->is_child  ? ""
                      : d->preamble.has_no_dates ? plain_script_logic(d->base.needs)
                                                 : smallest_logic(d->base.needs);
  /* Z3 4.8 can crash in a check that follows a pop, once it has unfolded a recursive function. */
  d->doubtful |= d->base.pops_owed && (d->base.needs & HAS_RECURSION);
  if (d->logic && (d->doubtful || strcmp(d->logic, logic) != 0))
    backend_stop(&d->base);
  if (!d->logic)
    start(d, logic);
}

/* False when the alarm came first. */
static bool catch_up(Dialogue *d, double deadline) {
  d->transport->deadline = deadline;
  ensure_started(d);
  hear_name(d);
  if (d->logic)
    backend_flush(&d->base);
  return d->logic;
}

void dialogue_confirm(Backend *b) {
  Dialogue *d = (Dialogue *)b;
  if (!d->is_slow && catch_up(d, b->alarm->limit)) {
    ask_for_name(d);
    hear_name(d);
  }
  d->is_slow = !d->logic;
}

static const Sexp *send_command(Dialogue *d, Term command) {
  print_plain(&d->printer, (Plain){PLAIN_COMMAND, command, NULL});
  return next_reply(d);
}

const Sexp *dialogue_ask(Backend *b, Term command) {
  Dialogue *d = (Dialogue *)b;
  if (!d->logic)
    fail_as(b->terms->env, FAILURE_QUERY, "the solver was stopped, and its model is gone");
  d->transport->deadline = b->alarm->limit > 0 ? b->alarm->limit + READING_SECONDS : 0;
  const Sexp *reply = send_command(d, command);
  if (!reply)
    fail_as(b->terms->env, FAILURE_LATE, "the solver did not reply in time");
  if (is_refusal(reply))
    fail_on_refusal(d, FAILURE_QUERY, reply);
  return reply;
}

static void note_reason(Dialogue *d, const Sexp *reply) {
  Terms *t = d->base.terms;
  const Sexp *reason = sexp_starts(reply, ":reason-unknown") ? sexp_at(reply, 1) : NULL;
  if (reason)
    (void)snprintf(d->base.reason, sizeof d->base.reason, "%s",
                   is_list(reason) ? sexp_text(t->env, reason) : reason->text);
  /* Z3's parser takes Ctrl-C for itself, and stays cancelled. */
  const bool is_cancelled = says_cancelled(d->base.reason);
  d->doubtful = !reason || is_cancelled;
  if (is_cancelled && !d->transport->is_child && !strstr(d->preamble.options, ":rlimit"))
    alarm_interrupt(d->base.alarm);
}

static Term reason_command(Terms *t) { return term_text(t, "(get-info :reason-unknown)"); }

static void ask_for_reason(Dialogue *d) {
  note_reason(d, send_command(d, reason_command(d->base.terms)));
}

static Term check_command(Terms *t, Term assumptions) {
  return assumptions->count ? plain_command(t, "check-sat-assuming", ARGS(assumptions))
                            : term_text(t, "(check-sat)");
}

/* Some tactics give up on a formula outside their logic in a way that or-else does not catch. */
static const Sexp *send_check(Dialogue *d, Term assumptions) {
  Terms *t = d->base.terms;
  const char *first_check = d->preamble.first_check;
  d->preamble.first_check = NULL;
  if (assumptions->count || !first_check)
    return send_command(d, check_command(t, assumptions));
  const Sexp *reply = send_command(d, term_text(t, first_check));
  if (!sexp_is(reply, "unknown"))
    return reply;
  ask_for_reason(d);
  return d->logic && !d->doubtful ? send_check(d, assumptions) : reply;
}

/* Text has no way to count effort, so that is taken for time. */
static double deadline_for(const Dialogue *d, Budget budget) {
  const double work = budget.effort / EFFORT_PER_SECOND;
  const double tired =
      seconds_now() +
      (d->transport->is_child ? START_UP_SECONDS + work : SLOWDOWN * (CONTEXT_SECONDS + work));
  return budget.effort && (!budget.deadline || tired < budget.deadline) ? tired : budget.deadline;
}

static Answer read_answer(Dialogue *d, const Sexp *reply) {
  Backend *b = &d->base;
  if (sexp_is(reply, "sat") || sexp_is(reply, "unsat"))
    return sexp_is(reply, "sat") ? ANSWER_SAT : ANSWER_UNSAT;
  if (is_refusal(reply))
    fail_on_refusal(d, FAILURE_REJECTED, reply);
  if (sexp_is(reply, "unknown") && d->logic) {
    d->transport->deadline = seconds_now() + START_UP_SECONDS;
    ask_for_reason(d);
  } else if (sexp_is(reply, "timeout")) {
    (void)snprintf(b->reason, sizeof b->reason, "timeout");
    backend_stop(b);
  } else if (reply && d->logic) {
    fail_on_reply(d, sexp_text(b->terms->env, reply));
  }
  return ANSWER_UNKNOWN;
}

static Answer check(Backend *b, Term assumptions, Budget budget) {
  Dialogue *d = (Dialogue *)b;
  d->is_slow = false;
  if (!catch_up(d, deadline_for(d, budget)))
    return ANSWER_UNKNOWN;
  return read_answer(d, send_check(d, assumptions));
}

/* The reason comes with the answer, so that the job can tell whether Ctrl-C ended it. */
static Worker *launch(Backend *b, Term assumptions, Budget budget, double delay) {
  Dialogue *d = (Dialogue *)b;
  (void)budget;
  ensure_started(d);
  backend_flush(b);
  const size_t check_starts = d->transport->outgoing.count;
  print_plain(&d->printer, (Plain){PLAIN_COMMAND, check_command(b->terms, assumptions), NULL});
  print_plain(&d->printer, (Plain){PLAIN_COMMAND, reason_command(b->terms), NULL});
  return z3_text_launch(d->transport, check_starts, delay);
}

static Answer collect(Backend *b, Worker *launched, Budget budget) {
  Dialogue *d = (Dialogue *)b;
  d->transport->deadline = deadline_for(d, budget);
  z3_text_await(d->transport, launched);
  hear_name(d);
  const Sexp *reply = d->logic ? next_reply(d) : NULL;
  const Sexp *reason = reply ? next_reply(d) : NULL;
  if (!sexp_is(reply, "unknown"))
    return read_answer(d, reply);
  note_reason(d, reason);
  return ANSWER_UNKNOWN;
}

static const Sexp *dialogue_values(Backend *b, Term terms) {
  const Sexp *reply = dialogue_ask(b, plain_command(b->terms, "get-value", ARGS(terms)));
  bool fits = is_list(reply) && reply->count == terms->count;
  for (const Sexp *pair = sexp_at(reply, 0); pair; pair = pair->next)
    fits &= is_list(pair) && pair->count == 2;
  if (!fits)
    fail_on_reply((Dialogue *)b, sexp_text(b->terms->env, reply));
  return reply;
}

const Sexp *dialogue_value(Backend *b, Term term) {
  return sexp_at(dialogue_values(b, term_tuple(b->terms, ARGS(term)))->first, 1);
}

Term read_plain_value(Terms *t, const Sexp *value) {
  if (sexp_is(value, "true") || sexp_is(value, "false"))
    return term_bool(t, sexp_is(value, "true"));
  const bool negative = sexp_starts(value, "-") && value->count == 2;
  const Sexp *digits = negative ? value->first->next : value;
  if (digits->kind != SEXP_NUMERAL)
    return NULL;
  mpz_set_str(t->scratch[0], digits->text, 10);
  if (negative)
    mpz_neg(t->scratch[0], t->scratch[0]);
  return term_numeral(t, t->scratch[0]);
}

/* NULL for anything but a rational number, in any of the ways that solvers write one. */
static Term read_rational(Terms *t, const Sexp *value, size_t depth) {
  if (value->kind == SEXP_NUMERAL || value->kind == SEXP_DECIMAL)
    return real_of_decimal(t, value->text);
  const bool negates = sexp_starts(value, "-") && value->count == 2;
  const bool divides = sexp_starts(value, "/") && value->count == 3;
  Term a = (negates || divides) && depth ? read_rational(t, sexp_at(value, 1), depth - 1) : NULL;
  if (!a || negates)
    return a ? real_value(t, t_times(t, -1, a->args[0]), a->args[1]) : NULL;
  Term b = read_rational(t, sexp_at(value, 2), depth - 1);
  if (!b || is_int(b->args[0], 0))
    return NULL;
  return real_value(t, t_mul(t, a->args[0], b->args[1]), t_mul(t, a->args[1], b->args[0]));
}

Term read_real_value(Terms *t, const Sexp *value) {
  enum { DEEPEST = 3 };
  return read_rational(t, value, DEEPEST);
}

static Term values(Backend *b, Term terms) {
  Terms *t = b->terms;
  const Sexp *pair = dialogue_values(b, terms)->first;
  const size_t base = t->operands.count;
  for (size_t i = 0; i < terms->count; i++, pair = pair->next) {
    Term value = (terms->args[i]->sort == t->real_sort ? read_real_value
                                                       : read_plain_value)(t, pair->first->next);
    if (!value && (b->needs & NOT_PURE))
      value = t->unknown;
    else if (!value || value->sort != terms->args[i]->sort)
      fail_on_reply((Dialogue *)b, sexp_text(t->env, pair));
    push_operand(t, value);
  }
  return term_tuple_since(t, base);
}

static void core(Backend *b, Term assumptions, bool *used) {
  Dialogue *d = (Dialogue *)b;
  Terms *t = b->terms;
  const char *question = d->transport->is_child ? "(get-unsat-assumptions)" : "(get-unsat-core)";
  const Sexp *reply = dialogue_ask(b, term_text(t, question));
  Map asked = {.pool = &t->env->scratch};
  Text literal = {.pool = &t->env->scratch};
  Term *spellings = pool_alloc(asked.pool, assumptions->count * sizeof(Term));
  for (size_t i = 0; i < assumptions->count; i++) {
    Term assumption = assumptions->args[i];
    literal.count = 0;
    text_add(&literal, assumption->op == OP_NOT ? "(not " : "");
    write_leaf(&d->printer.naming, &literal,
               assumption->op == OP_NOT ? assumption->args[0] : assumption);
    text_add(&literal, assumption->op == OP_NOT ? ")" : "");
    spellings[i] = term_text(t, text_string(&literal));
    map_put(&asked, spellings[i], 0, assumption);
  }
  if (!is_list(reply))
    fail_on_reply(d, sexp_text(t->env, reply));
  for (const Sexp *item = reply->first; item; item = item->next) {
    Term spelling = term_text(t, sexp_text(t->env, item));
    if (!map_get(&asked, spelling, 0))
      fail_on_reply(d, text_of(spelling));
    map_put(&asked, spelling, 1, spelling);
  }
  for (size_t i = 0; i < assumptions->count; i++)
    used[i] = map_get(&asked, spellings[i], 1);
}

Naming *dialogue_naming(Backend *b) { return &((Dialogue *)b)->printer.naming; }

static const BackendOps OPS = {take, check, values, core, stop, launch, collect};

bool is_dialogue(const Backend *b) { return b->ops == &OPS; }

Backend *dialogue_open(Terms *terms, Transport *transport, Preamble preamble) {
  Pool *pool = transport->outgoing.pool;
  Dialogue *d = pool_alloc(pool, sizeof *d);
  d->base = (Backend){.ops = &OPS, .terms = terms, .pool = pool, .alarm = transport->alarm};
  d->transport = transport;
  d->preamble = preamble;
  pool_init(&d->run, terms->env);
  return &d->base;
}

Backend *dialogue_join(Terms *terms, Transport *transport) {
  Dialogue *d = (Dialogue *)dialogue_open(terms, transport, (Preamble){.has_no_dates = true});
  attach(d, "");
  d->base.needs = NOT_PURE;
  d->printer.naming.keeps_names = true;
  d->printer.naming.prefix = "datesat-smt!";
  return &d->base;
}

bool is_joined(const Backend *b) {
  return is_dialogue(b) && ((const Dialogue *)b)->printer.naming.keeps_names;
}
