#include "runs/trace.h"

#include <stdlib.h>

enum { DEEPEST_CIRCUIT = 200 };

typedef enum { IS_FALSE, IS_TRUE, IS_OPEN } Verdict;

typedef struct Node {
  Linear linear;
  uint32_t computed, glanced, explained; /* stamps */
  uint32_t count;
  const uint32_t *args;
  Op op;
  Verdict glance;
  uint32_t reason; /* the argument that settles a junction; else `count` */
  Wide slack;      /* of a comparison that its envelope settles */

  /* Of a division, a table or a zone, for the divisor or the zone that it last had. */
  Piece piece;
  Wide chosen;
  Gradient given, rest; /* of the argument; and of its place within the period */

  size_t depth, inmost_axis;
  double pieces; /* a guess at how often its value changes its course in a cycle */
} Node;

/* It leaves room for the ends of a piece around the value, which must not be taken for endless. */
static Wide checked(Tracer *x, Wide value) {
  x->gradients.has_overflowed |= value <= -ENDLESS / 4 || value >= ENDLESS / 4;
  return interval_nearest(ALL_INTEGERS, value);
}

static Verdict glance_at(Tracer *x, uint32_t gate);

static Verdict glance_at_comparison(Tracer *x, Node *n, const Envelope *e) {
  Wide plane = 0;
  if (!is_finite(e->error))
    return IS_OPEN;
  for (size_t v = 0; v < x->circuit->variable_count; v++) {
    const Wide share = e->coefficients[v] ? quick_product(e->coefficients[v], x->point[v]) : 0;
    if (share <= -ENDLESS || share >= ENDLESS)
      return IS_OPEN;
    plane += share;
  }
  const bool holds = plane + e->error.hi < e->scale;
  n->slack = holds ? e->scale - 1 - plane - e->error.hi : plane + e->error.lo - 1;
  return holds ? IS_TRUE : n->slack >= 0 ? IS_FALSE : IS_OPEN;
}

static Verdict glance_at_junction(Tracer *x, Node *n) {
  const Verdict decisive = n->op == OP_OR ? IS_TRUE : IS_FALSE;
  bool is_open = false;
  for (n->reason = 0; n->reason < n->count; n->reason++) {
    const Verdict part = glance_at(x, n->args[n->reason]);
    if (part == decisive)
      return part;
    is_open |= part == IS_OPEN;
  }
  return is_open ? IS_OPEN : (Verdict)!decisive;
}

/* What the envelopes alone say of a formula. That holds over long stretches, so it comes first. */
static Verdict glance_at(Tracer *x, uint32_t gate) {
  Node *n = &x->nodes[gate];
  if (n->glanced == x->stamp)
    return n->glance;
  n->glanced = x->stamp;
  x->work++;
  if (n->op == OP_NOT) {
    const Verdict denied = glance_at(x, n->args[0]);
    return n->glance = denied == IS_OPEN ? denied : (Verdict)!denied;
  }
  return n->glance = n->op == OP_LE ? glance_at_comparison(x, n, &x->envelopes[gate])
                     : n->op == OP_AND || n->op == OP_OR ? glance_at_junction(x, n)
                                                         : IS_OPEN;
}

static Wide junction_value(Tracer *x, Node *n) {
  const Wide decisive = n->op == OP_OR;
  for (n->reason = 0; n->reason < n->count; n->reason++)
    if (trace_value(x, n->args[n->reason]).value == decisive)
      return decisive;
  return !decisive;
}

static Linear sum_value(Tracer *x, const Node *n) {
  Linear sum = {0, FLAT};
  for (size_t i = 0; i < n->count; i++) {
    const Linear part = trace_value(x, n->args[i]);
    sum = (Linear){checked(x, sum.value + part.value),
                   gradient_sum(&x->gradients, sum.gradient, 1, part.gradient)};
  }
  return sum;
}

