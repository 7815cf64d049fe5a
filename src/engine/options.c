#include "engine/options.h"

#include "engine/dump.h"
#include "engine/report.h"
#include "engine/search.h"
#include "engine/stack.h"
#include "term/value.h"

#include <stdlib.h>
#include <string.h>

/* In the order of their bits. Everything is produced anyway; a dump passes them on. */
static const char *const PRODUCE_OPTIONS[] = {":produce-models", ":produce-unsat-cores",
                                              ":produce-unsat-assumptions", ":produce-assignments",
                                              ":produce-assertions"};

void write_produce_options(Text *out, unsigned bits) {
  for (size_t i = 0; i < COUNT_OF(PRODUCE_OPTIONS); i++)
    if (bits & 1U << i)
      text_format(out, "(set-option %s true)\n", PRODUCE_OPTIONS[i]);
}

static unsigned produce_bit(const Sexp *keyword) {
  for (size_t i = 0; i < COUNT_OF(PRODUCE_OPTIONS); i++)
    if (sexp_is(keyword, PRODUCE_OPTIONS[i]))
      return 1U << i;
  return sexp_is(keyword, ":interactive-mode") ? PRODUCE_ASSERTIONS : 0;
}

uint64_t read_count(Engine *e, const Sexp *numeral) {
  if (strlen(numeral->text) > 18)
    fail(&e->env, numeral->at, "this number is past the limit of 18 digits");
  return strtoull(numeral->text, NULL, 10);
}

static const Sexp *value_of(Engine *e, const Sexp *keyword, bool fits, const char *expected) {
  if (!keyword->next || !fits)
    fail(&e->env, keyword->next ? keyword->next->at : keyword->at, "the option %.80s takes %s",
         keyword->text, expected);
  return keyword->next;
}

static bool truth_of(Engine *e, const Sexp *keyword) {
  const bool fits = sexp_is(keyword->next, "true") || sexp_is(keyword->next, "false");
  return sexp_is(value_of(e, keyword, fits, "true or false"), "true");
}

static uint64_t number_of(Engine *e, const Sexp *keyword) {
  return read_count(
      e, value_of(e, keyword, keyword->next && keyword->next->kind == SEXP_NUMERAL, "a numeral"));
}

static const char *string_of(Engine *e, const Sexp *keyword) {
  const Sexp *value = keyword->next;
  return value_of(e, keyword, value && (value->kind == SEXP_STRING || value->kind == SEXP_SYMBOL),
                  "a string")
      ->text;
}

static void set_bounds(Engine *e, const Sexp *keyword) {
  const Range bounds = read_bounds(&e->terms, string_of(e, keyword));
  if (e->items.count || map_count(&e->front.names))
    fail(&e->env, keyword->at, ":date-bounds must come before the first declaration or assertion");
  e->options.bounds = bounds;
  e->options.has_bounds = true;
}

static void set_encoding(Engine *e, const Sexp *keyword) {
  const Encoding *encoding = read_encoding(&e->env, string_of(e, keyword));
  if (e->dump.session && e->dump.session->synced)
    fail(&e->env, keyword->at, "in a dump, :date-encoding must come before the first check");
  e->options.encoding = encoding;
}

/* The options that are ours alone, and that a dump therefore leaves out. */
static bool set_own_option(Engine *e, const Sexp *keyword) {
  const unsigned bit = produce_bit(keyword);
  if (bit) {
    e->options.produces =
        truth_of(e, keyword) ? e->options.produces | bit : e->options.produces & ~bit;
    return true;
  }
  if (!sexp_is(keyword, ":date-bounds") && !sexp_is(keyword, ":date-encoding"))
    return false;
  (sexp_is(keyword, ":date-bounds") ? set_bounds : set_encoding)(e, keyword);
  forget_result(e);
  close_sessions(e);
  return true;
}

static bool set_solver_option(Engine *e, const Sexp *keyword) {
  ScriptOptions *options = &e->options;
  if (sexp_is(keyword, ":print-success"))
    options->print_success = truth_of(e, keyword);
  else if (sexp_is(keyword, ":regular-output-channel"))
    output_redirect(&e->output, CHANNEL_REGULAR, string_of(e, keyword));
  else if (sexp_is(keyword, ":diagnostic-output-channel"))
    output_redirect(&e->output, CHANNEL_DIAGNOSTIC, string_of(e, keyword));
  else if (sexp_is(keyword, ":random-seed"))
    options->seed = number_of(e, keyword) % INT32_MAX;
  else if (sexp_is(keyword, ":verbosity"))
    options->verbosity = number_of(e, keyword);
  else if (sexp_is(keyword, ":timeout"))
    options->timeout = (double)number_of(e, keyword) / 1000;
  else if (sexp_is(keyword, ":produce-proofs"))
    return !truth_of(e, keyword);
  else if (sexp_is(keyword, ":opt.priority"))
    return sexp_is(keyword->next, "lex");
  else
    return e->settings.z3_habits && keyword->next && !is_list(keyword->next) &&
           write_z3_parameter(&e->solver_options, keyword->text + 1, keyword->next->text);
  return true;
}

