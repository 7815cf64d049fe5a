/* A table of terms that is made anew for each test. */
#pragma once

#include "term/term.h"

static Env env;
static Terms terms;
static Terms *const t = &terms;

static inline int set_up(__attribute__((unused)) void **state) {
  env_init(&env);
  terms_init(t, &env);
  return 0;
}

static inline int tear_down(__attribute__((unused)) void **state) {
  terms_destroy(t);
  pool_empty(&env.kept);
  pool_empty(&env.scratch);
  return 0;
}