/* The factor that is held still is the one that moves with the outer digits only. */
static size_t held_factor(const Tracer *x, const Node *n) {
  return form_of(&x->gradients, x->nodes[n->args[1]].linear.gradient)->digits <
         form_of(&x->gradients, x->nodes[n->args[0]].linear.gradient)->digits;
}

static Linear product_value(Tracer *x, const Node *n) {
  const Linear factors[] = {trace_value(x, n->args[0]), trace_value(x, n->args[1])};
  const size_t held = held_factor(x, n);
  return (Linear){checked(x, quick_product(factors[0].value, factors[1].value)),
                  gradient_sum(&x->gradients, FLAT, factors[held].value, factors[!held].gradient)};
}

static Piece new_piece(const Tracer *x, uint32_t gate, Wide chosen, Wide argument) {
  Term term = x->circuit->gates.at[gate].term;
  if (term->op == OP_TABLE)
    return piece_of_table(x->store, table_of(term), argument);
  if (term->op != OP_ZONE_VIEW)
    return piece_of_division(term->op, chosen ? chosen : 1, argument);
  const Zone *zone = nearest_zone(x->circuit->zones, (int64_t)interval_nearest(ALL_WORDS, chosen));
  return piece_of_view(zone, view_of_term(term), argument);
}

static size_t argument_place(const Node *n) { return n->op == OP_ZONE_VIEW; }

static Linear staircase_value(Tracer *x, uint32_t gate) {
  Node *n = &x->nodes[gate];
  const Linear argument = trace_value(x, n->args[argument_place(n)]);
  const Wide chosen = n->count > 1 ? trace_value(x, n->args[!argument_place(n)]).value : 0;
  const bool is_new = chosen != n->chosen || argument.value < n->piece.arguments.lo ||
                      argument.value > n->piece.arguments.hi;
  if (is_new)
    n->piece = new_piece(x, gate, n->chosen = chosen, argument.value);
  const Piece *piece = &n->piece;
  Gradient gradient = n->linear.gradient;
  if (is_new || argument.gradient != n->given) {
    const Split split = piece->period
                            ? gradient_split(&x->gradients, argument.gradient, piece->period)
                            : (Split){FLAT, argument.gradient};
    gradient =
        gradient_sum(&x->gradients, piece->step ? split.rest : FLAT, piece->growth, split.whole);
    n->given = argument.gradient;
    n->rest = split.rest;
  }
  return (Linear){checked(x, piece->value + (piece->step ? argument.value - piece->start : 0)),
                  gradient};
}

static Wide pair_value(Tracer *x, uint32_t gate) {
  const Node *n = &x->nodes[gate];
  const Wide a = trace_value(x, n->args[0]).value;
  const Wide b = trace_value(x, n->args[1]).value;
  return n->op == OP_LE ? a <= b
         : n->op == OP_EQ
             ? a == b
             : word_apply(word_op(x->circuit->gates.at[gate].term), (int64_t)a, (int64_t)b);
}

static Linear compute(Tracer *x, uint32_t gate) {
  Node *n = &x->nodes[gate];
  const bool may_be_settled = n->op == OP_LE || n->op == OP_AND || n->op == OP_OR;
  if (may_be_settled && glance_at(x, gate) != IS_OPEN)
    return (Linear){n->glance, FLAT};
  switch (n->op) {
  case OP_NOT: return (Linear){!trace_value(x, n->args[0]).value, FLAT};
  case OP_AND:
  case OP_OR: return (Linear){junction_value(x, n), FLAT};
  case OP_ITE: return trace_value(x, n->args[trace_value(x, n->args[0]).value ? 1 : 2]);
  case OP_NEAR: return trace_value(x, n->args[0]);
  case OP_ADD: return sum_value(x, n);
  case OP_MUL: return product_value(x, n);
  case OP_DIV:
  case OP_MOD:
  case OP_TABLE:
  case OP_ZONE_VIEW: return staircase_value(x, gate);
  default: return (Linear){pair_value(x, gate), FLAT};
  }
}

