#include "propagate/network.h"

#include "sweep/tabulate.h"

void network_init(Network *n, TableStore *store, Pool *pool) {
  *n = (Network){store, pool, {store->terms, {.pool = pool}}, .numbers.pool = pool};
}

static uint32_t number_variable(Network *n, Term variable) {
  if (!map_get(&n->numbers, variable, 0)) {
    PUSH(n->pool, &n->variables, variable);
    map_put_number(&n->numbers, variable, 0, n->variables.count);
  }
  return (uint32_t)map_get_number(&n->numbers, variable, 0) - 1;
}

/* False unless the term has a slope in each of its variables, and keeps near that line. */
static bool find_slopes(Network *n, Rule *rule) {
  const Circuit *c = &rule->circuit;
  Box everywhere;
  for (size_t v = 0; v < c->variable_count; v++)
    everywhere.at[v] = ALL_INTEGERS;
  Analysis analysis;
  analysis_init(&analysis, c, n->pool);
  analyse_box(&analysis, &everywhere);
  const Abstraction *abstraction = root_abstraction(&analysis, 0);
  bool has_slopes = c->variable_count && !isinf(abstraction->error.hi - abstraction->error.lo);
  rule->slopes = pool_alloc(n->pool, c->variable_count * sizeof *rule->slopes);
  rule->is_difference = c->variable_count == 2 &&
                        (abstraction->slopes[0].growth < 0) != (abstraction->slopes[1].growth < 0);
  for (size_t v = 0; v < c->variable_count; v++) {
    const Slope slope = abstraction->slopes[v];
    rule->slopes[v] = ratio_of(slope);
    has_slopes &= slope.growth != 0;
    rule->is_difference &= slope.growth == slope.period || slope.growth == -slope.period;
  }
  rule->least_excess = integers_in(abstraction->error).lo;
  analysis_release(&analysis);
  return has_slopes;
}

/* Whether sums, multiples, quotients and OP_NEAR alone lead to the variables, each with the sign of
 * its slope.
 */
static bool has_monotone_shape(Network *n, const Rule *rule) {
  enum { RISES = 1, FALLS = 2 };
  const Circuit *c = &rule->circuit;
  uint8_t *signs = pool_alloc(n->pool, c->gates.count);
  bool is_monotone = true;
  signs[c->roots[0]] = RISES;
  for (size_t g = c->gates.count; g-- > 0 && is_monotone;) {
    const Gate *gate = &c->gates.at[g];
    Term term = gate->term;
    if (!signs[g] || is_numeral(term))
      continue;
    if (is_flat_variable(term))
      is_monotone = signs[g] == (rule->slopes[gate->value] > 0 ? RISES : FALLS);
    else if (term->op == OP_NEAR && !is_numeral(term->args[1]))
      signs[gate_arg(c, gate, 1)] |= signs[g];
    else if (term->op == OP_DIV && is_numeral(term->args[1]))
      signs[gate_arg(c, gate, 0)] |= signs[g];
    else if (term->op == OP_MUL && is_numeral(term->args[0]) && signs[g] != (RISES | FALLS))
      signs[gate_arg(c, gate, 1)] |= signs[g] ^ (term->args[0]->range.hi < 0 ? RISES | FALLS : 0);
    else
      is_monotone = term->op == OP_ADD;
    for (size_t i = 0; i < gate->count && term->op == OP_ADD; i++)
      signs[gate_arg(c, gate, i)] |= signs[g];
  }
  pool_free(signs);
  return is_monotone;
}

static bool make_rule(Network *n, Term literal, Rule *rule) {
  Terms *t = n->store->terms;
  Term atom = literal->op == OP_NOT ? literal->args[0] : literal;
  if (atom->op == OP_LE) {
    Term excess = t_sub(t, atom->args[0], atom->args[1]);
    *rule =
        (Rule){literal, .term = atom == literal ? excess : t_plus(t, t_times(t, -1, excess), 1)};
    if (circuit_build(&rule->circuit, t, n->pool, &rule->term, 1) && find_slopes(n, rule)) {
      rule->is_monotone = has_monotone_shape(n, rule);
      return true;
    }
    circuit_release(&rule->circuit);
  }
  *rule = (Rule){literal, literal, .is_test = true};
  return sole_variable(&n->support, literal) &&
         circuit_build(&rule->circuit, t, n->pool, &literal, 1);
}

size_t network_rule(Network *n, Term literal) {
  const size_t known = map_get_number(&n->numbers, literal, 0);
  if (known)
    return known == NO_RULE ? known : known - 1;
  Rule rule;
  if (!make_rule(n, literal, &rule)) {
    map_put_number(&n->numbers, literal, 0, NO_RULE);
    return NO_RULE;
  }
  rule.variables = pool_alloc(n->pool, rule.circuit.variable_count * sizeof *rule.variables);
  for (size_t v = 0; v < rule.circuit.variable_count; v++)
    rule.variables[v] = number_variable(n, rule.circuit.variables[v]);
  RESERVE(n->pool, &n->gate_values, rule.circuit.gates.count);
  PUSH(n->pool, &n->rules, rule);
  map_put_number(&n->numbers, literal, 0, n->rules.count);
  return n->rules.count - 1;
}

bool rule_value(Network *n, const Rule *rule, const Wide *point, Wide *value) {
  const Circuit *c = &rule->circuit;
  if (has_times(rule)) {
    RESERVE(n->pool, &n->wide_values, c->gates.count);
    const bool fits = circuit_evaluate_wide(c, point, n->wide_values.at);
    *value = fits ? n->wide_values.at[c->roots[0]] : 0;
    return fits;
  }
  int64_t narrow[MOST_VARIABLES];
  bool fits = true;
  for (size_t v = 0; v < c->variable_count; v++)
    fits &= (narrow[v] = (int64_t)point[v]) == point[v];
  fits = fits && circuit_evaluate(c, narrow, n->gate_values.at);
  *value = fits ? n->gate_values.at[c->roots[0]] : 0;
  return fits;
}

/* A bound is monotone if it is a sum of functions of one variable whose tables never step against
 * their slope. Returns the least that the summand exceeds its line by. */
static Wide measure_summand(Network *n, Term summand, bool *is_monotone) {
  Wide constant = 0;
  int64_t coefficient = 0;
  if ((is_numeral(summand) && read_wide(summand, &constant)) ||
      is_flat_variable(split_coefficient(summand, &coefficient)))
    return constant;
  Term variable = sole_variable(&n->support, summand);
  const Table *table = variable ? tabulate(n->store, summand, variable) : NULL;
  *is_monotone &= table && (table->growth > 0 ? table->step.lo >= 0 : table->step.hi <= 0);
  return table ? wide_floor(table->drift.lo, table->period) : -ENDLESS;
}

const Rule *tightened_rule(Network *n, size_t index) {
  Rule *rule = &n->rules.at[index];
  if (rule->is_tightened || rule->is_test)
    return rule;
  TermVec summands = {0};
  Wide least = 0;
  group_by_variable(&n->support, rule->term, &summands);
  bool is_monotone = true;
  for (size_t i = 0; i < summands.count; i++)
    least += measure_summand(n, summands.at[i], &is_monotone);
  rule->is_monotone |= is_monotone;
  rule->least_excess = wide_max(rule->least_excess, least);
  rule->is_tightened = true;
  RELEASE(&summands);
  return rule;
}
