#include "runs/grid.h"

#include "term/times.h"

enum { LEAST_BASE = 3, MOST_PERIODS = 32, MOST_OWN_DIGITS = 7 };

static const Wide LARGEST_WEIGHT = (Wide)1 << 76;

typedef struct {
  Grid *grid;
  const Circuit *circuit;
  const Envelope *envelopes;
  bool *is_traced; /* by gate: some comparison that its envelope may leave open has it */
} Planner;

/* How the envelope moves with that axis, while the later ones keep to their anchors. */
static Wide slope_along(const Planner *p, const Envelope *e, size_t axis) {
  const Axis *axes = p->grid->axes;
  Wide slope = e->coefficients[axes[axis].variable];
  for (size_t later = axis + 1; later < p->grid->axis_count; later++)
    if (axes[later].anchor == axis)
      slope += wide_product(axes[later].ratio, slope_along(p, e, later));
  return interval_nearest(ALL_INTEGERS, slope);
}

/* Ties the axis to an earlier one, if the comparison is between just those two. Around the place
 * where its sides cross, the two then move together. */
static void try_anchor(const Planner *p, size_t axis, const Envelope *e) {
  Axis *axes = p->grid->axes;
  const Wide own = e->coefficients[axes[axis].variable];
  size_t others = 0;
  size_t anchor = NO_ANCHOR;
  for (size_t other = 0; other < p->grid->axis_count; other++)
    if (other != axis && e->coefficients[axes[other].variable]) {
      others++;
      anchor = other;
    }
  if (!own || others != 1 || anchor > axis || e->coefficients[axes[anchor].variable] % own)
    return;
  axes[axis].anchor = anchor;
  axes[axis].ratio = -e->coefficients[axes[anchor].variable] / own;
  axes[axis].origin = is_finite(e->error) ? -(e->error.lo + e->error.hi) / 2 / own : 0;
}

/* The distance from the axis's anchor, by the conjuncts that say something of that alone. */
static Interval known_distances(const Planner *p, size_t axis) {
  Interval distances = ALL_INTEGERS;
  for (size_t i = 0; i < count_conjuncts(p->circuit); i++) {
    const HalfSpace half = half_space_of(p->circuit, p->envelopes, i);
    bool is_own = half.envelope;
    for (size_t other = 0; other < p->grid->axis_count && is_own; other++)
      is_own = !slope_along(p, half.envelope, other) == (other != axis);
    if (is_own)
      distances = interval_meet(
          distances, values_up_to(half.sign * slope_along(p, half.envelope, axis), half.most));
  }
  return distances;
}

/* After which the gate's argument repeats it; 0 if there is no such length. */
static Wide period_of_gate(const Circuit *c, const Gate *gate) {
  Term term = gate->term;
  if (term->op == OP_DIV || term->op == OP_MOD)
    return is_numeral(term->args[1]) ? wide_max(c->gates.at[gate_arg(c, gate, 1)].value, 0) : 0;
  if (term->op == OP_ZONE_VIEW)
    return !is_numeral(term->args[0]) || nearest_zone(c->zones, term->args[0]->range.lo)->rule
               ? (Wide)RULE_CYCLE * NANOS_A_SECOND
               : 0;
  return term->op == OP_TABLE ? table_of(term)->period : 0;
}

typedef struct {
  Wide at[MOST_PERIODS]; /* from the shortest on */
  size_t count;
} Periods;

static void add_period(Periods *periods, Wide period) {
  size_t place = 0;
  while (place < periods->count && periods->at[place] < period)
    place++;
  if (periods->count == MOST_PERIODS || (place < periods->count && periods->at[place] == period))
    return;
  memmove(periods->at + place + 1, periods->at + place, (periods->count++ - place) * sizeof(Wide));
  periods->at[place] = period;
}

/* The lengths of the axis after which some gate repeats. The end of an inner axis's run moves by
 * whole digits only, so the steps of those axes count too, and the periods of the anchored ones. */
static Periods find_periods(const Planner *p, size_t axis) {
  const Circuit *c = p->circuit;
  Periods periods = {.count = 0};
  for (size_t g = 0; g < c->gates.count; g++) {
    const Gate *gate = &c->gates.at[g];
    const Wide own = p->is_traced[g] ? period_of_gate(c, gate) : 0;
    const Envelope *e =
        own ? &p->envelopes[gate_arg(c, gate, gate->term->op == OP_ZONE_VIEW)] : NULL;
    const Wide slope = e ? slope_along(p, e, axis) : 0;
    const Wide scaled = slope ? wide_product(own, e->scale) : ENDLESS;
    if (scaled < ENDLESS)
      add_period(&periods, scaled / common_divisor(scaled, slope));
    for (size_t later = axis + 1; later < p->grid->axis_count && slope; later++) {
      const Wide step = slope_along(p, e, later);
      if (step)
        add_period(&periods, (step < 0 ? -step : step) / common_divisor(step, slope));
    }
  }
  for (size_t later = axis + 1; later < p->grid->axis_count; later++) {
    if (p->grid->axes[later].anchor != axis)
      continue;
    const Periods inner = find_periods(p, later);
    for (size_t i = 0; i < inner.count; i++)
      add_period(&periods, inner.at[i] / common_divisor(inner.at[i], p->grid->axes[later].ratio));
  }
  return periods;
}