Linear trace_value(Tracer *x, uint32_t gate) {
  Node *n = &x->nodes[gate];
  if (n->computed == x->stamp || (!n->count && n->op != OP_HELPER))
    return n->linear;
  n->computed = x->stamp;
  x->work++;
  const Wide variable = x->circuit->gates.at[gate].value;
  return n->linear = n->count ? compute(x, gate) : (Linear){x->point[variable], x->moves[variable]};
}

/* That the value, which moves by the gradient, stays in the interval. */
static void keep_within(Tracer *x, Region *region, Linear value, Interval interval) {
  if (interval.lo > -ENDLESS)
    add_side(x->pool, region, value.gradient, value.value - interval.lo);
  if (interval.hi < ENDLESS)
    add_side(x->pool, region, gradient_sum(&x->gradients, FLAT, -1, value.gradient),
             interval.hi - value.value);
}

void trace_variable(Tracer *x, size_t variable, Interval values, Region *region) {
  x->used |= 1U << variable;
  keep_within(x, region, (Linear){x->point[variable], x->moves[variable]}, values);
}

static void hold_still(Tracer *x, uint32_t gate, Region *region) {
  const Linear value = x->nodes[gate].linear;
  trace_region(x, gate, region);
  keep_within(x, region, value, (Interval){value.value, value.value});
}

static void explain_by_envelope(Tracer *x, uint32_t gate, Region *region) {
  const Node *n = &x->nodes[gate];
  Gradient gradient = FLAT;
  for (size_t v = 0; v < x->circuit->variable_count; v++) {
    const Wide coefficient = x->envelopes[gate].coefficients[v];
    x->used |= (unsigned)(coefficient != 0) << v;
    gradient = gradient_sum(&x->gradients, gradient,
                            n->glance == IS_TRUE ? -coefficient : coefficient, x->moves[v]);
  }
  add_side(x->pool, region, gradient, n->slack);
}

static void explain_comparison(Tracer *x, const Node *n, Region *region) {
  const bool holds = n->linear.value;
  const Linear low = x->nodes[n->args[!holds]].linear;
  const Linear high = x->nodes[n->args[holds]].linear;
  trace_region(x, n->args[0], region);
  trace_region(x, n->args[1], region);
  add_side(x->pool, region, gradient_sum(&x->gradients, high.gradient, -1, low.gradient),
           high.value - low.value - !holds);
}

static void explain_staircase(Tracer *x, const Node *n, Region *region) {
  const Linear argument = x->nodes[n->args[argument_place(n)]].linear;
  const Node *chosen = n->count > 1 ? &x->nodes[n->args[!argument_place(n)]] : NULL;
  const bool is_plain_zone =
      chosen && n->op == OP_ZONE_VIEW && chosen->op == OP_HELPER && chosen->linear.gradient == FLAT;
  if (chosen && !is_plain_zone)
    hold_still(x, n->args[!argument_place(n)], region);
  trace_region(x, n->args[argument_place(n)], region);
  keep_within(x, region, (Linear){argument.value, n->rest}, n->piece.arguments);
  keep_within(x, region, argument, (Interval){n->piece.repeats_from, ENDLESS});
}

static void explain_arguments(Tracer *x, const Node *n, Region *region) {
  const bool has_reason = (n->op == OP_AND || n->op == OP_OR) && n->reason < n->count;
  const size_t first = has_reason ? n->reason : 0;
  const size_t end = has_reason || n->op == OP_NEAR || n->op == OP_ITE ? first + 1 : n->count;
  for (size_t i = first; i < end; i++)
    if (n->op == OP_WORD || (n->op == OP_MUL && i == held_factor(x, n)))
      hold_still(x, n->args[i], region);
    else
      trace_region(x, n->args[i], region);
  if (n->op == OP_ITE)
    trace_region(x, n->args[x->nodes[n->args[0]].linear.value ? 1 : 2], region);
}

