/* A zone that is a variable takes each of its values in turn. Most zones agree with an earlier one
 * from some time on. If that one was covered without a look at which zone it is, then so is every
 * point of this one whose views all lie after that time, and only the other points are left. */
#include "runs/runs.h"

#include "flat/variables.h"
#include "runs/cover.h"
#include "term/times.h"
#include "term/walk.h"

#include <stdlib.h>

/* As the time from which two zones agree. */
#define NEVER ((Wide)1 << 89)

/* A zone that takes each of its values in turn. */
typedef struct {
  size_t variable; /* of the circuit */
  Range numbers;
  Wide earliest_view;   /* in any model */
  VEC(int64_t) covered; /* the values so far that later ones may lean on */
} Turns;

typedef struct {
  Terms *terms;
  Pool *pool;
  Cover cover;
  TermVec variables, views;
  Term agreed, best; /* parameters; either may be NULL */
  Turns zones[MOST_VARIABLES];
  size_t zone_count;
  Intervals *ranges; /* for a list */
  size_t most_ranges;
  Interval
      listed; /* the values in hand; a zone with too many ranges among them brings the end in */
} Task;

static bool note_part(void *context, Term term) {
  Task *task = context;
  if (is_flat_variable(term))
    PUSH(task->pool, &task->variables, term);
  if (term->op == OP_ZONE_VIEW)
    PUSH(task->pool, &task->views, term);
  return term->flags & HAS_SYMBOLS;
}

static Term new_parameter(Terms *t, const char *name) {
  return flat_variable(t, STANDS_FOR_NUMBER, term_text(t, name), ALL_INTEGERS);
}

static Term has_early_view(Task *task, Term zone) {
  Terms *t = task->terms;
  task->agreed = new_parameter(t, "agreed");
  const size_t base = t->operands.count;
  push_operand(t, t_le(t, wide_numeral(t, NEVER), task->agreed));
  for (size_t i = 0; i < task->views.count; i++)
    if (task->views.at[i]->args[0] == zone)
      push_operand(t, t_lt(t, task->views.at[i]->args[1], task->agreed));
  return t_any_since(t, base);
}

static bool takes_turns(Term variable, Term first) {
  return role_of(variable) == STANDS_FOR_ZONE && variable != first &&
         is_finite(domain_of(variable));
}

/* The formula with the domains, and with the conjuncts that the parameters steer. */
static Term whole_formula(Task *task, Term formula, Term goal, Term first) {
  Terms *t = task->terms;
  TermVec conjuncts = {0};
  Term last_zone = NULL;
  walk_once(t, term_tuple(t, ARGS(formula, goal ? goal : formula, first ? first : formula)), NULL,
            note_part, task);
  for (size_t i = 0; i < task->variables.count; i++)
    if (takes_turns(task->variables.at[i], first))
      last_zone = task->variables.at[i];
    else
      add_conjuncts(t, task->pool,
                    in_interval(t, task->variables.at[i], domain_of(task->variables.at[i])),
                    &conjuncts);
  if (last_zone)
    PUSH(task->pool, &conjuncts, has_early_view(task, last_zone));
  task->best = goal ? new_parameter(t, "best") : NULL;
  if (goal)
    PUSH(task->pool, &conjuncts,
         t_or(t, t_le(t, task->best, wide_numeral(t, NO_BEST)), t_lt(t, task->best, goal)));
  add_conjuncts(t, task->pool, formula, &conjuncts);
  Term whole = t_all(t, conjuncts.at, conjuncts.count);
  RELEASE(&conjuncts);
  return whole;
}

/* An operator on words that is left has runs of one point. */
static Term in_integers(Terms *t, Term term) {
  Term spelt = without_words(t, term);
  return spelt ? spelt : term;
}

/* A term that is greatest only where the goal is, and has no end just if the goal has none. Minutes
 * would otherwise be one more digit. */
static Term without_rounding(Terms *t, Term goal) {
  for (;;) {
    int64_t factor = 0;
    Term part = split_coefficient(t_split_offset(t, goal, &(int64_t){0}), &factor);
    if (part->op != OP_DIV || !is_numeral(part->args[1]))
      return goal;
    goal = t_times(t, factor > 0 ? 1 : -1, part->args[0]);
  }
}

static Turns turns_of(const Cover *cover, size_t variable) {
  const Circuit *c = &cover->circuit;
  Turns turns = {variable, range_of_interval(cover->box.at[variable]), .earliest_view = NEVER};
  for (size_t g = 0; g < c->gates.count; g++) {
    const Gate *gate = &c->gates.at[g];
    if (gate->term->op == OP_ZONE_VIEW && gate->term->args[0] == c->variables[variable])
      turns.earliest_view =
          wide_min(turns.earliest_view,
                   envelope_range(&cover->envelopes[gate_arg(c, gate, 1)], &cover->box).lo);
  }
  return turns;
}

