#include "engine/attempt.h"

#include "engine/search.h"
#include "engine/stack.h"

#include <string.h>

static bool mentions(const char *message, const char *name) {
  const size_t size = strlen(name);
  for (const char *hit = strstr(message, name); hit && size; hit = strstr(hit + 1, name))
    if (hit > message && strchr(" '|(", hit[-1]) && strchr(" '|)\n", hit[size]))
      return true;
  return false;
}

/* Our own account of an unknown name has its position, and a guess at what was meant. */
static void prefer_own_message(Engine *e) {
  const Front *front = &e->front;
  Failure *failure = &e->env.failure;
  if (failure->kind != FAILURE_INPUT && failure->kind != FAILURE_FATAL && front->doubted &&
      mentions(failure->message, text_of(front->doubted)) &&
      (strstr(failure->message, "unknown") || strstr(failure->message, "declared") ||
       strstr(failure->message, "undefined")))
    *failure = front->doubt;
}

bool attempt(Engine *e, void (*step)(void *), void *argument) {
  const size_t names = map_count(&e->front.names);
  const size_t items = e->items.count;
  const Flags needs = e->needs;
  const bool wanted_native_objectives = e->wants_native_objectives;
  e->front.bounds = engine_bounds(e);
  e->front.strict = e->settings.dump;
  const bool succeeded = env_try(&e->env, step, argument);
  alarm_end(&e->alarm);
  if (succeeded)
    return true;
  prefer_own_message(e);
  e->front.doubted = NULL;
  terms_recover(&e->terms);
  map_truncate(&e->front.locals, 0);
  map_truncate(&e->front.names, names);
  e->items.count = items < e->items.count ? items : e->items.count;
  e->needs = needs;
  e->wants_native_objectives = wanted_native_objectives;
  if (e->in_solver || e->env.failure.kind == FAILURE_SOLVER ||
      (e->settings.dump && e->dump.session)) {
    forget_result(e);
    close_sessions(e);
  }
  return false;
}