/* A gate that a glance has settled may not have been computed, and nor may its parts. */
void trace_region(Tracer *x, uint32_t gate, Region *region) {
  Node *n = &x->nodes[gate];
  if (n->explained == x->stamp)
    return;
  n->explained = x->stamp;
  switch (n->op) {
  case OP_HELPER: x->used |= 1U << x->circuit->gates.at[gate].value; break;
  case OP_LE:
    if (n->glance == IS_OPEN)
      explain_comparison(x, n, region);
    else
      explain_by_envelope(x, gate, region);
    break;
  case OP_DIV:
  case OP_MOD:
  case OP_TABLE:
  case OP_ZONE_VIEW: explain_staircase(x, n, region); break;
  default: explain_arguments(x, n, region);
  }
}

void trace_anew(Tracer *x) {
  if (++x->stamp)
    return;
  for (size_t g = 0; g < x->circuit->gates.count; g++)
    x->nodes[g].computed = x->nodes[g].glanced = x->nodes[g].explained = 0;
  x->stamp = 1;
}

static double own_pieces(Op op) {
  enum { MONTHS = 4800, CHANGES = 1000, PARTS_OF_A_DAY = 3 };
  return op == OP_TABLE                 ? MONTHS
         : op == OP_ZONE_VIEW           ? CHANGES
         : op == OP_DIV || op == OP_MOD ? PARTS_OF_A_DAY
                                        : 0;
}

/* A part that settles a junction over long stretches, or for all values of the inner variables, is
 * tried first. Insertion keeps the order of equals. */
static void order_parts(const Tracer *x, uint32_t *args, size_t count) {
  enum { MOST_SORTED = 256 };
  for (size_t i = 1; i < count && count <= MOST_SORTED; i++)
    for (size_t j = i; j > 0; j--) {
      const Node *a = &x->nodes[args[j - 1]];
      const Node *b = &x->nodes[args[j]];
      if (a->inmost_axis != b->inmost_axis ? a->inmost_axis < b->inmost_axis
                                           : a->pieces <= b->pieces)
        break;
      const uint32_t moved = args[j];
      args[j] = args[j - 1];
      args[j - 1] = moved;
    }
}

static void node_init(Tracer *x, uint32_t index, const Grid *grid) {
  const Gate *gate = &x->circuit->gates.at[index];
  Node *n = &x->nodes[index];
  uint32_t *args = x->args + gate->first_arg;
  *n =
      (Node){{gate->value, FLAT},  .count = gate->count,      .args = args,
             .op = gate->term->op, .piece.arguments = {1, 0}, .pieces = own_pieces(gate->term->op)};
  for (size_t axis = 0; axis < grid->axis_count && n->op == OP_HELPER; axis++)
    n->inmost_axis = grid->axes[axis].variable == gate->value ? axis + 1 : n->inmost_axis;
  for (size_t i = 0; i < n->count; i++) {
    const Node *part = &x->nodes[args[i] = gate_arg(x->circuit, gate, i)];
    n->depth = part->depth < n->depth ? n->depth : part->depth + 1;
    n->inmost_axis = part->inmost_axis < n->inmost_axis ? n->inmost_axis : part->inmost_axis;
    n->pieces += part->pieces;
  }
  if (n->op == OP_AND || n->op == OP_OR)
    order_parts(x, args, n->count);
}

bool tracer_init(Tracer *x, const Circuit *c, const Envelope *envelopes, const Grid *grid,
                 TableStore *store) {
  x->circuit = c;
  x->envelopes = envelopes;
  x->store = store;
  x->pool = &store->terms->env->scratch;
  gradients_init(&x->gradients, x->pool);
  x->nodes = pool_resize(x->pool, NULL, c->gates.count * sizeof(Node));
  x->args = pool_resize(x->pool, NULL, (c->args.count + 1) * sizeof *x->args);
  for (uint32_t g = 0; g < c->gates.count; g++) {
    node_init(x, g, grid);
    if (x->nodes[g].depth > DEEPEST_CIRCUIT)
      return false;
  }
  return true;
}

void tracer_release(Tracer *x) {
  pool_free(x->nodes);
  pool_free(x->args);
  RELEASE(&x->gradients.forms);
}