static bool prepare(Task *task, Term formula, Term goal, Term first) {
  Cover *cover = &task->cover;
  Circuit *c = &cover->circuit;
  bool is_parameter[MOST_VARIABLES];
  goal = goal ? without_rounding(task->terms, in_integers(task->terms, goal)) : NULL;
  const Term roots[] = {whole_formula(task, in_integers(task->terms, formula), goal, first), goal};
  if (!circuit_build(c, task->terms, task->pool, roots, goal ? 2 : 1) ||
      (first && variable_number(c, first) == MOST_VARIABLES))
    return false;
  for (size_t v = 0; v < c->variable_count; v++)
    is_parameter[v] = takes_turns(c->variables[v], first) || c->variables[v] == task->agreed ||
                      c->variables[v] == task->best;
  cover->best = variable_number(c, task->best);
  if (goal && cover->best < MOST_VARIABLES)
    cover->tracer.point[cover->best] = NO_BEST;
  if (!cover_init(cover, is_parameter, variable_number(c, first)))
    return false;
  for (size_t i = 0; i < task->variables.count; i++)
    if (takes_turns(task->variables.at[i], first) &&
        variable_number(c, task->variables.at[i]) < MOST_VARIABLES)
      task->zones[task->zone_count++] = turns_of(cover, variable_number(c, task->variables.at[i]));
  return true;
}

static void close_task(Task *task) {
  cover_release(&task->cover);
  RELEASE(&task->variables);
  RELEASE(&task->views);
  for (size_t i = 0; i < task->zone_count; i++)
    RELEASE(&task->zones[i].covered);
  pool_free(task);
}

/* NULL if the formula is too large. */
static Task *open_task(Runner *r, Term formula, Term goal, Term first) {
  Terms *t = r->store->terms;
  Task *task = pool_alloc(&t->env->scratch, sizeof *task);
  task->terms = t;
  task->pool = &t->env->scratch;
  task->cover.runner = r;
  if (prepare(task, formula, goal, first))
    return task;
  close_task(task);
  return NULL;
}

/* From the model in hand, up to the first axis's first value at which it fails. An inner time that
 * has no anchor moves along by the ratio, and any other variable keeps its distance. */
static RunsResult follow_model(Cover *cover, Wide ratio) {
  const Grid grid = cover->grid;
  for (Axis *axis = cover->grid.axes + 1; axis < cover->grid.axes + grid.axis_count; axis++)
    if (axis->anchor == NO_ANCHOR && (cover->circuit.variables[axis->variable]->flags & HAS_TIMES))
      *axis = (Axis){axis->variable, 0, ratio, axis->origin - ratio * grid.axes[0].origin,
                     axis->first_digit};
  cover->sought = false;
  cover->axes = 1;
  const RunsResult result = cover_side(cover, 1);
  cover->grid = grid;
  return result == RUNS_NO_MODEL ? RUNS_DECLINED : result;
}

static RunsResult list_side(Task *task) {
  static const int RATIOS[] = {0, 1, -1};
  Cover *cover = &task->cover;
  Axis *axis = &cover->grid.axes[0];
  const size_t before = task->ranges->count;
  for (axis->origin = task->listed.lo; axis->origin <= task->listed.hi;) {
    cover->sought = true;
    cover->axes = cover->grid.axis_count;
    RunsResult result = cover_side(cover, 1);
    if (result != RUNS_MODEL)
      return result;
    const Wide first = axis->origin = cover->model[axis->variable];
    for (size_t i = 0; i < COUNT_OF(RATIOS) && cover->model[axis->variable] <= first + 1; i++)
      if ((result = follow_model(cover, RATIOS[i])) != RUNS_MODEL)
        return result;
    axis->origin = cover->model[axis->variable];
    if (task->ranges->count > before && LAST(task->ranges).hi + 1 == first)
      LAST(task->ranges).hi = axis->origin - 1;
    else
      PUSH(task->pool, task->ranges, (Interval){first, axis->origin - 1});
    if (task->ranges->count - before > task->most_ranges)
      task->listed.hi = wide_min(task->listed.hi, axis->origin - 1);
  }
  return RUNS_NO_MODEL;
}

static Wide earliest_agreement(const Task *task, const Turns *turns, int64_t number) {
  const Zones *zones = &task->terms->zones;
  int64_t earliest = UNBOUNDED;
  for (size_t i = 0; i < turns->covered.count; i++)
    earliest =
        min64(earliest, agree_from(zone_at(zones, turns->covered.at[i]), zone_at(zones, number)));
  return earliest < UNBOUNDED ? (Wide)max64(earliest, -BEYOND_CHANGES) * NANOS_A_SECOND : NEVER;
}

static RunsResult cover_zones(Task *task, size_t place, int sign) {
  Cover *cover = &task->cover;
  Tracer *x = &cover->tracer;
  if (place == task->zone_count)
    return task->ranges ? list_side(task) : cover_side(cover, sign);
  Turns *turns = &task->zones[place];
  const size_t agreed = variable_number(&cover->circuit, task->agreed);
  unsigned used = x->used;
  RunsResult result = RUNS_NO_MODEL;
  turns->covered.count = 0;
  for (int64_t number = turns->numbers.lo; number <= turns->numbers.hi && result == RUNS_NO_MODEL;
       number++) {
    const Wide agreement = earliest_agreement(task, turns, number);
    cover->runner->work_left -= (double)turns->covered.count;
    if (agreement < NEVER && agreement <= turns->earliest_view)
      continue;
    cover_set_zone(cover, turns->variable, number);
    if (place + 1 == task->zone_count && agreed < MOST_VARIABLES)
      x->point[agreed] = agreement;
    x->used = 0;
    result = cover_zones(task, place + 1, sign);
    if (!(x->used >> turns->variable & 1))
      PUSH(task->pool, &turns->covered, number);
    used |= x->used;
  }
  x->used = used;
  return result;
}

