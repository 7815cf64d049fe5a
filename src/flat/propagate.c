/* Each variable has a level, its value times the direction, below which no model has it. A bound
 * that is false at the levels raises its one rising variable to the first value that meets it: if
 * it is monotone, higher values of the others cannot help. A test raises its variable to the next
 * value that passes. When nothing rises any more the levels are a model. A bound with no rising
 * variable that is false at the levels is false in every model, which is a conflict. So is a cycle
 * of differences that gains.
 *
 * Whether a bound is monotone matters only to a conflict, and is checked only for the rules in one.
 * A variable with no lower bound starts at a guess; a conflict that rests on that is none.
 */
#include "flat/propagate.h"

#include <string.h>

#define NO_STEP UINT32_MAX
#define NO_VARIABLE UINT32_MAX

/* In place of a rule. */
static const size_t OWN_RANGE = SIZE_MAX, ANCHOR = SIZE_MAX - 1;

static const int64_t FARTHEST = (int64_t)1 << 46;

enum { ANCHOR_TRIES = 7, FIRST_RETREAT = 256, RETREAT_GROWTH = 16, FIRST_CYCLE_PASS = 3 };

typedef struct {
  size_t rule;
  int64_t level;
  uint32_t variable;
  uint32_t first_cause, cause_count; /* in Run.causes: the steps that it rests on */
} Step;

typedef struct {
  uint32_t step; /* the latest */
  bool is_waiting, is_ordered;
  VEC(uint32_t) raisers, dependents; /* rules */
} Variable;

typedef struct {
  Propagation *propagation;
  Network *network;
  Pool *pool;
  Variable *variables;
  VEC(uint32_t) order; /* each after those that raise it, cycles aside */
  RuleList ceilings;
  VEC(Step) steps;
  VEC(uint32_t) causes;
  Propagated stop; /* why the work ended, if not with a model */
  bool rests_on_anchor;
} Run;

/* The rule's own number for the variable that it raises, or NO_VARIABLE. */
static uint32_t rising_variable(const Rule *rule, int direction) {
  for (uint32_t v = 0; v < rule->circuit.variable_count; v++)
    if (rule->is_test || rule->slopes[v] * direction < 0)
      return v;
  return NO_VARIABLE;
}

bool is_ceiling(const Rule *rule, int direction) {
  return rising_variable(rule, direction) == NO_VARIABLE;
}

bool suits_direction(const Rule *rule, int direction) {
  size_t rising = 0;
  for (size_t v = 0; v < rule->circuit.variable_count && !rule->is_test; v++)
    rising += rule->slopes[v] * direction < 0;
  return rising <= 1;
}

static const Rule *rule_at(const Run *run, size_t index) { return &run->network->rules.at[index]; }

static bool stop(Run *run, Propagated why) {
  run->stop = why;
  return false;
}

/* False when a variable other than the skipped one has no level yet. */
static bool read_levels(const Run *run, const Rule *rule, uint32_t skipped, int64_t *point) {
  for (size_t v = 0; v < rule->circuit.variable_count; v++) {
    const uint32_t step = run->variables[rule->variables[v]].step;
    if (step == NO_STEP && v != skipped)
      return false;
    point[v] = step >= run->steps.count ? preferred_value(rule->circuit.variables[v])
                                        : run->steps.at[step].level * run->propagation->direction;
  }
  return true;
}

/* Sets how far the rule is from holding: above 0 if it does not. */
static bool measure(Run *run, const Rule *rule, const int64_t *point, int64_t *excess) {
  size_t *work_left = &run->propagation->work_left;
  if (*work_left < rule->circuit.gates.count)
    return stop(run, PROPAGATED_TIRED);
  *work_left -= rule->circuit.gates.count;
  terms_keep_time(run->network->atlas->terms);
  if (!rule_value(run->network, rule, point, excess))
    return stop(run, PROPAGATED_STUCK);
  *excess = rule->is_test ? !*excess : *excess;
  return true;
}

