#include "engine/run.h"

#include "engine/attempt.h"
#include "engine/check.h"
#include "engine/commands.h"
#include "engine/dump.h"
#include "engine/report.h"
#include "engine/stack.h"
#include "engine/statements.h"
#include "syntax/problems.h"
#include "syntax/reader.h"

#include <string.h>

typedef struct {
  Engine *engine;
  bool is_whole;
  Pool pool;
  Source source;
  Reader reader;
  Problems problems;
  const Sexp *command;
  bool ended;
} Run;

static Language language_of_name(const char *name) {
  const char *extension = strrchr(name, '.');
  if (!extension)
    return LANGUAGE_UNKNOWN;
  return is_listed(extension, ".smt2 .smt")             ? LANGUAGE_SMT2
         : is_listed(extension, ".json .jsonl .ndjson") ? LANGUAGE_JSON
         : is_listed(extension, ".datesat")             ? LANGUAGE_INFIX
                                                        : LANGUAGE_UNKNOWN;
}

static Language language_of_text(Source *source) {
  const int first = source_peek(source, source_blank_ahead(source));
  if (first == '{' || first == '[')
    return LANGUAGE_JSON;
  return first <= 0 || strchr("();", first) ? LANGUAGE_SMT2 : LANGUAGE_INFIX;
}

static void start(void *argument) {
  Run *run = argument;
  Engine *e = run->engine;
  if (run->is_whole)
    engine_reset(e);
  e->language = e->settings.language ? e->settings.language : language_of_name(e->source_name);
  if (!e->language)
    e->language = e->settings.z3_habits ? LANGUAGE_SMT2 : language_of_text(&run->source);
  e->front.infix = e->language != LANGUAGE_SMT2;
  if (e->language == LANGUAGE_SMT2)
    reader_init(&run->reader, &run->source);
}

static void next_command(void *argument) {
  Run *run = argument;
  run->command = NULL;
  run->command = read_command(&run->reader);
  run->ended = !run->command;
  if (run->command)
    run_command(run->engine, run->command);
  run->ended |= run->engine->exited;
}

static void finish_problem(Run *run) {
  Engine *e = run->engine;
  if (!run->is_whole)
    return;
  forget_result(e);
  check_and_answer(e);
  if (e->settings.dump)
    dump_end_problem(e);
}

static void whole_text(void *argument) {
  Run *run = argument;
  Infix infix;
  run->ended = true;
  infix_init(&infix, &run->engine->env);
  infix_read_text(&infix, source_rest(&run->source));
  load_statements(run->engine, &infix);
  finish_problem(run);
}

static void next_problem(void *argument) {
  Run *run = argument;
  Engine *e = run->engine;
  run->ended = !problems_next(&run->problems);
  if (run->ended)
    return;
  if (run->is_whole)
    engine_reset(e);
  else if (run->problems.number > 1)
    fail(&e->env, NOWHERE, "only one JSON problem can be added to a context");
  Infix infix;
  infix_init(&infix, &e->env);
  problem_read(&run->problems, &infix);
  load_statements(e, &infix);
  finish_problem(run);
}

static void finish_script(void *argument) { dump_end_problem(((Run *)argument)->engine); }

static void write_stats(void *argument) {
  Engine *e = ((Run *)argument)->engine;
  Text text = engine_text(e);
  write_statistics(e, &text, "\n ");
  output_write(&e->output, CHANNEL_DIAGNOSTIC, &text);
}

/* After a failure, whether a later answer would still be to the problem that the input meant. */
static bool may_go_on(const Run *run) {
  const Engine *e = run->engine;
  if (e->broken)
    return false;
  return e->language == LANGUAGE_JSON || e->settings.keep_going || e->settings.z3_habits ||
         (run->command && is_query(run->command));
}

static void step(Run *run, void (*action)(void *)) {
  Engine *e = run->engine;
  if (!attempt(e, action, run)) {
    if (!e->env.failure.at.line && run->command)
      e->env.failure.at = run->command->at;
    const bool is_fatal = e->env.failure.kind == FAILURE_FATAL;
    e->broken |= is_fatal;
    run->ended |= !may_go_on(run);
    if (is_fatal)
      pool_empty(&e->env.scratch);
    report_failure(e);
    run->ended |= e->broken;
  }
  run->command = NULL;
  pool_empty(&e->env.scratch);
}

/* The time spent waiting for the input is no work of ours. */
typedef struct {
  ReadFunction read;
  void *state;
  double seconds;
} TimedReader;

static long read_timed(void *state, char *buffer, size_t size) {
  TimedReader *reader = state;
  const double start_time = seconds_now();
  const long result = reader->read(reader->state, buffer, size);
  reader->seconds += seconds_now() - start_time;
  return result;
}

void run_input(Engine *e, const char *name, ReadFunction read, void *state, bool is_whole) {
  static void (*const actions[])(void *) = {[LANGUAGE_SMT2] = next_command,
                                            [LANGUAGE_INFIX] = whole_text,
                                            [LANGUAGE_JSON] = next_problem};
  Run run = {.engine = e, .is_whole = is_whole};
  TimedReader reader = {read, state, 0};
  const double start_time = seconds_now();
  pool_init(&run.pool, &e->env);
  source_init(&run.source, &run.pool, read_timed, &reader);
  problems_init(&run.problems, &run.source);
  run.source.keeps_text = e->settings.carets;
  e->source = &run.source;
  e->source_name = name;
  e->stats = (Stats){0};
  e->exited = false;
  e->time_is_up = e->settings.time_limit > 0 ? start_time + e->settings.time_limit : 0;
  step(&run, start);
  e->problems = e->language == LANGUAGE_JSON ? &run.problems : NULL;
  while (!run.ended)
    step(&run, actions[e->language]);
  if (e->settings.dump && is_whole && e->language == LANGUAGE_SMT2 && !e->failed)
    step(&run, finish_script);
  e->stats.parse = seconds_now() - start_time - reader.seconds - e->stats.lower - e->stats.solve;
  if (e->settings.stats && !e->broken)
    step(&run, write_stats);
  e->source = NULL;
  e->problems = NULL;
  e->source_name = "input";
  e->time_is_up = 0;
  problems_destroy(&run.problems);
  pool_empty(&run.pool);
}
