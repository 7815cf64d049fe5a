#include "engine/optimise.h"

#include "backend/dialogue.h"
#include "engine/lift.h"
#include "engine/ray.h"
#include "engine/search.h"
#include "engine/stack.h"
#include "engine/values.h"
#include "term/value.h"

/* In bits of the step: when to look for a ray, when to start squaring, when to give up. */
enum { RAY_BITS = 18, SQUARING_BITS = 48, MOST_BITS = 1 << 16, STEP_FACTOR = 8 };

typedef struct {
  Engine *engine;
  TermVec *assumed;
  Term goal; /* an Int to maximise */
  Term best;
  Budget budget;
} Climb;

static Term reaches(Terms *t, Term goal, Term value) {
  return term_apply(t, OP_GE, t->bool_sort, NULL, ARGS(goal, value));
}

static Term current_value(Engine *e, Term term) {
  Term value = model_value(e, term).term;
  if (!value)
    fail_as(&e->env, FAILURE_SOLVER, "the solver's model gives an objective no value");
  return value;
}

static Answer try_value(Climb *c, Term value) {
  Engine *e = c->engine;
  PUSH(&e->env.scratch, c->assumed, reaches(&e->terms, c->goal, value));
  const Answer answer = search_decide(e, &e->search, c->assumed, c->budget);
  c->assumed->count--;
  if (answer == ANSWER_SAT)
    c->best = current_value(e, c->goal);
  return answer;
}

static size_t bits_of(Term numeral) {
  NumeralView view;
  return mpz_sizeinbase(numeral_value(numeral, &view), 2);
}

/* Returns unsat with a value that is out of reach, or sat when there is no such value. */
static Answer find_ceiling(Climb *c, Term *ceiling) {
  Terms *t = &c->engine->terms;
  bool has_tried_ray = false;
  for (Term step = term_int(t, 1); bits_of(step) < MOST_BITS;
       step = bits_of(step) < SQUARING_BITS ? t_times(t, STEP_FACTOR, step)
                                            : t_mul(t, step, step)) {
    if (bits_of(step) > RAY_BITS && !has_tried_ray) {
      has_tried_ray = true;
      if (is_unbounded(c->engine, c->goal, c->assumed, c->budget))
        return ANSWER_SAT;
    }
    *ceiling = t_add(t, c->best, step);
    const Answer answer = try_value(c, *ceiling);
    if (answer != ANSWER_SAT)
      return answer;
  }
  return ANSWER_UNKNOWN;
}

/* Leaves `best` NULL for a goal without a maximum. */
static bool climb(Climb *c) {
  Terms *t = &c->engine->terms;
  Term ceiling = NULL;
  const Answer found = find_ceiling(c, &ceiling);
  if (found != ANSWER_UNSAT) {
    c->best = NULL;
    return found == ANSWER_SAT;
  }
  while (t_lt(t, t_plus(t, c->best, 1), ceiling) == t->truth) {
    Term middle = t_div(t, t_add(t, c->best, ceiling), term_int(t, 2));
    const Answer answer = try_value(c, middle);
    if (answer == ANSWER_UNKNOWN)
      return false;
    ceiling = answer == ANSWER_UNSAT ? middle : ceiling;
  }
  return true;
}

static Term goal_of(Terms *t, const Item *item) {
  Term goal = item->objective;
  if (goal->sort == t->date_sort)
    goal = term_apply(t, OP_DATE_TO_DAYS, t->int_sort, NULL, ARGS(goal));
  return item->kind == ITEM_MAXIMIZE ? goal : term_apply(t, OP_SUB, t->int_sort, NULL, ARGS(goal));
}

Answer optimise(Engine *e, TermVec *assumed) {
  Terms *t = &e->terms;
  for (size_t i = 0; i < e->items.count && !e->route.native_objectives; i++) {
    const Item *item = &e->items.at[i];
    if (!is_objective(item))
      continue;
    Climb c = {e, assumed, goal_of(t, item), NULL, {e->result.deadline, 0}};
    if (e->result.stale && search_decide(e, &e->search, assumed, c.budget) != ANSWER_SAT)
      return ANSWER_UNKNOWN;
    c.best = current_value(e, c.goal);
    if (!climb(&c))
      return ANSWER_UNKNOWN;
    Term optimum = c.best && item->kind == ITEM_MINIMIZE ? t_times(t, -1, c.best) : c.best;
    if (c.best)
      PUSH(&e->env.scratch, assumed, reaches(t, c.goal, c.best));
    if (c.best && item->objective->sort == t->date_sort)
      optimum = value_from_days(t, optimum);
    PUSH(&e->env.kept, &e->result.optima, optimum);
  }
  return ANSWER_SAT;
}

/* Z3 lists each objective in turn, and each group of soft assertions at its first. */
static void write_native_objectives(Engine *e, Text *out) {
  Terms *t = &e->terms;
  const Sexp *reply = dialogue_ask(e->search.decider->backend, term_text(t, "(get-objectives)"));
  Map groups = {.pool = &e->env.scratch};
  const Sexp *entry = sexp_at(reply, 1);
  for (size_t i = 0; i < e->items.count && is_list(entry) && entry->count; i++) {
    const Item *item = &e->items.at[i];
    const bool is_soft = item->kind == ITEM_SOFT;
    if (!is_objective(item) || (is_soft && map_get(&groups, item->group, 0)))
      continue;
    map_put(&groups, item->group, 0, item);
    const Sexp *value = sexp_at(entry, entry->count - 1);
    const bool is_date = item->objective->sort == t->date_sort && read_plain_value(t, value);
    text_format(out, " (%s %s)\n", is_soft ? text_of(item->group) : item->text,
                lift_value(e, e->search.decider->backend, value, is_date ? t->date_sort : NULL));
    entry = entry->next;
  }
}

void write_objectives(Engine *e, Text *out) {
  text_add(out, "(objectives\n");
  if (e->route.native_objectives)
    write_native_objectives(e, out);
  for (size_t i = 0, next = 0; i < e->items.count && next < e->result.optima.count; i++) {
    const Item *item = &e->items.at[i];
    if (!is_objective(item))
      continue;
    Term optimum = e->result.optima.at[next++];
    text_format(out, " (%s ", item->text);
    if (optimum)
      value_write(out, optimum);
    else
      text_add(out, item->kind == ITEM_MAXIMIZE ? "oo" : "(- oo)");
    text_add(out, ")\n");
  }
  text_add(out, ")\n");
}