static uint32_t add_step(Run *run, size_t index, uint32_t variable, int64_t level) {
  Step step = {index, level, variable, (uint32_t)run->causes.count, 0};
  const Rule *rule = index < ANCHOR ? rule_at(run, index) : NULL;
  for (size_t v = 0; rule && v < rule->circuit.variable_count; v++)
    if (rule->is_test || rule->variables[v] != variable) {
      PUSH(run->pool, &run->causes, run->variables[rule->variables[v]].step);
      step.cause_count++;
    }
  PUSH(run->pool, &run->steps, step);
  return (uint32_t)run->steps.count - 1;
}

/* Ends the run with the rules that the step rests on. */
static bool explain(Run *run, uint32_t last) {
  Propagation *p = run->propagation;
  bool *is_needed = pool_alloc(run->pool, last + 1);
  is_needed[last] = true;
  p->conflict.count = 0;
  for (size_t i = last + 1; i-- > 0 && !run->rests_on_anchor;) {
    const Step *step = &run->steps.at[i];
    for (size_t j = 0; j < step->cause_count && is_needed[i]; j++)
      is_needed[run->causes.at[step->first_cause + j]] = true;
    run->rests_on_anchor = is_needed[i] && step->rule == ANCHOR;
    if (is_needed[i] && step->rule < ANCHOR)
      PUSH(run->network->pool, &p->conflict, step->rule);
  }
  pool_free(is_needed);
  bool is_sound = !run->rests_on_anchor && !p->seeks_only_model;
  for (size_t i = 0; i < p->conflict.count && is_sound; i++) {
    const Rule *rule = rule_at(run, p->conflict.at[i]);
    is_sound = rule->is_test || rule->is_monotone ||
               gauged_rule(run->network, p->conflict.at[i])->is_monotone;
  }
  return stop(run, is_sound ? PROPAGATED_CONFLICT : PROPAGATED_STUCK);
}

static Range own_levels(const Run *run, uint32_t variable) {
  const Range range = run->network->variables.at[variable]->range;
  return run->propagation->direction > 0 ? range : range_negate(range);
}

static bool raise_level(Run *run, size_t rule, uint32_t number, int64_t level) {
  Variable *variable = &run->variables[number];
  variable->step = add_step(run, rule, number, level);
  variable->is_waiting = true;
  for (size_t i = 0; i < variable->dependents.count; i++) {
    const Rule *dependent = rule_at(run, variable->dependents.at[i]);
    run->variables[dependent->variables[rising_variable(dependent, run->propagation->direction)]]
        .is_waiting = true;
  }
  return level <= own_levels(run, number).hi || explain(run, variable->step);
}

typedef struct {
  const Rule *rule;
  uint32_t rising;
  int64_t point[MOST_VARIABLES];
  int64_t too_low, enough; /* levels; -FARTHEST and FARTHEST until one is known */
} Climb;

static bool try_level(Run *run, Climb *c, int64_t level) {
  int64_t excess = 0;
  if (level <= -FARTHEST || level >= FARTHEST)
    return stop(run, PROPAGATED_STUCK);
  c->point[c->rising] = level * run->propagation->direction;
  if (!measure(run, c->rule, c->point, &excess))
    return false;
  *(excess > 0 ? &c->too_low : &c->enough) = level;
  return true;
}

/* Starts where the slope points, and widens its steps until it has levels on both sides. */
static bool climb_bound(Run *run, Climb *c, int64_t level, int64_t excess) {
  const double guess = (double)level + (double)excess / fabs(c->rule->slopes[c->rising]);
  if (fabs(guess) >= (double)FARTHEST)
    return stop(run, PROPAGATED_STUCK);
  bool goes_on = try_level(run, c, min64(c->enough, max64(c->too_low + 1, (int64_t)guess)));
  const bool is_above = c->enough < FARTHEST;
  for (int64_t stride = 1; goes_on && c->too_low + 1 < c->enough;
       stride = min64(2 * stride, FARTHEST)) {
    const int64_t middle = c->too_low + (c->enough - c->too_low) / 2;
    goes_on = try_level(
        run, c, is_above ? max64(middle, c->enough - stride) : min64(middle, c->too_low + stride));
  }
  return goes_on &&
         ((c->too_low > -FARTHEST && c->enough < FARTHEST) || stop(run, PROPAGATED_STUCK));
}

