/* The public functions: each runs one step of the script, and turns a failure into a status. */
#pragma GCC visibility push(default)
#include "datesat.h"
#pragma GCC visibility pop

#include "lower/encoding/cycle.h"
#include "query/questions.h"
#include "script/attempt.h"
#include "script/check.h"
#include "script/run.h"
#include "syntax/reader.h"
#include "term/build.h"
#include "term/times.h"
#include "term/value.h"
#include "version.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct datesat {
  Script script;
  Text text;
  bool dump_failed, dump_is_open;
};

typedef struct {
  datesat *context;
  const char *name, *text;
  Sort sort;
  int64_t numbers[4];
} Call;

const char *datesat_version(void) { return DATESAT_SMT_VERSION; }

static char z3_version[48];

/* Z3's own string starts with its name in some builds. */
static void write_z3_version(void) {
  unsigned parts[4];
  Z3_get_version(&parts[0], &parts[1], &parts[2], &parts[3]);
  (void)snprintf(z3_version, sizeof z3_version, "%u.%u.%u.%u", parts[0], parts[1], parts[2],
                 parts[3]);
}

const char *datesat_z3_version(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, write_z3_version);
  return z3_version;
}

void datesat_tzdata_version(char *version, size_t size) { read_zone_version(version, size); }

static void initialise(void *script) { script_init(script); }

datesat *datesat_new(void) {
  datesat *context = calloc(1, sizeof *context);
  if (!context)
    return NULL;
  env_init(&context->script.env);
  context->text.pool = &context->script.env.kept;
  if (env_try(&context->script.env, initialise, &context->script))
    return context;
  datesat_free(context);
  return NULL;
}

void datesat_free(datesat *context) {
  if (context)
    script_destroy(&context->script);
  free(context);
}

/* False when an earlier call ran out of memory or output, and may have left any state behind. */
static bool begin(Script *s) {
  s->reporter.output.kept[CHANNEL_REGULAR].count =
      s->reporter.output.kept[CHANNEL_DIAGNOSTIC].count = 0;
  s->failed = s->broken;
  if (!s->broken)
    s->reporter.error.count = 0;
  return !s->broken;
}

static datesat_status perform(void (*step)(void *), Call *call) {
  Script *s = &call->context->script;
  if (begin(s) && !attempt(s, step, call)) {
    s->failed = true;
    s->broken = s->env.failure.kind == FAILURE_FATAL;
  }
  pool_empty(&s->env.scratch);
  return s->failed ? DATESAT_ERROR : DATESAT_OK;
}

/* These texts always have room for their NUL, so nothing here can fail. */
static const char *string_of(Text *text) { return text->count ? text_string(text) : ""; }

const char *datesat_error(datesat *context) {
  Script *s = &context->script;
  return s->reporter.error.count ? string_of(&s->reporter.error)
         : s->failed             ? s->env.failure.message
                                 : "";
}

const char *datesat_output(datesat *context) {
  return string_of(&context->script.reporter.output.kept[CHANNEL_REGULAR]);
}

const char *datesat_diagnostics(datesat *context) {
  return string_of(&context->script.reporter.output.kept[CHANNEL_DIAGNOSTIC]);
}

void datesat_set_writer(datesat *context, datesat_writer write, void *state) {
  context->script.reporter.output.write = write;
  context->script.reporter.output.state = state;
}

bool datesat_interrupt(datesat *context) {
  return alarm_interrupt(&context->script.solver.host.alarm);
}

const char *datesat_plot(datesat *context) { return string_of(&context->script.plot); }

datesat_progress datesat_get_progress(datesat *context) {
  Alarm *alarm = &context->script.solver.host.alarm;
  const bool is_busy = alarm->busy;
  datesat_progress progress = {"", is_busy ? alarm->progress.swept : -1};
  const int64_t goal = alarm->progress.best_goal;
  const ObjectiveKind kind =
      is_busy && goal != INT64_MIN ? alarm->progress.objective : NO_OBJECTIVE;
  const int64_t best = kind && alarm->progress.is_minimised ? -goal : goal;
  if (kind == NUMBER_OBJECTIVE)
    (void)snprintf(progress.best, sizeof progress.best, "%lld", (long long)best);
  if (kind == DATE_OBJECTIVE && range_contains(MODERATE, (Range){best, best})) {
    const int64_t month = month_of_day(best - EPOCH_DAY);
    const int64_t year = EPOCH_YEAR + floor_div(month + 2, 12);
    (void)snprintf(progress.best, sizeof progress.best, "%s%04lld-%02d-%02d", year < 0 ? "-" : "",
                   (long long)max64(year, -year) % 10000000000, (int)floor_mod(month + 2, 12) + 1,
                   (int)(best - EPOCH_DAY - first_day_of(month) + 1) % 32);
  }
  return progress;
}

