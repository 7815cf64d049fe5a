#include "engine/engine.h"

#include "engine/report.h"
#include "engine/search.h"
#include "engine/stack.h"

void engine_init(Engine *e) {
  Pool *pool = &e->env.kept;
  alarm_init(&e->alarm);
  terms_init(&e->terms, &e->env);
  front_init(&e->front, &e->terms);
  e->front.warn = report_warning;
  e->front.listener = e;
  evaluator_init(&e->model, &e->terms);
  evaluator_init(&e->trial, &e->terms);
  output_init(&e->output, pool);
  Text *texts[] = {&e->settings.z3_parameters, &e->solver_options, &e->error,
                   &e->dump.options,           &e->dump.logic,     &e->dump.verbatim,
                   &e->dump.lowered,           &e->dump.finished};
  for (size_t i = 0; i < COUNT_OF(texts); i++)
    texts[i]->pool = pool;
  e->dump.names.pool = pool;
  e->source_name = "input";
  e->empty = e->floor = terms_mark(&e->terms);
}

void engine_destroy(Engine *e) {
  close_sessions(e);
  z3_host_close(&e->z3);
  alarm_destroy(&e->alarm);
  evaluator_destroy(&e->model);
  evaluator_destroy(&e->trial);
  terms_destroy(&e->terms);
  pool_empty(&e->env.scratch);
  pool_empty(&e->env.kept);
}

void engine_reset(Engine *e) {
  forget_result(e);
  close_sessions(e);
  e->items.count = e->levels.count = e->solver_options.count = 0;
  e->depth = e->needs = 0;
  e->wants_native_objectives = e->front.saw_dates = false;
  e->front.doubted = NULL;
  e->options = (ScriptOptions){0};
  Dump *dump = &e->dump;
  dump->commands.count = dump->check = dump->asks = 0;
  dump->options.count = dump->logic.count = dump->verbatim.count = dump->lowered.count = 0;
  map_truncate(&dump->names, 0);
  map_truncate(&e->front.names, 0);
  terms_rewind(&e->terms, e->empty);
  e->floor = e->empty;
  output_reset(&e->output);
}

const Encoding *engine_encoding(const Engine *e) {
  return e->settings.encoding  ? e->settings.encoding
         : e->options.encoding ? e->options.encoding
                               : encoding_at(0);
}

Range engine_bounds(const Engine *e) {
  return e->settings.has_bounds  ? e->settings.bounds
         : e->options.has_bounds ? e->options.bounds
                                 : EVERYTHING;
}

double engine_timeout(const Engine *e) {
  return e->settings.has_timeout ? e->settings.timeout : e->options.timeout;
}
