#include "term/walk.h"

#include <string.h>

void walk(Terms *t, Term root, bool (*enter)(void *, Term), void (*leave)(void *, Term),
          void *context) {
  const size_t base = t->walk.count;
  if (enter(context, root))
    PUSH(&t->env->kept, &t->walk, (WalkFrame){root, 0});
  while (t->walk.count > base) {
    terms_keep_time(t);
    WalkFrame *top = &LAST(&t->walk);
    Term term = top->term;
    if (is_leaf(term) || top->next == term->count) {
      t->walk.count--;
      if (leave)
        leave(context, term);
      continue;
    }
    Term arg = term->args[top->next++];
    if (enter(context, arg))
      PUSH(&t->env->kept, &t->walk, (WalkFrame){arg, 0});
  }
}

typedef struct {
  Map *seen;
  bool (*enter)(void *, Term);
  void *context;
} Once;

static bool enter_if_new(void *context, Term term) {
  const Once *once = context;
  if (map_get(once->seen, term, 0))
    return false;
  map_put(once->seen, term, 0, term);
  return once->enter(once->context, term);
}

void walk_once(Terms *t, Term root, Map *seen, bool (*enter)(void *, Term), void *context) {
  Map own = {.pool = &t->env->scratch};
  walk(t, root, enter_if_new, NULL, &(Once){seen ? seen : &own, enter, context});
  map_release(&own);
}

typedef struct {
  const Rewrite *how;
  TermVec results; /* its own, so that a rule's arguments stay put while the rule builds terms */
} Rewriting;

static Term known_result(const Rewrite *how, Term term) {
  Term result = how->shortcut ? how->shortcut(how->context, term) : NULL;
  return result ? result : map_get(how->memo, term, how->tag);
}

static bool needs_rewriting(void *context, Term term) {
  Rewriting *state = context;
  Term result = known_result(state->how, term);
  if (result)
    PUSH(&state->how->terms->env->scratch, &state->results, result);
  return !result;
}

static void apply_rule(void *context, Term term) {
  Rewriting *state = context;
  const Rewrite *how = state->how;
  state->results.count -= is_leaf(term) ? 0 : term->count;
  const Term *args = state->results.at + state->results.count;
  Term result = how->rule       ? how->rule(how->context, term, args)
                : is_leaf(term) ? term
                                : term_rebuild(how->terms, term, args);
  map_put(how->memo, term, how->tag, result);
  PUSH(&how->terms->env->scratch, &state->results, result);
}

Term rewrite(const Rewrite *how, Term root) {
  Term result = known_result(how, root);
  if (result)
    return result;
  Rewriting state = {.how = how};
  RESERVE(&how->terms->env->scratch, &state.results, 32);
  walk(how->terms, root, needs_rewriting, apply_rule, &state);
  result = state.results.at[0];
  RELEASE(&state.results);
  return result;
}

void set_mark(Marks *marks, Term term, uint8_t bit) {
  if (has_mark(marks, term, bit))
    return;
  if (term->id >= marks->bits.count) {
    RESERVE(marks->pool, &marks->bits, (size_t)term->id + 1);
    memset(marks->bits.at + marks->bits.count, 0, marks->bits.capacity - marks->bits.count);
    marks->bits.count = marks->bits.capacity;
  }
  if (marks->levels.count)
    PUSH(marks->pool, &marks->trail, (uint64_t)term->id << 8 | bit);
  marks->bits.at[term->id] |= bit;
}

void marks_push(Marks *marks) { PUSH(marks->pool, &marks->levels, marks->trail.count); }

void marks_pop(Marks *marks) {
  const size_t trail_count = POP(&marks->levels);
  while (marks->trail.count > trail_count) {
    const uint64_t change = POP(&marks->trail);
    marks->bits.at[change >> 8] &= (uint8_t)~change;
  }
}