static void set_option_step(void *argument) {
  const Call *call = argument;
  Script *s = &call->context->script;
  if (!call->name || !call->text)
    fail(&s->env, NOWHERE, "an option needs a name and a value");
  script_set_option(s, call->name, call->text);
}

datesat_status datesat_set_option(datesat *context, const char *name, const char *value) {
  return perform(set_option_step, &(Call){context, name, value, NULL, {0}});
}

static datesat_status run(datesat *context, const char *name, datesat_reader read, void *state,
                          bool is_whole) {
  Script *s = &context->script;
  if (begin(s))
    run_input(s, name, read, state, is_whole);
  context->dump_failed |= s->failed;
  context->dump_is_open = !is_whole;
  return s->failed ? DATESAT_ERROR : DATESAT_OK;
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
  Script *s = &((const Call *)argument)->context->script;
  if (is_dumping(s))
    fail(&s->env, NOWHERE, "a context with the option 'dump' solves nothing");
  check_stack(s, &(Causes){0}, solver_start(&s->solver));
}

datesat_status datesat_check(datesat *context) {
  static const datesat_status statuses[] = {[ANSWER_UNKNOWN] = DATESAT_UNKNOWN,
                                            [ANSWER_SAT] = DATESAT_SAT,
                                            [ANSWER_UNSAT] = DATESAT_UNSAT};
  if (perform(check_step, &(Call){.context = context}) == DATESAT_ERROR)
    return DATESAT_ERROR;
  return statuses[context->script.solver.result.answer];
}

static void lower_step(void *argument) {
  datesat *context = ((const Call *)argument)->context;
  Script *s = &context->script;
  if (!is_dumping(s)) {
    dump_stack(&s->dump);
  } else if (context->dump_failed) {
    fail(&s->env, NOWHERE, "an input had an error, so there is no dump");
  } else if (context->dump_is_open) {
    dump_end_problem(&s->dump);
    script_reset(s);
    context->dump_is_open = false;
  }
  text_string(&s->dump.finished);
}

const char *datesat_lower(datesat *context) {
  const datesat_status status = perform(lower_step, &(Call){.context = context});
  return status == DATESAT_OK ? context->script.dump.finished.at : NULL;
}

static Term term_named(Script *s, const char *text) {
  const Decl *decl = find_declared(&s->front, text, NAME_FUNCTION);
  if (decl && decl->kind == DECL_FUNCTION && !decl->arity)
    return decl_apply(&s->terms, decl, NULL, 0);
  Memory memory = {text, strlen(text)};
  Source source;
  Reader reader;
  source_init(&source, &s->env.scratch, read_memory, &memory);
  reader_init(&reader, &source);
  s->front.infix = false;
  s->front.strict = true;
  return elaborate(&s->front, read_term(&reader));
}

static int64_t machine_integer(Script *s, Term value) {
  NumeralView view;
  if (!is_numeral(value))
    return value == s->terms.truth;
  if (!mpz_fits_slong_p(numeral_value(value, &view)))
    fail(&s->env, NOWHERE, "the value does not fit in 64 bits; read it with datesat_get_text");
  return mpz_get_si(numeral_value(value, &view));
}

/* A DateTime gives the fields of its date and the nanoseconds of that day. The other two give
 * seconds and nanoseconds. */
static void split_time(Script *s, Term value, int64_t *numbers) {
  Terms *t = &s->terms;
  const bool has_date = value->sort == t->datetime_sort;
  Term nanos = number_of_value(t, value);
  Term unit = term_int(t, has_date ? NANOS_A_DAY : NANOS_A_SECOND);
  Term whole = t_div(t, nanos, unit);
  for (size_t i = 0; i < (has_date ? 3 : 1); i++)
    *numbers++ =
        machine_integer(s, has_date ? numbered_value(t, t->date_sort, whole)->args[i] : whole);
  *numbers = machine_integer(s, t_mod(t, nanos, unit));
}

