/* The public functions: each runs one step of the engine, and turns a failure into a status. */
#pragma GCC visibility push(default)
#include "datesat.h"
#pragma GCC visibility pop

#include "engine/attempt.h"
#include "engine/check.h"
#include "engine/dump.h"
#include "engine/run.h"
#include "engine/search.h"
#include "engine/stack.h"
#include "engine/values.h"
#include "syntax/reader.h"
#include "term/value.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct datesat {
  Engine engine;
  Text text;
  bool dump_failed, dump_is_open;
};

typedef struct {
  datesat *context;
  const char *name, *text;
  Sort sort;
  int64_t numbers[3];
} Call;

const char *datesat_version(void) { return DATESAT_SMT_VERSION; }

static void initialise(void *engine) { engine_init(engine); }

datesat *datesat_new(void) {
  datesat *context = calloc(1, sizeof *context);
  if (!context)
    return NULL;
  env_init(&context->engine.env);
  context->text.pool = &context->engine.env.kept;
  if (env_try(&context->engine.env, initialise, &context->engine))
    return context;
  datesat_free(context);
  return NULL;
}

void datesat_free(datesat *context) {
  if (context)
    engine_destroy(&context->engine);
  free(context);
}

/* False when an earlier call ran out of memory or output, and may have left any state behind. */
static bool begin(Engine *e) {
  e->output.kept[CHANNEL_REGULAR].count = e->output.kept[CHANNEL_DIAGNOSTIC].count = 0;
  e->failed = e->broken;
  if (!e->broken)
    e->error.count = 0;
  return !e->broken;
}

static datesat_status perform(void (*step)(void *), Call *call) {
  Engine *e = &call->context->engine;
  if (begin(e) && !attempt(e, step, call)) {
    e->failed = true;
    e->broken = e->env.failure.kind == FAILURE_FATAL;
  }
  pool_empty(&e->env.scratch);
  return e->failed ? DATESAT_ERROR : DATESAT_OK;
}

/* These texts always have room for their NUL, so nothing here can fail. */
static const char *string_of(Text *text) { return text->count ? text_string(text) : ""; }

const char *datesat_error(datesat *context) {
  Engine *e = &context->engine;
  return e->error.count ? string_of(&e->error) : e->failed ? e->env.failure.message : "";
}

const char *datesat_output(datesat *context) {
  return string_of(&context->engine.output.kept[CHANNEL_REGULAR]);
}

const char *datesat_diagnostics(datesat *context) {
  return string_of(&context->engine.output.kept[CHANNEL_DIAGNOSTIC]);
}

void datesat_set_writer(datesat *context, datesat_writer write, void *state) {
  context->engine.output.write = write;
  context->engine.output.state = state;
}

bool datesat_interrupt(datesat *context) { return alarm_interrupt(&context->engine.alarm); }

static void set_option_step(void *argument) {
  const Call *call = argument;
  Engine *e = &call->context->engine;
  if (!call->name || !call->text)
    fail(&e->env, NOWHERE, "an option needs a name and a value");
  if (!strcmp(call->name, "dump") && e->items.count)
    fail(&e->env, NOWHERE, "the option 'dump' must be set before any text is fed");
  settings_set(&e->settings, &e->terms, call->name, call->text);
  if (is_listed(call->name, "encoding bounds solver") && !e->settings.dump) {
    forget_result(e);
    close_sessions(e);
  }
}

datesat_status datesat_set_option(datesat *context, const char *name, const char *value) {
  return perform(set_option_step, &(Call){context, name, value, NULL, {0}});
}

static datesat_status run(datesat *context, const char *name, datesat_reader read, void *state,
                          bool is_whole) {
  Engine *e = &context->engine;
  if (begin(e))
    run_input(e, name, read, state, is_whole);
  context->dump_failed |= e->failed;
  context->dump_is_open = !is_whole;
  return e->failed ? DATESAT_ERROR : DATESAT_OK;
}

datesat_status datesat_run(datesat *context, const char *name, datesat_reader read, void *state) {
  return run(context, name, read, state, true);
}

datesat_status datesat_run_text(datesat *context, const char *name, const char *text, size_t size) {
  return run(context, name, read_memory, &(Memory){text, size}, true);
}

datesat_status datesat_feed(datesat *context, const char *text) {
  return run(context, "input", read_memory, &(Memory){text, strlen(text)}, false);
}

static void check_step(void *argument) {
  Engine *e = &((const Call *)argument)->context->engine;
  if (e->settings.dump)
    fail(&e->env, NOWHERE, "a context with the option 'dump' solves nothing");
  forget_result(e);
  check_problem(e);
}

