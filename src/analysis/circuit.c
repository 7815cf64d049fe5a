#include "analysis/circuit.h"

#include "term/walk.h"

typedef struct {
  Circuit *circuit;
  Pool *pool;
  Map numbers; /* a term to its gate's index, plus 1 */
  bool fits;
} Builder;

static uint32_t gate_of(const Builder *b, Term term) {
  return (uint32_t)map_get_number(&b->numbers, term, 0) - 1;
}

static bool is_new(void *context, Term term) {
  const Builder *b = context;
  return b->fits && !map_get(&b->numbers, term, 0);
}

static void add_gate(void *context, Term term) {
  Builder *b = context;
  Circuit *c = b->circuit;
  Gate gate = {term->op == OP_TRUE, term, (uint32_t)c->args.count, is_leaf(term) ? 0 : term->count};
  if (is_numeral(term))
    b->fits &= read_wide(term, &gate.value);
  if (is_flat_variable(term)) {
    b->fits &= c->variable_count < MOST_VARIABLES;
    gate.value = (Wide)c->variable_count;
  }
  if (!b->fits)
    return;
  if (is_flat_variable(term))
    c->variables[c->variable_count++] = term;
  for (size_t i = 0; i < gate.count; i++)
    PUSH(b->pool, &c->args, gate_of(b, term->args[i]));
  PUSH(b->pool, &c->gates, gate);
  map_put_number(&b->numbers, term, 0, c->gates.count);
}

bool circuit_build(Circuit *c, Terms *t, Pool *pool, const Term *roots, size_t count) {
  *c = (Circuit){t, &t->zones, .root_count = count};
  Builder b = {c, pool, {.pool = pool}, true};
  for (size_t i = 0; i < count; i++) {
    walk(t, roots[i], is_new, add_gate, &b);
    c->roots[i] = gate_of(&b, roots[i]);
  }
  map_release(&b.numbers);
  return b.fits;
}

void circuit_release(Circuit *c) {
  RELEASE(&c->gates);
  RELEASE(&c->args);
}

size_t variable_number(const Circuit *c, Term variable) {
  for (size_t i = 0; i < c->variable_count; i++)
    if (c->variables[i] == variable)
      return i;
  return MOST_VARIABLES;
}

/* The remainder is never negative. */
static Wide divide(Op op, int64_t a, int64_t b) {
  if (b == -1)
    return op == OP_DIV ? -(Wide)a : 0;
  const bool is_short = a % b < 0;
  return op == OP_DIV ? a / b - (b > 0 ? is_short : -is_short)
                      : a % b + is_short * (b > 0 ? b : -(Wide)b);
}

static Wide view_at_gate(const Circuit *c, const Gate *gate, Wide zone, Wide nanos) {
  const Zone *known = nearest_zone(c->zones, (int64_t)interval_nearest(ALL_WORDS, zone));
  return view_piece(known, view_of_term(gate->term), nanos).value;
}

static Wide evaluate_gate(const Circuit *c, const Gate *gate, const int64_t *values) {
  const uint32_t *args = c->args.at + gate->first_arg;
  const int64_t a = values[args[0]];
  const int64_t b = values[args[gate->count > 1]];
  Wide sum = 0;
  switch (gate->term->op) {
  case OP_NOT: return !a;
  case OP_EQ: return a == b;
  case OP_LE: return a <= b;
  case OP_ITE: return a ? b : values[args[2]];
  case OP_MUL: return (Wide)a * b;
  case OP_DIV:
  case OP_MOD: return divide(gate->term->op, a, b);
  case OP_TABLE: return table_at(table_of(gate->term), a);
  case OP_WORD: return word_apply(word_op(gate->term), a, b);
  case OP_NEAR: return a;
  case OP_ZONE_VIEW: return view_at_gate(c, gate, a, b);
  default:
    for (size_t i = 0; i < gate->count; i++)
      sum += values[args[i]];
    return gate->term->op == OP_ADD ? sum : gate->term->op == OP_AND ? sum == gate->count : sum > 0;
  }
}

bool circuit_evaluate(const Circuit *c, const int64_t *point, int64_t *values) {
  for (size_t i = 0; i < c->gates.count; i++) {
    const Gate *gate = &c->gates.at[i];
    const Wide value = gate->count                    ? evaluate_gate(c, gate, values)
                       : is_flat_variable(gate->term) ? point[gate->value]
                                                      : gate->value;
    values[i] = (int64_t)value;
    if (values[i] != value)
      return false;
  }
  return true;
}

static Wide evaluate_wide_gate(const Circuit *c, const Gate *gate, const Wide *values) {
  const uint32_t *args = c->args.at + gate->first_arg;
  const Op op = gate->term->op;
  const Wide a = values[args[0]];
  const Wide b = values[args[gate->count > 1]];
  const Wide size = b < 0 ? -b : b;
  Wide sum = 0;
  switch (op) {
  case OP_NOT: return !a;
  case OP_EQ: return a == b;
  case OP_LE: return a <= b;
  case OP_ITE: return a ? b : values[args[2]];
  case OP_MUL: return wide_product(a, b);
  case OP_DIV: return b < 0 ? -wide_floor(a, size) : wide_floor(a, size);
  case OP_MOD: return a - size * wide_floor(a, size);
  case OP_TABLE:
    return is_finite(interval_multiply((Interval){a, a}, table_of(gate->term)->step))
               ? table_at(table_of(gate->term), a)
               : ENDLESS;
  case OP_WORD: return word_apply(word_op(gate->term), (int64_t)a, (int64_t)b);
  case OP_NEAR: return a;
  case OP_ZONE_VIEW: return view_at_gate(c, gate, a, b);
  default:
    for (size_t i = 0; i < gate->count; i++)
      sum += values[args[i]];
    return op == OP_ADD ? sum : op == OP_AND ? sum == gate->count : sum > 0;
  }
}

bool circuit_evaluate_wide(const Circuit *c, const Wide *point, Wide *values) {
  for (size_t i = 0; i < c->gates.count; i++) {
    const Gate *gate = &c->gates.at[i];
    values[i] = gate->count                    ? evaluate_wide_gate(c, gate, values)
                : is_flat_variable(gate->term) ? point[gate->value]
                                               : gate->value;
    if (!is_finite((Interval){values[i], values[i]}))
      return false;
  }
  return true;
}
