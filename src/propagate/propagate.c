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
#include "propagate/propagate.h"

#include "runs/runs.h"
#include "term/times.h"

#include <string.h>

#define NO_STEP UINT32_MAX
#define NO_VARIABLE UINT32_MAX

/* In place of a rule. */
static const size_t OWN_DOMAIN = SIZE_MAX, GUESS = SIZE_MAX - 1;

/* Levels stay short of this. The rules without times keep to a nearer limit. */
static const Wide FARTHEST = (Wide)1 << 88, FARTHEST_DAY = (Wide)1 << 46;

enum { GUESSES = 7, FIRST_RETREAT = 256, RETREAT_GROWTH = 16, FIRST_CYCLE_PASS = 3 };

typedef struct {
  Wide level;
  size_t rule;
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
} Run;

/* Of each part of the work. */
typedef enum {
  GOES_ON,
  CONFLICT,
  BAD_GUESS, /* a conflict that rests on where some variable started */
  TIRED,
  STUCK,
} Status;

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

/* Whether each of the rule's variables but the skipped one has a level. */
static bool has_levels(const Run *run, const Rule *rule, uint32_t skipped) {
  for (size_t v = 0; v < rule->circuit.variable_count; v++)
    if (run->variables[rule->variables[v]].step == NO_STEP && v != skipped)
      return false;
  return true;
}

static void read_levels(const Run *run, const Rule *rule, Wide *point) {
  for (size_t v = 0; v < rule->circuit.variable_count; v++) {
    const uint32_t step = run->variables[rule->variables[v]].step;
    point[v] = step >= run->steps.count ? preferred_value(rule->circuit.variables[v])
                                        : run->steps.at[step].level * run->propagation->direction;
  }
}

/* Sets how far the rule is from holding: above 0 if it does not. */
static Status measure(Run *run, const Rule *rule, const Wide *point, Wide *excess) {
  size_t *work_left = &run->propagation->work_left;
  if (*work_left < rule->circuit.gates.count)
    return TIRED;
  *work_left -= rule->circuit.gates.count;
  terms_keep_time(run->network->store->terms);
  if (!rule_value(run->network, rule, point, excess))
    return STUCK;
  *excess = rule->is_test ? !*excess : *excess;
  return GOES_ON;
}

static uint32_t add_step(Run *run, size_t index, uint32_t variable, Wide level) {
  Step step = {level, index, variable, (uint32_t)run->causes.count, 0};
  const Rule *rule = index < GUESS ? rule_at(run, index) : NULL;
  for (size_t v = 0; rule && v < rule->circuit.variable_count; v++)
    if (rule->is_test || rule->variables[v] != variable) {
      PUSH(run->pool, &run->causes, run->variables[rule->variables[v]].step);
      step.cause_count++;
    }
  PUSH(run->pool, &run->steps, step);
  return (uint32_t)run->steps.count - 1;
}

/* The step says that its rule is false just below the new level. If the rule is a bound, it stays
 * false as that variable falls and the others rise; a test is false back to the last level. */
static void note_violation(Run *run, const Step *step, int64_t distance) {
  Propagation *p = run->propagation;
  const Rule *rule = rule_at(run, step->rule);
  size_t cause = step->first_cause;
  Violation violation = {.rule = step->rule};
  for (size_t v = 0; v < rule->circuit.variable_count; v++) {
    const bool rises = rule->variables[v] == step->variable;
    Wide level = rises ? step->level - 1 - distance
                       : run->steps.at[run->causes.at[cause++]].level + distance;
    level = rule->is_test ? wide_max(level, run->steps.at[run->causes.at[cause]].level) : level;
    violation.point[v] = level * p->direction;
  }
  PUSH(run->network->pool, &p->violations, violation);
}

/* Each day of a week, and one that is over a month away. */
static void note_violations(Run *run, const Step *step) {
  enum { WEEK = 7, FARTHER = 37 };
  for (int64_t distance = 0; distance <= WEEK; distance++)
    note_violation(run, step, distance < WEEK ? distance : FARTHER);
}

static bool are_monotone(Run *run, const RuleList *rules) {
  for (size_t i = 0; i < rules->count; i++) {
    const Rule *rule = rule_at(run, rules->at[i]);
    if (!rule->is_test && !rule->is_monotone &&
        !tightened_rule(run->network, rules->at[i])->is_monotone)
      return false;
  }
  return true;
}