static bool apply_rule(Run *run, size_t index) {
  const int direction = run->propagation->direction;
  Climb c = {rule_at(run, index), .too_low = -FARTHEST, .enough = FARTHEST};
  c.rising = rising_variable(c.rule, direction);
  const uint32_t variable = c.rule->variables[c.rising];
  const bool has_level = run->variables[variable].step != NO_STEP;
  int64_t excess = 0;
  if (!read_levels(run, c.rule, c.rule->is_test ? NO_VARIABLE : c.rising, c.point))
    return true;
  const int64_t level = c.point[c.rising] * direction;
  if (!measure(run, c.rule, c.point, &excess))
    return false;
  if (has_level && excess <= 0)
    return true;
  c.too_low = has_level ? level : c.too_low;
  while (c.rule->is_test && c.enough == FARTHEST)
    if (c.too_low >= own_levels(run, variable).hi)
      c.enough = c.too_low + 1;
    else if (!try_level(run, &c, c.too_low + 1))
      return false;
  return (c.rule->is_test || climb_bound(run, &c, level, excess)) &&
         raise_level(run, index, variable, c.enough);
}

static bool check_ceilings(Run *run) {
  for (size_t i = 0; i < run->ceilings.count; i++) {
    const Rule *rule = rule_at(run, run->ceilings.at[i]);
    int64_t point[MOST_VARIABLES];
    int64_t excess = 0;
    if (read_levels(run, rule, NO_VARIABLE, point) && !measure(run, rule, point, &excess))
      return false;
    if (excess > 0)
      return explain(run, add_step(run, run->ceilings.at[i], NO_VARIABLE, 0));
  }
  return true;
}

/* Follows the latest step back until a variable comes again. Around that cycle the variables
 * cancel. */
static bool check_for_gaining_cycle(Run *run) {
  Propagation *p = run->propagation;
  uint32_t *met_at = pool_alloc(run->pool, run->network->variables.count * sizeof *met_at);
  uint32_t start = 0; /* of the cycle among the rules, plus 1 */
  p->conflict.count = 0;
  for (const Step *step = &LAST(&run->steps); step->cause_count == 1 && !start;
       step = &run->steps.at[run->causes.at[step->first_cause]]) {
    if (rule_at(run, step->rule)->is_test)
      continue;
    start = met_at[step->variable];
    if (!start)
      PUSH(run->network->pool, &p->conflict, step->rule);
    met_at[step->variable] = (uint32_t)p->conflict.count;
  }
  pool_free(met_at);
  if (!start)
    return true;
  p->conflict.count -= start - 1;
  memmove(p->conflict.at, p->conflict.at + start - 1, p->conflict.count * sizeof(size_t));
  Wide gain = 0;
  for (size_t i = 0; i < p->conflict.count; i++) {
    if (!rule_at(run, p->conflict.at[i])->is_difference)
      return true;
    gain += rule_at(run, p->conflict.at[i])->least_excess;
  }
  for (size_t i = 0; i < p->conflict.count && gain <= 0; i++) {
    gain -= rule_at(run, p->conflict.at[i])->least_excess;
    gain += gauged_rule(run->network, p->conflict.at[i])->least_excess;
  }
  return gain <= 0 || stop(run, PROPAGATED_CONFLICT);
}

static bool settle(Run *run) {
  for (size_t pass = 1, steps = SIZE_MAX; steps != run->steps.count; pass++) {
    steps = run->steps.count;
    for (size_t i = 0; i < run->order.count; i++) {
      Variable *variable = &run->variables[run->order.at[i]];
      while (variable->is_waiting) {
        variable->is_waiting = false;
        for (size_t j = 0; j < variable->raisers.count; j++)
          if (!apply_rule(run, variable->raisers.at[j]))
            return false;
      }
    }
    size_t *work_left = &run->propagation->work_left;
    *work_left -= *work_left < run->order.count ? *work_left : run->order.count;
    const bool looks_for_cycle =
        pass >= FIRST_CYCLE_PASS && !(pass & (pass - 1)) && steps != run->steps.count;
    if (!check_ceilings(run) || (looks_for_cycle && !check_for_gaining_cycle(run)))
      return false;
  }
  return true;
}

