/* Every live gate is compiled, though one that uses it may take it in instead. The machine drops
 * the instructions that are then not needed. */
#include "sweep/program.h"

typedef struct {
  Program *program;
  TableStore *store;
  Pool *pool;
  const Analysis *analysis;
  size_t lane_variable;
  Operand *operands; /* by gate */
} Compiler;

/* That a gate's value lies in an interval, or outside it. */
typedef struct {
  uint32_t gate;
  Interval interval;
  bool is_outside;
} Test;

static const Operand ZERO = {.reg = ZERO_REGISTER}; /* and false */

static Interval range_of_gate(const Compiler *c, uint32_t gate) {
  return c->analysis->abstractions[gate].range;
}
static const Gate *gate_at(const Compiler *c, uint32_t gate) {
  return &c->analysis->circuit->gates.at[gate];
}

static bool is_bool_gate(const Compiler *c, uint32_t gate) {
  return gate_at(c, gate)->term->sort == c->store->terms->bool_sort;
}

static uint32_t arg_of(const Compiler *c, uint32_t gate, size_t index) {
  return gate_arg(c->analysis->circuit, gate_at(c, gate), index);
}

static Operand emit(Compiler *c, Instruction in, Operand a, Operand b) {
  in.result = (uint32_t)c->program->instructions.count + 1;
  in.a = a;
  in.b = b;
  in.claim = (Range){0, -1};
  PUSH(c->pool, &c->program->instructions, in);
  return (Operand){.reg = in.result};
}

static Operand apply(Compiler *c, Operation operation, Operand a, Operand b) {
  return emit(c, (Instruction){.operation = operation}, a, b);
}

static Operand plus(Operand a, Wide amount) {
  return (Operand){a.reg, .addend = word_apply(WORD_ADD, a.addend, (int64_t)amount)};
}
static Operand negated(Operand a) { return (Operand){a.reg, .is_negated = !a.is_negated}; }

static Operand add_scaled(Compiler *c, Operand a, Operand b, int64_t factor) {
  const Wide constant = word_apply(WORD_ADD, a.addend, word_apply(WORD_MUL, b.addend, factor));
  if (b.reg == ZERO_REGISTER || !factor || (a.reg == ZERO_REGISTER && factor == 1))
    return plus((Operand){.reg = factor == 1 && a.reg == ZERO_REGISTER ? b.reg : a.reg}, constant);
  const Operation operation = factor == 1 ? DO_ADD : factor == -1 ? DO_SUBTRACT : DO_ADD_SCALED;
  return plus(emit(c, (Instruction){operation, .k = factor}, a, b), constant);
}

/* With k = ceil(2^shift / n), x * k >> shift is x div n while x times the excess of k * n is below
 * 2^shift. */
static bool find_multiplier(Wide n, Wide most, Instruction *in) {
  for (int shift = 1; shift < 32; shift++) {
    const Wide power = (Wide)1 << shift;
    const Wide k = (power + n - 1) / n;
    if (k * most > UINT32_MAX)
      return false;
    *in = (Instruction){DO_DIVIDE_SMALL, .k = (int64_t)k, .shift = shift};
    if ((k * n - power) * most < power)
      return true;
  }
  return false;
}

static Operand quotient(Compiler *c, Operand a, Interval range, Wide n) {
  const Interval quotients = interval_divide(range, n);
  const Wide most = range.hi - quotients.lo * n;
  Instruction in = {DO_HALVE, .shift = __builtin_ctzll((uint64_t)n)};
  if (is_point(quotients) || n == 1)
    return is_point(quotients) ? plus(ZERO, quotients.lo) : a;
  if (!(n & (n - 1)))
    return emit(c, in, a, ZERO);
  if (most > INT32_MAX)
    return apply(c, DO_DIVIDE, a, plus(ZERO, n));
  if (!find_multiplier(n, most, &in))
    in = (Instruction){DO_DIVIDE_REAL, .k = (int64_t)n};
  return plus(emit(c, in, plus(a, -quotients.lo * n), ZERO), quotients.lo);
}

static Operand operand_of(Compiler *c, uint32_t gate) {
  const Wide value = range_of_gate(c, gate).lo;
  if (c->analysis->is_live[gate])
    return c->operands[gate];
  return is_bool_gate(c, gate) ? (Operand){ZERO_REGISTER, .is_negated = value} : plus(ZERO, value);
}