/* For a step that no model can take: lists the rules that it rests on. */
static Status explain(Run *run, uint32_t last) {
  Propagation *p = run->propagation;
  bool *is_needed = pool_alloc(run->pool, last + 1);
  bool rests_on_guess = false;
  is_needed[last] = true;
  p->conflict.count = p->violations.count = 0;
  for (size_t i = last + 1; i-- > 0 && !rests_on_guess;) {
    const Step *step = &run->steps.at[i];
    if (!is_needed[i])
      continue;
    for (size_t j = 0; j < step->cause_count; j++)
      is_needed[run->causes.at[step->first_cause + j]] = true;
    rests_on_guess = step->rule == GUESS;
    if (step->rule < GUESS)
      PUSH(run->network->pool, &p->conflict, step->rule);
    if (step->rule < GUESS && IS_CHECKED)
      note_violations(run, step);
  }
  pool_free(is_needed);
  if (rests_on_guess)
    return BAD_GUESS;
  return !p->seeks_only_model && are_monotone(run, &p->conflict) ? CONFLICT : STUCK;
}

static Interval own_levels(const Run *run, uint32_t number) {
  Term variable = run->network->variables.at[number];
  const Interval domain = variable->flags & HAS_TIMES
                              ? domain_of(variable)
                              : interval_of_range(range_of_interval(domain_of(variable)));
  return run->propagation->direction > 0 ? domain : (Interval){-domain.hi, -domain.lo};
}

static Status raise_level(Run *run, size_t rule, uint32_t number, Wide level) {
  Variable *variable = &run->variables[number];
  variable->step = add_step(run, rule, number, level);
  variable->is_waiting = true;
  for (size_t i = 0; i < variable->dependents.count; i++) {
    const Rule *dependent = rule_at(run, variable->dependents.at[i]);
    run->variables[dependent->variables[rising_variable(dependent, run->propagation->direction)]]
        .is_waiting = true;
  }
  return level <= own_levels(run, number).hi ? GOES_ON : explain(run, variable->step);
}

typedef struct {
  const Rule *rule;
  uint32_t rising;
  Wide point[MOST_VARIABLES];
  Wide too_low, enough; /* levels; -FARTHEST and FARTHEST until one is known */
} Climb;

static Status try_level(Run *run, Climb *c, Wide level) {
  const Wide farthest = has_times(c->rule) ? FARTHEST : FARTHEST_DAY;
  Wide excess = 0;
  if (level <= -farthest || level >= farthest)
    return STUCK;
  c->point[c->rising] = level * run->propagation->direction;
  const Status status = measure(run, c->rule, c->point, &excess);
  if (status == GOES_ON)
    *(excess > 0 ? &c->too_low : &c->enough) = level;
  return status;
}

/* Starts where the slope points, and widens its steps until it has levels on both sides. */
static Status climb_bound(Run *run, Climb *c, Wide level, Wide excess) {
  const double guess = (double)level + (double)excess / fabs(c->rule->slopes[c->rising]);
  if (fabs(guess) >= (double)FARTHEST)
    return STUCK;
  Status status =
      try_level(run, c, wide_min(c->enough, wide_max(c->too_low + 1, wide_below(guess))));
  const bool is_above = c->enough < FARTHEST;
  for (Wide stride = 1; status == GOES_ON && c->too_low + 1 < c->enough;
       stride = wide_min(2 * stride, FARTHEST)) {
    const Wide middle = c->too_low + (c->enough - c->too_low) / 2;
    status = try_level(run, c,
                       is_above ? wide_max(middle, c->enough - stride)
                                : wide_min(middle, c->too_low + stride));
  }
  const bool has_both_sides = c->too_low > -FARTHEST && c->enough < FARTHEST;
  return status == GOES_ON && !has_both_sides ? STUCK : status;
}

/* A test that never passes again takes its variable just past its domain. The runs say nothing of
 * the values beyond. */
static Status climb_by_runs(Run *run, Climb *c) {
  Propagation *p = run->propagation;
  Runner runner = {run->network->store, .work_left = (double)p->work_left};
  Wide value = c->too_low * p->direction;
  const RunsResult result =
      runs_first(&runner, c->rule->literal, c->rule->circuit.variables[0], p->direction, &value);
  p->work_left = runner.work_left > 0 ? (size_t)runner.work_left : 0;
  const Wide highest = own_levels(run, c->rule->variables[c->rising]).hi;
  c->enough = result == RUNS_MODEL ? value * p->direction : highest + 1;
  return result == RUNS_TIRED ? TIRED : result == RUNS_DECLINED ? STUCK : GOES_ON;
}

