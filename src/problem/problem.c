#include "problem/problem.h"

void problem_init(Problem *p, Front *front) {
  Pool *pool = &front->env->kept;
  *p = (Problem){.terms = front->terms,
                 .front = front,
                 .pool = pool,
                 .given.z3_parameters.pool = pool,
                 .chosen.z3_parameters.pool = pool,
                 .empty = terms_mark(front->terms)};
}

void problem_reset(Problem *p) {
  problem_clear(p, false);
  p->chosen = (Settings){.z3_parameters = p->chosen.z3_parameters};
  p->chosen.z3_parameters.count = p->seed = p->needs = 0;
  p->has_default_bounds = p->has_had_objectives = false;
  p->first_check = NULL;
  p->is_horn = p->global_declarations = p->wants_native_objectives = false;
  p->front->saw_dates = p->front->saw_times = p->front->saw_zones = false;
}

Flags item_needs(const Item *item) {
  if (item->kind != ITEM_DECLARATION)
    return item->formula ? item->formula->flags : 0;
  if (item->decl->kind != DECL_RECURSIVE)
    return item->decl->flags;
  return group_flags(item->decl) & HAS_FOREIGN ? group_flags(item->decl) : 0;
}

void problem_add(Problem *p, Item item) {
  if (item.text)
    item.text = arena_copy(&p->terms->arena, item.text, strlen(item.text));
  p->needs |= item_needs(&item);
  p->has_had_objectives |= is_objective(&item);
  PUSH(p->pool, &p->items, item);
}

void problem_require(Problem *p, Term formula, Position at) {
  problem_add(p, (Item){ITEM_ASSERTION, NULL, formula, .at = at});
}

Term problem_new_constant(Problem *p, Sort sort) {
  Decl *constant = decl_new(p->terms, DECL_FUNCTION, NULL, 0);
  constant->result = sort;
  decl_complete(p->terms, constant);
  problem_add(p, (Item){ITEM_DECLARATION, .decl = constant});
  return decl_apply(p->terms, constant, NULL, 0);
}

void problem_push(Problem *p, uint64_t count) {
  PUSH(p->pool, &p->levels,
       (Level){count, p->items.count, map_count(&p->front->names), terms_mark(p->terms)});
  PUSH(p->pool, &p->items, (Item){.kind = ITEM_PUSH});
  p->depth += count;
}

static void truncate_items(Problem *p, size_t count, bool keep_declarations) {
  for (size_t i = count; i < p->items.count && keep_declarations; i++)
    if (p->items.at[i].kind == ITEM_DECLARATION)
      p->items.at[count++] = p->items.at[i];
  p->items.count = count;
  p->front->doubted = NULL;
}

void problem_pop(Problem *p) {
  const Level level = POP(&p->levels);
  truncate_items(p, level.items, p->global_declarations);
  p->depth -= level.count;
  if (p->global_declarations && map_count(&p->front->names) > level.names)
    terms_keep(p->terms);
  else
    map_truncate(&p->front->names, level.names);
  terms_release(p->terms, level.terms);
}

void problem_clear(Problem *p, bool keep_declarations) {
  truncate_items(p, 0, keep_declarations);
  p->levels.count = p->depth = 0;
  if (keep_declarations)
    return;
  map_truncate(&p->front->names, 0);
  terms_rewind(p->terms, p->empty);
}

Problem *problem_derive(const Problem *p, Pool *pool) {
  Problem *derived = pool_alloc(pool, sizeof *derived);
  *derived =
      (Problem){p->terms, p->front, pool, p->given, p->chosen, p->seed, .is_horn = p->is_horn};
  for (size_t i = 0; i < p->items.count; i++)
    if (p->items.at[i].kind == ITEM_DECLARATION)
      problem_add(derived, p->items.at[i]);
  return derived;
}

const Encoding *problem_encoding(const Problem *p) {
  return p->given.encoding    ? p->given.encoding
         : p->chosen.encoding ? p->chosen.encoding
                              : encoding_at(0);
}

Range problem_bounds(const Problem *p) {
  return p->given.has_bounds    ? p->given.bounds
         : p->chosen.has_bounds ? p->chosen.bounds
                                : EVERYTHING;
}

UndefinedRule problem_undefined(const Problem *p) {
  return p->given.has_undefined ? p->given.undefined : p->chosen.undefined;
}

double problem_timeout(const Problem *p) {
  return p->given.has_timeout ? p->given.timeout : p->chosen.timeout;
}

bool is_asserted(const Problem *p, Term formula) {
  for (size_t i = 0; i < p->items.count; i++)
    if (p->items.at[i].formula == formula)
      return true;
  return false;
}

Term declared_constant(Terms *t, const Item *item) {
  if (!declares_function(item) || item->decl->arity)
    return NULL;
  return decl_apply(t, item->decl, NULL, 0);
}