void set_option(Engine *e, const Sexp *command, Text *reply) {
  const Sexp *keyword = sexp_at(command, 1);
  if (set_own_option(e, keyword))
    return;
  if (sexp_is(keyword, ":global-declarations") || sexp_is(keyword, ":global-decls")) {
    e->options.global_declarations = truth_of(e, keyword);
  } else if (!e->settings.dump) {
    text_add(reply, set_solver_option(e, keyword) ? "" : "unsupported\n");
  } else if (e->items.count || e->dump.check) {
    dump_command(e, command);
    dump_note(e, command, SIZE_MAX);
  } else {
    dump_option(e, command);
  }
}

static void write_string_option(Engine *e, const Sexp *keyword, Text *reply) {
  Text bounds = engine_text(e);
  bounds_write(&bounds, &e->terms, engine_bounds(e));
  if (sexp_is(keyword, ":date-bounds"))
    text_quoted(reply, text_string(&bounds));
  else if (sexp_is(keyword, ":regular-output-channel"))
    text_quoted(reply, text_string(&e->output.names[CHANNEL_REGULAR]));
  else if (sexp_is(keyword, ":diagnostic-output-channel"))
    text_quoted(reply, text_string(&e->output.names[CHANNEL_DIAGNOSTIC]));
  else
    text_add(reply, sexp_is(keyword, ":date-encoding") ? engine_encoding(e)->name : "unsupported");
}

void get_option(Engine *e, const Sexp *command, Text *reply) {
  const Sexp *keyword = sexp_at(command, 1);
  const ScriptOptions *options = &e->options;
  const struct {
    const char *keyword;
    uint64_t value;
    bool is_truth;
  } simple[] = {
      {produce_bit(keyword) ? keyword->text : "", options->produces & produce_bit(keyword), true},
      {":print-success", options->print_success, true},
      {":global-declarations", options->global_declarations, true},
      {":produce-proofs", false, true},
      {":random-seed", options->seed, false},
      {":verbosity", options->verbosity, false},
      {":timeout", (uint64_t)(engine_timeout(e) * 1000 + 0.5), false},
  };
  for (size_t i = 0; i < COUNT_OF(simple); i++) {
    if (sexp_is(keyword, simple[i].keyword) && simple[i].is_truth)
      text_add(reply, simple[i].value ? "true" : "false");
    else if (sexp_is(keyword, simple[i].keyword))
      text_unsigned(reply, simple[i].value);
  }
  if (!reply->count)
    write_string_option(e, keyword, reply);
  text_char(reply, '\n');
}

/* Dates are available under every logic, and the lowering works out what the result needs. Only
 * HORN changes what a solver does with a script. */
void set_logic(Engine *e, const Sexp *command, Text *reply) {
  const Sexp *name = sexp_at(command, 1);
  (void)reply;
  if (e->options.has_logic)
    fail(&e->env, command->at, "the logic is already set");
  e->options.has_logic = true;
  e->options.is_horn = sexp_is(name, "HORN");
  text_symbol(&e->dump.logic, sexp_is(name, "QF_DATE") ? "QF_LIA" : name->text);
}

static void write_reason_unknown(Engine *e, Text *reply) {
  const char *reason = e->result.reason;
  const bool is_unknown = e->result.exists && e->result.answer == ANSWER_UNKNOWN;
  if (!is_unknown && !e->settings.z3_habits)
    fail_as(&e->env, FAILURE_QUERY, "there is no reason to give: the last check was not unknown");
  text_add(reply, "(:reason-unknown ");
  if (is_unknown && is_listed(reason, "timeout interrupted incomplete memout") &&
      !e->settings.z3_habits)
    text_add(reply, reason);
  else
    text_quoted(reply, is_unknown ? reason : "");
  text_add(reply, ")\n");
}

void get_info(Engine *e, const Sexp *command, Text *reply) {
  const Sexp *keyword = sexp_at(command, 1);
  const bool continues = e->settings.keep_going || e->settings.z3_habits;
  const char *const facts[][2] = {
      {":name", "\"datesat-smt\""},
      {":version", "\"" DATESAT_SMT_VERSION "\""},
      {":authors", "\"the datesat-smt project\""},
      {":error-behavior", continues ? "continued-execution" : "immediate-exit"},
  };
  for (size_t i = 0; i < COUNT_OF(facts); i++)
    if (sexp_is(keyword, facts[i][0]))
      text_format(reply, "(%s %s)\n", facts[i][0], facts[i][1]);
  if (sexp_is(keyword, ":assertion-stack-levels"))
    text_format(reply, "(:assertion-stack-levels %llu)\n", (unsigned long long)e->depth);
  else if (sexp_is(keyword, ":all-statistics"))
    write_statistics(e, reply, " ");
  else if (sexp_is(keyword, ":reason-unknown"))
    write_reason_unknown(e, reply);
  else if (!reply->count)
    text_add(reply, "unsupported\n");
}
