/* Flat terms of a few variables as an array, arguments first, for passes that run many times. */
#pragma once

#include "flat/flat.h"

enum { MOST_VARIABLES = 10, MOST_ROOTS = 2 };

typedef struct {
  Wide value; /* of a literal, with 1 for true; of a variable, its index */
  Term term;
  uint32_t first_arg; /* in Circuit.args */
  uint32_t count;
} Gate;

typedef struct {
  Terms *terms;
  const Zones *zones;
  VEC(Gate) gates;
  VEC(uint32_t) args;
  Term variables[MOST_VARIABLES];
  size_t variable_count;
  uint32_t roots[MOST_ROOTS];
  size_t root_count;
} Circuit;

/* False for too many variables, or too large a numeral. circuit_release is due either way. */
bool circuit_build(Circuit *c, Terms *t, Pool *pool, const Term *roots, size_t count);
void circuit_release(Circuit *c);

static inline uint32_t gate_arg(const Circuit *c, const Gate *gate, size_t index) {
  return c->args.at[gate->first_arg + index];
}

/* MOST_VARIABLES when the circuit does not have it. */
size_t variable_number(const Circuit *c, Term variable);

/* Fills `values`, which has room for every gate, for one point. False if one does not fit. */
bool circuit_evaluate(const Circuit *c, const int64_t *point, int64_t *values);

/* The same for values short of ENDLESS, as times need. It is several times as slow. */
bool circuit_evaluate_wide(const Circuit *c, const Wide *point, Wide *values);