static void value_step(void *argument) {
  Call *call = argument;
  Script *s = &call->context->script;
  require_model(&s->solver);
  const Value value =
      model_value(s->solver.search, term_named(s, call->text), solver_start(&s->solver).deadline);
  if (!value.term && !value.text)
    fail(&s->env, NOWHERE, "'%.80s' is undefined in the model", call->text);
  if (call->sort && (!value.term || value.term->sort != call->sort))
    fail(&s->env, NOWHERE, "'%.80s' is not of sort %s", call->text,
         sort_name(&s->terms, call->sort));
  if (!call->sort || call->sort == s->terms.zone_sort) {
    Text *text = &call->context->text;
    text->count = 0;
    if (value.term)
      value_write_plain(text, value.term);
    else
      text_add(text, value.text);
    text_string(text);
  } else if (is_time_sort(&s->terms, call->sort)) {
    split_time(s, value.term, call->numbers);
  } else {
    for (size_t i = 0; i < (value.term->count ? 3 : 1); i++)
      call->numbers[i] = machine_integer(s, value.term->count ? value.term->args[i] : value.term);
  }
}

datesat_status datesat_get_date(datesat *context, const char *term, datesat_date *value) {
  Call call = {context, NULL, term, context->script.terms.date_sort, {0}};
  const datesat_status status = perform(value_step, &call);
  *value = (datesat_date){call.numbers[0], (int)call.numbers[1], (int)call.numbers[2]};
  return status;
}

datesat_status datesat_get_period(datesat *context, const char *term, datesat_period *value) {
  Call call = {context, NULL, term, context->script.terms.period_sort, {0}};
  const datesat_status status = perform(value_step, &call);
  *value = (datesat_period){call.numbers[0], call.numbers[1], call.numbers[2]};
  return status;
}

datesat_status datesat_get_instant(datesat *context, const char *term, datesat_instant *value) {
  Call call = {context, NULL, term, context->script.terms.instant_sort, {0}};
  const datesat_status status = perform(value_step, &call);
  *value = (datesat_instant){call.numbers[0], (int32_t)call.numbers[1]};
  return status;
}

datesat_status datesat_get_datetime(datesat *context, const char *term, datesat_datetime *value) {
  Call call = {context, NULL, term, context->script.terms.datetime_sort, {0}};
  const datesat_status status = perform(value_step, &call);
  const int seconds = (int)(call.numbers[3] / NANOS_A_SECOND);
  *value = (datesat_datetime){.date = {call.numbers[0], (int)call.numbers[1], (int)call.numbers[2]},
                              .hour = seconds / 3600,
                              .minute = seconds / 60 % 60,
                              .second = seconds % 60,
                              .nanos = (int32_t)(call.numbers[3] % NANOS_A_SECOND)};
  return status;
}

datesat_status datesat_get_duration(datesat *context, const char *term, datesat_duration *value) {
  Call call = {context, NULL, term, context->script.terms.duration_sort, {0}};
  const datesat_status status = perform(value_step, &call);
  *value = (datesat_duration){call.numbers[0], (int32_t)call.numbers[1]};
  return status;
}

datesat_status datesat_get_zone(datesat *context, const char *term, const char **name) {
  Call call = {context, NULL, term, context->script.terms.zone_sort, {0}};
  const datesat_status status = perform(value_step, &call);
  *name = status == DATESAT_OK ? context->text.at : NULL;
  return status;
}

datesat_status datesat_get_int(datesat *context, const char *term, int64_t *value) {
  Call call = {context, NULL, term, context->script.terms.int_sort, {0}};
  const datesat_status status = perform(value_step, &call);
  *value = call.numbers[0];
  return status;
}

datesat_status datesat_get_bool(datesat *context, const char *term, bool *value) {
  Call call = {context, NULL, term, context->script.terms.bool_sort, {0}};
  const datesat_status status = perform(value_step, &call);
  *value = call.numbers[0];
  return status;
}

const char *datesat_get_text(datesat *context, const char *term) {
  const datesat_status status = perform(value_step, &(Call){context, NULL, term, NULL, {0}});
  return status == DATESAT_OK ? context->text.at : NULL;
}