static Operand arg_operand(Compiler *c, uint32_t gate, size_t index) {
  return operand_of(c, arg_of(c, gate, index));
}

static Operand compile_division(Compiler *c, uint32_t gate) {
  const Operand a = arg_operand(c, gate, 0);
  const Operand b = arg_operand(c, gate, 1);
  const Interval range = range_of_gate(c, arg_of(c, gate, 0));
  const bool is_quotient = gate_at(c, gate)->term->op == OP_DIV;
  if (b.reg != ZERO_REGISTER || b.addend <= 0) {
    const Operand whole = apply(c, DO_DIVIDE, a, b);
    return is_quotient ? whole : add_scaled(c, a, apply(c, DO_MULTIPLY, whole, b), -1);
  }
  if (!is_quotient && !(b.addend & (b.addend - 1)) && !is_point(interval_divide(range, b.addend)))
    return apply(c, DO_AND, a, plus(b, -1));
  const Operand whole = quotient(c, a, range, b.addend);
  return is_quotient ? whole : add_scaled(c, a, whole, -b.addend);
}

static Operand compile_table(Compiler *c, uint32_t gate) {
  enum { SHORTEST_RUN = 64 };
  const Table *table = table_of(gate_at(c, gate)->term);
  const Abstraction *arg = &c->analysis->abstractions[arg_of(c, gate, 0)];
  const Slope slope = arg->slopes[c->lane_variable];
  const Operand a = arg_operand(c, gate, 0);
  table_values(c->store, table);
  if (slope.repeats && slope.period == 1 && slope.growth == 1 && table->period >= SHORTEST_RUN)
    return emit(c, (Instruction){DO_RUN, .table = table}, a, ZERO);
  const Operand periods = quotient(c, a, arg->range, table->period);
  const Operand place = add_scaled(c, a, periods, -table->period);
  return add_scaled(c, emit(c, (Instruction){DO_GATHER, .table = table}, place, ZERO), periods,
                    table->growth);
}

static bool is_scaled(const Compiler *c, uint32_t gate) {
  return gate_at(c, gate)->term->op == OP_MUL && is_point(range_of_gate(c, arg_of(c, gate, 0)));
}

/* The summands without a factor go first, so that no instruction only scales. */
static Operand compile_sum(Compiler *c, uint32_t gate) {
  Operand sum = ZERO;
  for (int scaled = 0; scaled < 2; scaled++)
    for (size_t i = 0; i < gate_at(c, gate)->count; i++) {
      const uint32_t summand = arg_of(c, gate, i);
      if (scaled != (c->analysis->is_live[summand] && is_scaled(c, summand)))
        continue;
      sum = scaled
                ? add_scaled(c, sum, arg_operand(c, summand, 1), arg_operand(c, summand, 0).addend)
                : add_scaled(c, sum, operand_of(c, summand), 1);
    }
  return sum;
}

static Operand compile_product(Compiler *c, uint32_t gate) {
  const Operand a = arg_operand(c, gate, 0);
  const Operand b = arg_operand(c, gate, 1);
  if (a.reg == ZERO_REGISTER || b.reg == ZERO_REGISTER)
    return a.reg == ZERO_REGISTER ? add_scaled(c, ZERO, b, a.addend)
                                  : add_scaled(c, ZERO, a, b.addend);
  return apply(c, DO_MULTIPLY, a, b);
}

static Operand compile_word(Compiler *c, uint32_t gate) {
  static const Operation operations[WORD_OPS] = {
      [WORD_AND] = DO_AND,          [WORD_OR] = DO_OR,
      [WORD_XOR] = DO_XOR,          [WORD_SHL] = DO_SHIFT_LEFT,
      [WORD_LSHR] = DO_SHIFT_RIGHT, [WORD_UDIV] = DO_DIVIDE_WORDS};
  const WordOp op = word_op(gate_at(c, gate)->term);
  const Interval range = range_of_gate(c, arg_of(c, gate, 0));
  if (op == WORD_ADD || op == WORD_MUL)
    return op == WORD_ADD ? compile_sum(c, gate) : compile_product(c, gate);
  const Operand a = arg_operand(c, gate, 0);
  const Operand b = arg_operand(c, gate, 1);
  if (keeps_word(op, range, range_of_gate(c, arg_of(c, gate, 1))))
    return a;
  if (op == WORD_WRAP) {
    const Wide half = -signed_words(b.addend).lo;
    return plus(apply(c, DO_AND, plus(a, half), plus(ZERO, 2 * half - 1)), -half);
  }
  if (op == WORD_UDIV && range.lo >= 0 && b.reg == ZERO_REGISTER && b.addend > 0)
    return quotient(c, a, range, b.addend);
  c->program->is_wide |= op >= WORD_SHL;
  return apply(c, operations[op], a, b);
}