typedef struct {
  uint32_t variable, next;
} Visit;

/* Depth first, so that one pass settles rules without a cycle, however they were written.
 */
static void order_variables(Run *run) {
  VEC(Visit) frames = {0};
  const size_t count = run->network->variables.count;
  RESERVE(run->pool, &frames, count);
  RESERVE(run->pool, &run->order, count);
  size_t left = run->order.count = count;
  for (uint32_t next = 0, unstarted = (uint32_t)count; frames.count || unstarted;) {
    if (!frames.count) {
      next = --unstarted;
    } else if (LAST(&frames).next < run->variables[LAST(&frames).variable].dependents.count) {
      const Rule *rule =
          rule_at(run, run->variables[LAST(&frames).variable].dependents.at[LAST(&frames).next++]);
      next = rule->variables[rising_variable(rule, run->propagation->direction)];
    } else {
      run->order.at[--left] = POP(&frames).variable;
    }
    if (!run->variables[next].is_ordered) {
      run->variables[next].is_ordered = true;
      frames.at[frames.count++] = (Visit){next, 0};
    }
  }
  RELEASE(&frames);
}

static void link_rules(Run *run, const RuleList *rules) {
  for (size_t i = 0; i < rules->count; i++) {
    const Rule *rule = rule_at(run, rules->at[i]);
    const uint32_t rising = rising_variable(rule, run->propagation->direction);
    if (rising == NO_VARIABLE)
      PUSH(run->pool, &run->ceilings, rules->at[i]);
    for (size_t v = 0; v < rule->circuit.variable_count && rising != NO_VARIABLE; v++)
      if (v == rising)
        PUSH(run->pool, &run->variables[rule->variables[v]].raisers, (uint32_t)rules->at[i]);
      else
        PUSH(run->pool, &run->variables[rule->variables[v]].dependents, (uint32_t)rules->at[i]);
  }
  order_variables(run);
}

/* First from the true bounds alone, so that a conflict among those is found as such. */
static bool run_from(Run *run, int64_t retreat) {
  const uint32_t count = (uint32_t)run->network->variables.count;
  run->steps.count = run->causes.count = 0;
  run->rests_on_anchor = false;
  for (uint32_t v = 0; v < count; v++) {
    run->variables[v].step = NO_STEP;
    run->variables[v].is_waiting = true;
  }
  for (uint32_t v = 0; v < count; v++)
    if (has_lo(own_levels(run, v)))
      raise_level(run, OWN_RANGE, v, own_levels(run, v).lo);
  if (!settle(run))
    return false;
  for (uint32_t v = 0; v < count; v++) {
    const int64_t anchor =
        preferred_value(run->network->variables.at[v]) * run->propagation->direction - retreat;
    if (run->variables[v].step == NO_STEP && !raise_level(run, ANCHOR, v, anchor))
      return false;
  }
  return settle(run);
}

Propagated propagate(Propagation *p, const RuleList *rules) {
  Network *n = p->network;
  Terms *t = n->atlas->terms;
  Run run = {p, n, n->pool,
             .variables = pool_alloc(n->pool, n->variables.count * sizeof(Variable))};
  link_rules(&run, rules);
  bool has_model = run_from(&run, 0);
  for (int64_t tries = 1, retreat = FIRST_RETREAT;
       !has_model && run.rests_on_anchor && tries < ANCHOR_TRIES; tries++) {
    has_model = run_from(&run, retreat);
    retreat *= RETREAT_GROWTH;
  }
  for (size_t v = 0; v < n->variables.count; v++) {
    if (has_model)
      map_put(p->point, n->variables.at[v], 0,
              term_int(t, run.steps.at[run.variables[v].step].level * p->direction));
    RELEASE(&run.variables[v].raisers);
    RELEASE(&run.variables[v].dependents);
  }
  pool_free(run.variables);
  RELEASE(&run.order);
  RELEASE(&run.ceilings);
  RELEASE(&run.steps);
  RELEASE(&run.causes);
  return has_model ? PROPAGATED_MODEL : run.stop;
}
