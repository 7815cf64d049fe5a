#include "engine/stack.h"

#include "engine/dump.h"
#include "engine/search.h"

#include <string.h>

void forget_result(Engine *e) {
  Result *result = &e->result;
  result->exists = result->has_model = result->stale = false;
  result->assumed.count = result->assumed_texts.count = result->optima.count = 0;
  map_truncate(&e->model.values, 0);
  map_truncate(&e->trial.values, 0);
  close_side_sessions(e);
}

bool is_tracked(const Item *item, Tracking tracking) {
  return item->formula && (tracking == TRACK_ALL || (tracking == TRACK_NAMED && item->decl));
}

bool is_asserted(const Engine *e, Term formula) {
  for (size_t i = 0; i < e->items.count; i++)
    if (e->items.at[i].formula == formula)
      return true;
  return false;
}

Term declared_constant(Engine *e, const Item *item) {
  if (item->kind != ITEM_DECLARATION || item->decl->kind != DECL_FUNCTION || item->decl->arity)
    return NULL;
  return decl_apply(&e->terms, item->decl, NULL, 0);
}

void stack_add(Engine *e, Item item) {
  const Flags flags = item.formula ? item.formula->flags : item.decl->flags;
  if (item.text)
    item.text = arena_copy(&e->terms.arena, item.text, strlen(item.text));
  forget_result(e);
  e->needs |= flags;
  PUSH(&e->env.kept, &e->items, item);
  const bool may_be_refused = (flags & NOT_PURE) || (item.formula && engine_encoding(e) == &NAIVE);
  if (may_be_refused && !e->settings.dump)
    search_confirm(e, flags);
}

void stack_assert(Engine *e, Term formula, const Decl *label, const char *text, Position at) {
  e->stats.assertions++;
  stack_add(e, (Item){ITEM_ASSERTION, label, formula, .text = text, .at = at});
}

void stack_add_objective(Engine *e, Item item) {
  Terms *t = &e->terms;
  Sort sort = item.objective->sort;
  if (item.kind != ITEM_SOFT && (sort == t->period_sort || sort == t->bool_sort))
    fail(&e->env, item.at, "an objective must have an order, and %s has none", sort_name(t, sort));
  e->wants_native_objectives |= sort != t->date_sort && sort != t->int_sort;
  if (e->wants_native_objectives && !e->settings.solver && !e->settings.dump)
    fail(&e->env, item.at,
         "in process, only Date and Int objectives are supported; for soft assertions and other "
         "sorts use --solver=z3");
  item.formula = term_apply(t, OP_EQ, t->bool_sort, NULL, ARGS(item.objective, item.objective));
  stack_add(e, item);
}

void stack_push(Engine *e, uint64_t count) {
  if (!count)
    return;
  forget_result(e);
  /* What the outer level still needs must be made before the mark that a pop goes back to. */
  search_sync(e);
  PUSH(&e->env.kept, &e->levels,
       (Level){count, e->items.count, map_count(&e->front.names), terms_mark(&e->terms)});
  PUSH(&e->env.kept, &e->items, (Item){.kind = ITEM_PUSH});
  e->depth += count;
}

static void truncate_items(Engine *e, size_t count, bool keep_declarations) {
  for (size_t i = count; i < e->items.count && keep_declarations; i++)
    if (e->items.at[i].kind == ITEM_DECLARATION)
      e->items.at[count++] = e->items.at[i];
  e->items.count = count;
}

static void pop_level(Engine *e) {
  const Level level = POP(&e->levels);
  const bool global = e->options.global_declarations;
  if (e->settings.dump)
    dump_sync(e);
  search_pop(e, level.items);
  /* It is to be defined again, which Z3 4.8 would ignore. */
  for (size_t i = level.items; i < e->items.count && global && !e->settings.dump; i++)
    if (e->items.at[i].kind == ITEM_DECLARATION && e->items.at[i].decl->kind == DECL_RECURSIVE)
      close_sessions(e);
  truncate_items(e, level.items, global);
  e->depth -= level.count;
  e->front.doubted = NULL;
  if (global && map_count(&e->front.names) > level.names)
    e->floor = terms_mark(&e->terms);
  else
    map_truncate(&e->front.names, level.names);
  /* A dump is printed at the end, from its terms. */
  if (!e->settings.dump)
    terms_rewind(&e->terms, level.terms.time > e->floor.time ? level.terms : e->floor);
}

void stack_pop(Engine *e, uint64_t count) {
  if (count > e->depth)
    fail(&e->env, NOWHERE, "cannot pop %llu levels; %llu are pushed", (unsigned long long)count,
         (unsigned long long)e->depth);
  if (count)
    forget_result(e);
  const uint64_t target = e->depth - count;
  while (e->depth > target)
    pop_level(e);
  stack_push(e, target - e->depth);
}

void stack_clear(Engine *e, bool keep_declarations) {
  if (e->settings.dump)
    dump_end_segment(e);
  forget_result(e);
  close_sessions(e);
  truncate_items(e, 0, keep_declarations);
  e->levels.count = e->depth = 0;
  e->front.doubted = NULL;
  if (keep_declarations)
    return;
  map_truncate(&e->front.names, 0);
  map_truncate(&e->dump.names, 0);
  terms_rewind(&e->terms, e->empty);
  e->floor = e->empty;
}