/* Whether the gate is a bound, or two bounds, on one other gate. */
static bool read_test(const Compiler *c, uint32_t gate, size_t depth, Test *test) {
  const Gate *g = gate_at(c, gate);
  if (!c->analysis->is_live[gate] || !depth)
    return false;
  if (g->term->op == OP_LE && is_point(range_of_gate(c, arg_of(c, gate, 1)))) {
    const uint32_t tested = arg_of(c, gate, 0);
    *test = (Test){
        tested, {range_of_gate(c, tested).lo, range_of_gate(c, arg_of(c, gate, 1)).lo}, false};
    return true;
  }
  if (g->term->op == OP_NOT && read_test(c, arg_of(c, gate, 0), depth - 1, test)) {
    const Interval range = range_of_gate(c, test->gate);
    if (test->interval.lo == range.lo && !test->is_outside && test->interval.hi < range.hi)
      test->interval = (Interval){test->interval.hi + 1, range.hi};
    else
      test->is_outside = !test->is_outside;
    return true;
  }
  Test other;
  if (g->term->op != OP_AND || g->count != 2 ||
      !read_test(c, arg_of(c, gate, 0), depth - 1, test) ||
      !read_test(c, arg_of(c, gate, 1), depth - 1, &other) || test->gate != other.gate ||
      test->is_outside || other.is_outside)
    return false;
  test->interval = interval_meet(test->interval, other.interval);
  return test->interval.lo <= test->interval.hi;
}

enum { DEEPEST_TEST = 4 };

/* The test, or its negation if it is denied, and the other operand. */
static Operand test_and(Compiler *c, Test test, bool is_denied, Operand other) {
  const Operand moved = plus(operand_of(c, test.gate), -test.interval.lo);
  const bool is_outside = test.is_outside != is_denied;
  const int64_t most = (int64_t)(test.interval.hi - test.interval.lo);
  if (other.reg != ZERO_REGISTER)
    return emit(c, (Instruction){is_outside ? DO_OUTSIDE_AND : DO_WITHIN_AND, .k = most}, moved,
                other);
  const Operand inside = emit(c, (Instruction){DO_WITHIN, .k = most}, moved, ZERO);
  return is_outside ? negated(inside) : inside;
}

/* A disjunction is the negated conjunction of the negations. Tests come last, since each joins the
 * conjunction in the instruction that makes it. */
static Operand compile_junction(Compiler *c, uint32_t gate) {
  const bool is_denied = gate_at(c, gate)->term->op == OP_OR;
  Operand all = negated(ZERO);
  for (int are_tests = 0; are_tests < 2; are_tests++)
    for (size_t i = 0; i < gate_at(c, gate)->count; i++) {
      const uint32_t arg = arg_of(c, gate, i);
      Test test;
      if (!c->analysis->is_live[arg] || read_test(c, arg, DEEPEST_TEST, &test) != are_tests)
        continue;
      if (are_tests) {
        all = test_and(c, test, is_denied, all);
        continue;
      }
      const Operand next = is_denied ? negated(operand_of(c, arg)) : operand_of(c, arg);
      all = all.reg == ZERO_REGISTER ? next : apply(c, DO_BOTH, all, next);
    }
  return is_denied ? negated(all) : all;
}

/* An Int operand with the bits of the truth. */
static Operand as_bits(Compiler *c, Operand truth) {
  if (truth.reg == ZERO_REGISTER)
    return plus(ZERO, truth.is_negated ? -1 : 0);
  return truth.is_negated ? apply(c, DO_BOTH, truth, truth) : truth;
}