datesat_status datesat_check(datesat *context) {
  static const datesat_status statuses[] = {[ANSWER_UNKNOWN] = DATESAT_UNKNOWN,
                                            [ANSWER_SAT] = DATESAT_SAT,
                                            [ANSWER_UNSAT] = DATESAT_UNSAT};
  if (perform(check_step, &(Call){.context = context}) == DATESAT_ERROR)
    return DATESAT_ERROR;
  return statuses[context->engine.result.answer];
}

static void lower_step(void *argument) {
  datesat *context = ((const Call *)argument)->context;
  Engine *e = &context->engine;
  if (!e->settings.dump) {
    dump_stack(e);
  } else if (context->dump_failed) {
    fail(&e->env, NOWHERE, "an input had an error, so there is no dump");
  } else if (context->dump_is_open) {
    dump_end_problem(e);
    engine_reset(e);
    context->dump_is_open = false;
  }
  text_string(&e->dump.finished);
}

const char *datesat_lower(datesat *context) {
  const datesat_status status = perform(lower_step, &(Call){.context = context});
  return status == DATESAT_OK ? context->engine.dump.finished.at : NULL;
}

static Term term_named(Engine *e, const char *text) {
  const Decl *decl = find_declared(&e->front, text, NAME_FUNCTION);
  if (decl && decl->kind == DECL_FUNCTION && !decl->arity)
    return decl_apply(&e->terms, decl, NULL, 0);
  Memory memory = {text, strlen(text)};
  Source source;
  Reader reader;
  source_init(&source, &e->env.scratch, read_memory, &memory);
  reader_init(&reader, &source);
  e->front.infix = false;
  e->front.strict = true;
  return elaborate(&e->front, read_term(&reader));
}

static int64_t machine_integer(Engine *e, Term value) {
  NumeralView view;
  if (!is_numeral(value))
    return value == e->terms.truth;
  if (!mpz_fits_slong_p(numeral_value(value, &view)))
    fail(&e->env, NOWHERE, "the value does not fit in 64 bits; read it with datesat_get_text");
  return mpz_get_si(numeral_value(value, &view));
}

static void value_step(void *argument) {
  Call *call = argument;
  Engine *e = &call->context->engine;
  require_model(e);
  const Value value = model_value(e, term_named(e, call->text));
  if (!value.term && !value.text)
    fail(&e->env, NOWHERE, "'%.80s' is undefined in the model", call->text);
  if (!call->sort) {
    Text *text = &call->context->text;
    text->count = 0;
    if (value.term)
      value_write_plain(text, value.term);
    else
      text_add(text, value.text);
    text_string(text);
    return;
  }
  if (!value.term || value.term->sort != call->sort)
    fail(&e->env, NOWHERE, "'%.80s' is not of sort %s", call->text,
         sort_name(&e->terms, call->sort));
  for (size_t i = 0; i < (value.term->count ? 3 : 1); i++)
    call->numbers[i] = machine_integer(e, value.term->count ? value.term->args[i] : value.term);
}

datesat_status datesat_get_date(datesat *context, const char *term, datesat_date *value) {
  Call call = {context, NULL, term, context->engine.terms.date_sort, {0}};
  const datesat_status status = perform(value_step, &call);
  *value = (datesat_date){call.numbers[0], (int)call.numbers[1], (int)call.numbers[2]};
  return status;
}

datesat_status datesat_get_period(datesat *context, const char *term, datesat_period *value) {
  Call call = {context, NULL, term, context->engine.terms.period_sort, {0}};
  const datesat_status status = perform(value_step, &call);
  *value = (datesat_period){call.numbers[0], call.numbers[1], call.numbers[2]};
  return status;
}

datesat_status datesat_get_int(datesat *context, const char *term, int64_t *value) {
  Call call = {context, NULL, term, context->engine.terms.int_sort, {0}};
  const datesat_status status = perform(value_step, &call);
  *value = call.numbers[0];
  return status;
}

datesat_status datesat_get_bool(datesat *context, const char *term, bool *value) {
  Call call = {context, NULL, term, context->engine.terms.bool_sort, {0}};
  const datesat_status status = perform(value_step, &call);
  *value = call.numbers[0];
  return status;
}

const char *datesat_get_text(datesat *context, const char *term) {
  const datesat_status status = perform(value_step, &(Call){context, NULL, term, NULL, {0}});
  return status == DATESAT_OK ? context->text.at : NULL;
}
