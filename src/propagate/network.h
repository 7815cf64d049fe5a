/* Flat literals as rules between variables, for propagation. */
#pragma once

#include "analysis/analysis.h"
#include "flat/variables.h"

#define NO_RULE SIZE_MAX

/* A bound says that its circuit is at most 0, and has a slope in each variable. A test is any
 * formula of one variable. */
typedef struct {
  Term literal, term; /* the second is that of the circuit */
  Circuit circuit;
  bool is_test;
  uint32_t *variables; /* the network's number for each of the circuit's */
  double *slopes;

  /* Of a bound. Its shape shows some of this, and tightened_rule the rest. */
  bool is_tightened;
  bool is_monotone;   /* it never moves against a slope */
  bool is_difference; /* its slopes are 1 and -1 */
  Wide least_excess;  /* of its value over that difference */
} Rule;

typedef struct {
  TableStore *store;
  Pool *pool;
  Support support;
  Map numbers; /* of variables and of literals, plus 1 */
  TermVec variables;
  VEC(Rule) rules;
  VEC(int64_t) gate_values;
  VEC(Wide) wide_values; /* for the rules that have times */
} Network;

void network_init(Network *n, TableStore *store, Pool *pool);

/* The rule for a literal, or NO_RULE if it is neither a bound nor a test. */
size_t network_rule(Network *n, Term literal);

/* The rule's circuit at a point, which has a value for each of its variables. False on overflow. */
bool rule_value(Network *n, const Rule *rule, const Wide *point, Wide *value);

static inline bool has_times(const Rule *rule) { return rule->term->flags & HAS_TIMES; }

/* Improves the facts of a bound by tables, which take about a millisecond each. */
const Rule *tightened_rule(Network *n, size_t index);