static Operand compile_choice(Compiler *c, uint32_t gate) {
  const Operand test = arg_operand(c, gate, 0);
  if (test.reg == ZERO_REGISTER)
    return arg_operand(c, gate, test.is_negated ? 1 : 2);
  Operand branches[2];
  for (size_t i = 0; i < 2; i++) {
    branches[i] = arg_operand(c, gate, 1 + i);
    if (is_bool_gate(c, gate))
      branches[i] = as_bits(c, branches[i]);
  }
  return emit(c, (Instruction){DO_SELECT, .c = test.reg}, branches[test.is_negated],
              branches[!test.is_negated]);
}

static Operand compile_pair(Compiler *c, uint32_t gate) {
  const Operand a = arg_operand(c, gate, 0);
  const Operand b = arg_operand(c, gate, 1);
  if (gate_at(c, gate)->term->op == OP_LE)
    return apply(c, DO_AT_MOST, a, b);
  const Operand differ = apply(c, DO_XOR, (Operand){.reg = a.reg}, (Operand){.reg = b.reg});
  return (Operand){differ.reg, .is_negated = a.is_negated == b.is_negated};
}

static Operand compile_gate(Compiler *c, uint32_t gate) {
  const Gate *g = gate_at(c, gate);
  Test test;
  if (read_test(c, gate, DEEPEST_TEST, &test))
    return test_and(c, test, false, negated(ZERO));
  switch (g->term->op) {
  case OP_HELPER:
    return emit(
        c, (Instruction){g->value == c->lane_variable ? DO_COUNT : DO_FILL, .k = (int64_t)g->value},
        ZERO, ZERO);
  case OP_ADD: return compile_sum(c, gate);
  case OP_MUL: return compile_product(c, gate);
  case OP_DIV:
  case OP_MOD: return compile_division(c, gate);
  case OP_TABLE: return compile_table(c, gate);
  case OP_WORD: return compile_word(c, gate);
  case OP_NEAR: return arg_operand(c, gate, 0);
  case OP_ITE: return compile_choice(c, gate);
  case OP_NOT: return negated(arg_operand(c, gate, 0));
  case OP_AND:
  case OP_OR: return compile_junction(c, gate);
  default: return compile_pair(c, gate);
  }
}

static bool fits_lanes(const Compiler *c, uint32_t gate, Interval lanes) {
  const Gate *g = gate_at(c, gate);
  const Interval first = range_of_gate(c, g->count ? arg_of(c, gate, 0) : gate);
  bool fits = lies_within(range_of_gate(c, gate), lanes);
  for (size_t i = 0;
       i < g->count && !(g->term->op == OP_ITE && is_point(first)) && g->term->op != OP_NEAR; i++)
    fits &= lies_within(range_of_gate(c, arg_of(c, gate, i)), lanes);
  return fits;
}

/* Gates may share a register. A later one's range follows from an earlier one's, or is narrower. */
static void note_claim(const Compiler *c, uint32_t gate) {
  const Operand operand = c->operands[gate];
  const Interval range = range_of_gate(c, gate);
  if (operand.reg == ZERO_REGISTER || is_bool_gate(c, gate))
    return;
  Instruction *in = &c->program->instructions.at[operand.reg - 1];
  in->claim = (Range){(int64_t)range.lo, (int64_t)range.hi};
  in->claim_addend = operand.addend;
}

bool program_compile(Program *p, TableStore *store, Pool *pool, const Analysis *s,
                     size_t lane_variable) {
  const Circuit *circuit = s->circuit;
  const Interval narrow = {INT32_MIN, INT32_MAX};
  *p = (Program){0};
  Compiler c = {p, store,         pool,
                s, lane_variable, pool_alloc(pool, circuit->gates.count * sizeof(Operand))};
  bool fits = true;
  for (uint32_t gate = 0; gate < circuit->gates.count; gate++) {
    if (!s->is_live[gate])
      continue;
    p->is_wide |= !fits_lanes(&c, gate, narrow);
    fits = fits_lanes(&c, gate, ALL_WORDS) && gate_at(&c, gate)->term->op != OP_ZONE_VIEW;
    if (!fits)
      break;
    c.operands[gate] = compile_gate(&c, gate);
    note_claim(&c, gate);
  }
  for (size_t i = 0; i < circuit->root_count && fits; i++) {
    p->is_wide |= !lies_within(root_abstraction(s, i)->range, narrow);
    fits = lies_within(root_abstraction(s, i)->range, ALL_WORDS);
    p->roots[i] = operand_of(&c, circuit->roots[i]);
  }
  pool_free(c.operands);
  return fits;
}
