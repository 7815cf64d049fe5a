#include "engine/session.h"

#include "backend/dialogue.h"
#include "engine/stack.h"
#include "lower/emit.h"

Session *session_open(Engine *e, Session **slot, const Encoding *encoding, Range bounds) {
  Session *s = *slot = pool_alloc(&e->env.kept, sizeof *s);
  pool_init(&s->pool, &e->env);
  lowering_init(&s->lowering, &e->terms, &s->pool, encoding, bounds);
  return s;
}

void session_connect(Engine *e, Session *s) {
  if (e->route.by_text)
    session_connect_by_text(e, s);
  else
    s->backend = z3_terms_open(&e->terms, &s->pool, &e->alarm, &e->z3,
                               s->lowering.encoder.encoding->tuned || s->temporary);
}

void session_connect_by_text(Engine *e, Session *s) {
  const char *solver = e->settings.solver;
  Text options = {.pool = &s->pool};
  if (e->options.seed)
    text_format(&options, "(set-option :random-seed %llu)\n", (unsigned long long)e->options.seed);
  /* In process, setting a parameter would switch cores off again. */
  if (solver ? is_listed(solver, "z3") : !s->temporary) {
    text_add(&options, text_string(&e->settings.z3_parameters));
    text_add(&options, text_string(&e->solver_options));
  }
  const Preamble preamble = {text_string(&options), e->options.is_horn ? "HORN" : NULL};
  Transport *transport = solver ? child_transport(&s->pool, &e->alarm, solver)
                                : z3_text_transport(&s->pool, &e->alarm);
  transport->wants_cores = s->temporary;
  s->backend = dialogue_open(&e->terms, transport, preamble);
}

void session_close(Session **slot) {
  Session *s = *slot;
  if (!s)
    return;
  if (s->backend)
    backend_stop(s->backend);
  pool_empty(&s->pool);
  pool_free(s);
  *slot = NULL;
}

void session_drain(Engine *e, Session *s) {
  Plains *out = &s->lowering.out;
  if (!s->backend)
    return;
  for (size_t i = 0; i < out->count; i++) {
    e->stats.helpers += out->at[i].kind == PLAIN_HELPER;
    e->stats.plain_assertions += out->at[i].kind == PLAIN_ASSERT;
    backend_send(s->backend, out->at[i]);
  }
  out->count = 0;
}

static void lower_objective(Engine *e, Lowering *l, const Item *item) {
  const char *name = item->kind == ITEM_SOFT       ? "assert-soft"
                     : item->kind == ITEM_MINIMIZE ? "minimize"
                                                   : "maximize";
  const Term args[] = {lower_value(l, item->objective)->args[0], item->attributes};
  emit(l, (Plain){PLAIN_COMMAND, plain_command(&e->terms, name, args, item->attributes ? 2 : 1),
                  NULL});
}

/* Lowers the items from s->synced up to the next push, or to the end. */
static void sync_level(Engine *e, Session *s) {
  Lowering *l = &s->lowering;
  VEC(Assertion) batch = {0};
  const size_t first = s->synced;
  for (; s->synced < e->items.count && e->items.at[s->synced].kind != ITEM_PUSH; s->synced++) {
    const Item *item = &e->items.at[s->synced];
    l->at = item->at;
    if (item->kind == ITEM_DECLARATION)
      lower_declaration(l, item->decl);
    else if (!is_tracked(item, s->tracking))
      PUSH(&e->env.scratch, &batch,
           (Assertion){item->formula, s->backend ? NULL : item->decl, item->at});
  }
  lower_assertions(l, batch.at, batch.count);
  RELEASE(&batch);
  const bool solver_optimises = !s->backend || (e->route.native_objectives && !s->temporary);
  for (size_t i = first; i < s->synced && solver_optimises; i++)
    if (is_objective(&e->items.at[i]))
      lower_objective(e, l, &e->items.at[i]);
}

static void sync_levels(Engine *e, Session *s) {
  bool lowered_outer_level = false;
  while (s->synced < e->items.count) {
    if (e->items.at[s->synced].kind != ITEM_PUSH) {
      sync_level(e, s);
      lowered_outer_level = true;
      continue;
    }
    /* Those terms are newer than this level's mark, and must outlive it. */
    if (lowered_outer_level && !s->temporary)
      e->floor = terms_mark(&e->terms);
    lower_push(&s->lowering);
    s->synced++;
  }
}

typedef struct {
  Engine *engine;
  Session *session;
} Syncing;

static void run_sync(void *argument) {
  const Syncing *syncing = argument;
  sync_levels(syncing->engine, syncing->session);
}

void session_sync(Engine *e, Session *s) {
  const double start = seconds_now();
  if (!env_try(&e->env, run_sync, &(Syncing){e, s})) {
    e->env.failure.at = s->lowering.at;
    fail_again(&e->env);
  }
  session_drain(e, s);
  e->stats.lower += seconds_now() - start;
}

void session_pop(Engine *e, Session *s, size_t item) {
  if (s->synced <= item)
    return;
  s->synced = item;
  lower_pop(&s->lowering);
  session_drain(e, s);
}

Answer session_check(Engine *e, Session *s, Term literals, Budget budget) {
  const double start = seconds_now();
  const Answer answer = backend_check(s->backend, literals, budget);
  e->stats.solve += seconds_now() - start;
  e->stats.solver_calls++;

  return answer;
}

Term session_assume(Engine *e, Session *s, const TermVec *formulas) {
  const size_t base = e->terms.operands.count;
  for (size_t i = 0; i < formulas->count; i++)
    push_operand(&e->terms, lower_assumption(&s->lowering, formulas->at[i]));
  session_drain(e, s);
  return term_tuple_since(&e->terms, base);
}