static bool note_zone(void *context, Term term) {
  bool *has_zone = context;
  *has_zone |= is_flat_variable(term) && role_of(term) == STANDS_FOR_ZONE;
  return !*has_zone && (term->flags & HAS_TIMES);
}

/* What has no model in one zone for reasons of its own would have to be found so in each. */
static bool fails_without_zones(Runner *r, Term formula) {
  enum { SHARE = 50 };
  Terms *t = r->store->terms;
  Map point = {.pool = &t->env->scratch};
  TermVec conjuncts = {0};
  add_conjuncts(t, point.pool, formula, &conjuncts);
  const size_t base = t->operands.count;
  for (size_t i = 0; i < conjuncts.count; i++) {
    bool has_zone = false;
    walk_once(t, conjuncts.at[i], NULL, note_zone, &has_zone);
    push_operand(t, has_zone ? t->truth : conjuncts.at[i]);
  }
  RELEASE(&conjuncts);
  Runner part = {r->store, .work_left = r->work_left / SHARE};
  const bool fails = runs_decide(&part, t_all_since(t, base), NULL, &point) == RUNS_NO_MODEL;
  r->work_left -= r->work_left / SHARE - part.work_left;
  map_release(&point);
  return fails;
}

/* The later side comes first for every zone, so that a model is recent if it can be. */
RunsResult runs_decide(Runner *r, Term formula, Term goal, Map *point) {
  Task *task = open_task(r, formula, goal, NULL);
  if (!task)
    return RUNS_DECLINED;
  const Cover *cover = &task->cover;
  RunsResult result = RUNS_NO_MODEL;
  r->has_model = r->is_endless = false;
  const bool may_hold = !task->zone_count || !fails_without_zones(r, formula);
  for (int sign = 1; sign >= -1 && may_hold && result == RUNS_NO_MODEL; sign -= 2)
    result = cover_zones(task, 0, sign);
  r->has_model |= result == RUNS_MODEL;
  for (size_t i = 0; i < task->variables.count && r->has_model; i++) {
    const size_t v = variable_number(&cover->circuit, task->variables.at[i]);
    if (v < MOST_VARIABLES)
      map_put(point, task->variables.at[i], 0, wide_numeral(task->terms, cover->model[v]));
  }
  close_task(task);
  return result == RUNS_NO_MODEL && r->has_model ? RUNS_MODEL : result;
}

RunsResult runs_first(Runner *r, Term formula, Term variable, int direction, Wide *value) {
  Task *task = open_task(r, formula, NULL, variable);
  if (!task)
    return RUNS_DECLINED;
  Axis *axis = &task->cover.grid.axes[0];
  axis->origin = *value + (direction < 0);
  const RunsResult result = cover_side(&task->cover, direction);
  *value = result == RUNS_MODEL ? task->cover.model[axis->variable] : *value;
  close_task(task);
  return result;
}

static int by_start(const void *first, const void *second) {
  const Interval *a = first;
  const Interval *b = second;
  return (a->lo > b->lo) - (a->lo < b->lo);
}

static void unite(Intervals *ranges) {
  size_t kept = 0;
  if (ranges->count)
    qsort(ranges->at, ranges->count, sizeof(Interval), by_start);
  for (size_t i = 0; i < ranges->count; i++)
    if (kept && ranges->at[i].lo <= ranges->at[kept - 1].hi + 1)
      ranges->at[kept - 1] = interval_hull(ranges->at[kept - 1], ranges->at[i]);
    else
      ranges->at[kept++] = ranges->at[i];
  ranges->count = kept;
}

/* Ranges that are too many in one zone may be few once those of the others have joined them. */
RunsResult runs_list(Runner *r, Term formula, Term variable, size_t most, Intervals *ranges) {
  Task *task = open_task(r, formula, NULL, variable);
  if (!task)
    return RUNS_DECLINED;
  const Interval domain = domain_of(variable);
  RunsResult result = RUNS_NO_MODEL;
  task->ranges = ranges;
  task->most_ranges = most;
  for (task->listed = domain; result == RUNS_NO_MODEL && task->listed.lo <= domain.hi;
       task->listed = (Interval){task->listed.hi + 1, domain.hi}) {
    result = cover_zones(task, 0, 1);
    unite(ranges);
    while (ranges->count && LAST(ranges).lo > task->listed.hi)
      ranges->count--;
    result = result == RUNS_NO_MODEL && ranges->count > most ? RUNS_MODEL : result;
  }
  close_task(task);
  ranges->count = result == RUNS_MODEL ? most : ranges->count;
  return result;
}