/* Each weight is a multiple of the one before. Where there are too many, the small ones go. */
static void add_digits(const Planner *p, size_t axis, double values) {
  Grid *grid = p->grid;
  const Periods periods = find_periods(p, axis);
  Wide weights[MOST_PERIODS + 1] = {1};
  size_t count = 1;
  for (size_t i = 0; i < periods.count; i++) {
    const Wide last = weights[count - 1];
    const Wide next = wide_product(last / common_divisor(last, periods.at[i]), periods.at[i]);
    if (next == last || next > LARGEST_WEIGHT || 2 * (double)next > values)
      continue;
    count -= count > 1 && next < LEAST_BASE * last;
    weights[count++] = next;
  }
  const size_t share = (MOST_DIGITS - grid->digit_count) / (grid->axis_count - axis);
  const size_t kept = (size_t)min64((int64_t)count, min64((int64_t)share, MOST_OWN_DIGITS));
  weights[count - kept] = 1;
  grid->axes[axis].first_digit = grid->digit_count;
  for (size_t i = count; i-- > count - kept;)
    grid->digits[grid->digit_count++] =
        (Digit){axis, weights[i], i + 1 < count ? weights[i + 1] / weights[i] : 0};
}

/* A date comes before a moment, since a moment can be anchored to it. */
static void order_axes(Grid *grid, const Circuit *c, const bool *is_parameter, size_t first) {
  static const VariableRole ORDER[] = {STANDS_FOR_DATE, STANDS_FOR_MOMENT, STANDS_FOR_NUMBER,
                                       STANDS_FOR_ZONE};
  if (first < MOST_VARIABLES)
    grid->axes[grid->axis_count++] = (Axis){first, .anchor = NO_ANCHOR};
  for (size_t i = 0; i < COUNT_OF(ORDER); i++)
    for (size_t v = 0; v < c->variable_count; v++)
      if (v != first && !is_parameter[v] && role_of(c->variables[v]) == ORDER[i])
        grid->axes[grid->axis_count++] = (Axis){v, .anchor = NO_ANCHOR};
}

/* An envelope that is narrower than its scale settles its comparison at every point. */
static bool *find_traced_gates(const Circuit *c, const Envelope *envelopes) {
  bool *is_traced = pool_alloc(&c->terms->env->scratch, c->gates.count * sizeof *is_traced);
  for (size_t i = 0; i < c->root_count; i++)
    is_traced[c->roots[i]] = true;
  for (size_t g = c->gates.count; g-- > 0;) {
    const Gate *gate = &c->gates.at[g];
    const Interval error = envelopes[g].error;
    const bool is_settled =
        gate->term->op == OP_LE && is_finite(error) && error.hi - error.lo < envelopes[g].scale;
    for (size_t i = 0; i < gate->count && is_traced[g] && !is_settled; i++)
      is_traced[gate_arg(c, gate, i)] = true;
  }
  return is_traced;
}

/* A time's digits should change where its clock's do, or each of their values has an odd end. Past
 * the origin there must be a whole period in the box, unless the values are few. */
static void align_origin(Grid *grid, Axis *axis, bool are_few) {
  Wide unit = 1;
  for (size_t i = axis->first_digit; i < grid->digit_count && unit == 1; i++)
    unit = grid->digits[i].weight <= NANOS_A_DAY ? grid->digits[i].weight : 1;
  axis->origin = unit * wide_floor(axis->origin + (are_few ? 0 : unit - 1), unit);
}

void grid_init(Grid *grid, const Circuit *c, const Envelope *envelopes, const Box *box,
               const bool *is_parameter, size_t first_variable) {
  const Planner p = {grid, c, envelopes, find_traced_gates(c, envelopes)};
  grid->axis_count = grid->digit_count = 0;
  order_axes(grid, c, is_parameter, first_variable);
  for (size_t axis = 1; axis < grid->axis_count; axis++)
    for (size_t g = 0; g < c->gates.count && grid->axes[axis].anchor == NO_ANCHOR; g++)
      if (c->gates.at[g].term->op == OP_LE)
        try_anchor(&p, axis, &envelopes[g]);
  for (size_t i = 0; i < grid->axis_count; i++) {
    Axis *axis = &grid->axes[i];
    Term variable = c->variables[axis->variable];
    const Interval known =
        axis->anchor == NO_ANCHOR ? box->at[axis->variable] : known_distances(&p, i);
    if (axis->anchor == NO_ANCHOR)
      axis->origin = stands_for_date(variable) ? RECENT_DAY : preferred_value(variable);
    else if (is_finite(known))
      axis->origin = known.lo;
    axis->origin = wide_max(known.lo, wide_min(known.hi + 1, axis->origin));
    add_digits(&p, i, interval_size(known));
    if (variable->flags & HAS_TIMES)
      align_origin(grid, axis, is_finite(known));
  }
  pool_free(p.is_traced);
}