/* One level at a time, as far as the first that is past the variable's domain. */
static Status climb_test(Run *run, Climb *c) {
  if (has_times(c->rule))
    return climb_by_runs(run, c);
  const Wide highest = own_levels(run, c->rule->variables[c->rising]).hi;
  Status status = GOES_ON;
  while (status == GOES_ON && c->enough == FARTHEST && c->too_low < highest)
    status = try_level(run, c, c->too_low + 1);
  c->enough = c->too_low + 1;
  return status;
}

static Status apply_rule(Run *run, size_t index) {
  const int direction = run->propagation->direction;
  Climb c = {rule_at(run, index), .too_low = -FARTHEST, .enough = FARTHEST};
  c.rising = rising_variable(c.rule, direction);
  if (!has_levels(run, c.rule, c.rule->is_test ? NO_VARIABLE : c.rising))
    return GOES_ON;
  const uint32_t variable = c.rule->variables[c.rising];
  const bool has_level = run->variables[variable].step != NO_STEP;
  read_levels(run, c.rule, c.point);
  const Wide level = c.point[c.rising] * direction;
  Wide excess = 0;
  Status status = measure(run, c.rule, c.point, &excess);
  if (status != GOES_ON || (has_level && excess <= 0))
    return status;
  c.too_low = has_level ? level : c.too_low;
  status = c.rule->is_test ? climb_test(run, &c) : climb_bound(run, &c, level, excess);
  return status == GOES_ON ? raise_level(run, index, variable, c.enough) : status;
}

static Status check_ceilings(Run *run) {
  Status status = GOES_ON;
  for (size_t i = 0; i < run->ceilings.count && status == GOES_ON; i++) {
    const Rule *rule = rule_at(run, run->ceilings.at[i]);
    Wide point[MOST_VARIABLES];
    Wide excess = 0;
    if (!has_levels(run, rule, NO_VARIABLE))
      continue;
    read_levels(run, rule, point);
    status = measure(run, rule, point, &excess);
    if (status == GOES_ON && excess > 0)
      status = explain(run, add_step(run, run->ceilings.at[i], NO_VARIABLE, 0));
  }
  return status;
}

/* Follows the latest step back until a variable comes again, and leaves that cycle's rules as the
 * conflict. It leaves none if there is no cycle. */
static void find_cycle(Run *run) {
  RuleList *rules = &run->propagation->conflict;
  uint32_t *met_at = pool_alloc(run->pool, run->network->variables.count * sizeof *met_at);
  uint32_t start = 0; /* of the cycle among the rules, plus 1 */
  rules->count = 0;
  for (const Step *step = &LAST(&run->steps); step->cause_count == 1 && !start;
       step = &run->steps.at[run->causes.at[step->first_cause]]) {
    if (rule_at(run, step->rule)->is_test)
      continue;
    start = met_at[step->variable];
    if (!start)
      PUSH(run->network->pool, rules, step->rule);
    met_at[step->variable] = (uint32_t)rules->count;
  }
  pool_free(met_at);
  rules->count = start ? rules->count - (start - 1) : 0;
  if (start)
    memmove(rules->at, rules->at + start - 1, rules->count * sizeof(size_t));
}

/* The cycle says that each rule is false where its difference is 1 more than its least excess
 * allows. */
static void note_cycle_violations(Run *run) {
  Propagation *p = run->propagation;
  p->violations.count = 0;
  for (size_t i = 0; i < p->conflict.count; i++) {
    const Rule *rule = rule_at(run, p->conflict.at[i]);
    const size_t added = rule->slopes[1] > 0;
    Violation violation = {.rule = p->conflict.at[i]};
    read_levels(run, rule, violation.point);
    violation.point[added] = violation.point[!added] + 1 - rule->least_excess;
    PUSH(run->network->pool, &p->violations, violation);
  }
}

