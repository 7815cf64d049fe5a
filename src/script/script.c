#include "script/script.h"

static const Habits Z3_HABITS = {.goes_on_after_errors = true,
                                 .reads_only_smtlib = true,
                                 .echoes_without_quotes = true,
                                 .reset_keeps_declarations = true,
                                 .takes_z3_parameters = true,
                                 .escapes_bars = true,
                                 .relays = true,
                                 .always_gives_reason = true};

void script_init(Script *s) {
  terms_init(&s->terms, &s->env);
  front_init(&s->front, &s->terms);
  s->front.warn = report_warning;
  s->front.listener = &s->reporter;
  s->front.learn = solver_learn;
  s->front.learner = &s->solver;
  problem_init(&s->problem, &s->front);
  solver_init(&s->solver, &s->problem);
  dump_init(&s->dump, &s->problem);
  s->solver.host.store.warn = s->dump.store.warn = report_warning;
  s->solver.host.store.listener = s->dump.store.listener = &s->reporter;
  s->plot.pool = &s->env.kept;
  reporter_init(&s->reporter, &s->terms);
}

void script_destroy(Script *s) {
  dump_stop(&s->dump);
  solver_destroy(&s->solver);
  terms_destroy(&s->terms);
  pool_empty(&s->env.scratch);
  pool_empty(&s->env.kept);
}

void script_stop_followers(Script *s) {
  solver_stop(&s->solver);
  dump_stop(&s->dump);
}

void script_reset(Script *s) {
  solver_stop(&s->solver);
  dump_reset(&s->dump);
  problem_reset(&s->problem);
  s->solver.host.store.is_distrusted = s->dump.store.is_distrusted = false;
  s->conduct =
      (Conduct){.print_success = s->manner.is_compliant, .is_compliant = s->manner.is_compliant};
  s->front.binds = s->manner.binds;
  s->front.has_warned_of_hiding = s->front.has_sort_parameters = false;
  output_reset(&s->reporter.output);
}

Work script_work(const Script *s) {
  Work work = s->solver.host.work;
  work.lowering_seconds += s->dump.work.lowering_seconds;
  work.helpers += s->dump.work.helpers;
  work.plain_assertions += s->dump.work.plain_assertions;
  return work;
}

static Language read_language(Env *env, const char *text) {
  static const char *const names[] = {"auto", "smt2", "datesat", "json"};
  for (size_t i = 0; i < COUNT_OF(names); i++)
    if (!strcmp(text, names[i]))
      return (Language)i;
  fail(env, NOWHERE, "unknown language '%.80s'; the languages are smt2, datesat and json", text);
}

static bool read_truth(Env *env, const char *name, const char *value) {
  if (!is_listed(value, "true false"))
    fail(env, NOWHERE, "the option '%s' is true or false, not '%.80s'", name, value);
  return !strcmp(value, "true");
}

/* False when the name is not that of a switch. */
static bool set_switch(Script *s, const char *name, const char *value) {
  const struct {
    const char *name;
    bool *value;
  } switches[] = {{"dump", &s->reporter.dumps},
                  {"json", &s->reporter.prefers_json},
                  {"explain", &s->manner.explain},
                  {"stats", &s->manner.stats},
                  {"keep-going", &s->manner.keep_going},
                  {"carets", &s->manner.carets},
                  {"advice", &s->manner.advises},
                  {"plot", &s->manner.plots},
                  {"last-model", &s->manner.shows_model},
                  {"bind", &s->manner.binds},
                  {"z3.smtlib2_compliant", &s->manner.is_compliant}};
  for (size_t i = 0; i < COUNT_OF(switches); i++)
    if (!strcmp(name, switches[i].name)) {
      *switches[i].value = read_truth(&s->env, name, value);
      s->front.binds = switches[i].value == &s->manner.binds ? s->manner.binds : s->front.binds;
      return true;
    }
  return false;
}

void script_set_option(Script *s, const char *name, const char *value) {
  if (!strcmp(name, "dump") && s->problem.items.count)
    fail(&s->env, NOWHERE, "the option 'dump' must be set before any text is fed");
  if (set_switch(s, name, value))
    return;
  if (!strcmp(name, "z3-habits"))
    s->manner.habits = read_truth(&s->env, name, value) ? Z3_HABITS : (Habits){0};
  else if (!strcmp(name, "lang"))
    s->manner.language = read_language(&s->env, value);
  else
    settings_set(&s->problem.given, &s->terms, name, value);
  if (is_listed(name, "encoding bounds solver undefined search") && !is_dumping(s))
    script_stop_followers(s);
}