/* Around a cycle of differences the variables cancel, and only the excesses are left. */
static Status check_for_gaining_cycle(Run *run) {
  const RuleList *cycle = &run->propagation->conflict;
  Wide gain = 0;
  find_cycle(run);
  for (size_t i = 0; i < cycle->count; i++) {
    if (!rule_at(run, cycle->at[i])->is_difference)
      return GOES_ON;
    gain += rule_at(run, cycle->at[i])->least_excess;
  }
  for (size_t i = 0; i < cycle->count && gain <= 0; i++) {
    gain -= rule_at(run, cycle->at[i])->least_excess;
    gain += tightened_rule(run->network, cycle->at[i])->least_excess;
  }
  if (gain > 0 && IS_CHECKED)
    note_cycle_violations(run);
  return gain > 0 ? CONFLICT : GOES_ON;
}

static Status settle_variable(Run *run, Variable *variable) {
  Status status = GOES_ON;
  while (variable->is_waiting && status == GOES_ON) {
    variable->is_waiting = false;
    for (size_t j = 0; j < variable->raisers.count && status == GOES_ON; j++)
      status = apply_rule(run, variable->raisers.at[j]);
  }
  return status;
}

static Status settle(Run *run) {
  Status status = GOES_ON;
  for (size_t pass = 1, steps = SIZE_MAX; status == GOES_ON && steps != run->steps.count; pass++) {
    steps = run->steps.count;
    for (size_t i = 0; i < run->order.count && status == GOES_ON; i++)
      status = settle_variable(run, &run->variables[run->order.at[i]]);
    if (status != GOES_ON)
      break;
    size_t *work_left = &run->propagation->work_left;
    *work_left -= *work_left < run->order.count ? *work_left : run->order.count;
    const bool looks_for_cycle =
        pass >= FIRST_CYCLE_PASS && !(pass & (pass - 1)) && steps != run->steps.count;
    status = check_ceilings(run);
    if (status == GOES_ON && looks_for_cycle)
      status = check_for_gaining_cycle(run);
  }
  return status;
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
static Status run_from(Run *run, int64_t retreat) {
  const uint32_t count = (uint32_t)run->network->variables.count;
  run->steps.count = run->causes.count = 0;
  for (uint32_t v = 0; v < count; v++) {
    run->variables[v].step = NO_STEP;
    run->variables[v].is_waiting = true;
  }
  for (uint32_t v = 0; v < count; v++)
    if (own_levels(run, v).lo > -ENDLESS)
      raise_level(run, OWN_DOMAIN, v, own_levels(run, v).lo);
  Status status = settle(run);
  for (uint32_t v = 0; v < count && status == GOES_ON; v++) {
    Term variable = run->network->variables.at[v];
    const Wide guess = (Wide)preferred_value(variable) * run->propagation->direction -
                       (Wide)retreat * (role_of(variable) == STANDS_FOR_MOMENT ? NANOS_A_DAY : 1);
    if (run->variables[v].step == NO_STEP)
      status = raise_level(run, GUESS, v, guess);
  }
  return status == GOES_ON ? settle(run) : status;
}

Propagated propagate(Propagation *p, const RuleList *rules) {
  static const Propagated RESULTS[] = {[GOES_ON] = PROPAGATED_MODEL,
                                       [CONFLICT] = PROPAGATED_CONFLICT,
                                       [BAD_GUESS] = PROPAGATED_STUCK,
                                       [TIRED] = PROPAGATED_TIRED,
                                       [STUCK] = PROPAGATED_STUCK};
  Network *n = p->network;
  Terms *t = n->store->terms;
  Run run = {p, n, n->pool,
             .variables = pool_alloc(n->pool, n->variables.count * sizeof(Variable))};
  link_rules(&run, rules);
  Status status = run_from(&run, 0);
  for (int64_t tries = 1, retreat = FIRST_RETREAT; status == BAD_GUESS && tries < GUESSES;
       tries++) {
    status = run_from(&run, retreat);
    retreat *= RETREAT_GROWTH;
  }
  for (size_t v = 0; v < n->variables.count; v++) {
    if (status == GOES_ON)
      map_put(p->point, n->variables.at[v], 0,
              wide_numeral(t, run.steps.at[run.variables[v].step].level * p->direction));
    RELEASE(&run.variables[v].raisers);
    RELEASE(&run.variables[v].dependents);
  }
  pool_free(run.variables);
  RELEASE(&run.order);
  RELEASE(&run.ceilings);
  RELEASE(&run.steps);
  RELEASE(&run.causes);
  return RESULTS[status];
}
