/* The argument. At a point where the formula is false, the tracer gives a region of moves that keep
 * it false. So the innermost digit can jump to the far side of that region, and on from region to
 * region until it has no values left. Where each of those runs ends is linear in the outer digits,
 * so it takes only some linear conditions on these for the same runs to cover the digit. Those are
 * a region for the next digit out, which goes through its values in the same way.
 *
 * A digit without an end is covered once a region has no far side. That happens when its weight is
 * a period of the formula, since a whole period moves no remainder and no table's place. So neither
 * the 400 years nor the week are assumed: each is proved for the formula in hand.
 *
 * This is a cylindrical covering, as for real arithmetic, but of integers and by straight pieces.
 */
#include "runs/cover.h"

enum { MOST_GATES = 20000, WORK_FOR_STEP = 8, STEPS_BETWEEN_LOOKS = 4096, MOST_ASCENTS = 4 };

static size_t walked_digits(const Cover *c) {
  return c->axes < c->grid.axis_count ? c->grid.axes[c->axes].first_digit : c->grid.digit_count;
}

/* Gives the tracer the point that the digits stand for. */
static void locate(Cover *c) {
  Tracer *x = &c->tracer;
  for (size_t i = 0, digit = 0; i < c->grid.axis_count; i++) {
    const Axis *axis = &c->grid.axes[i];
    Wide distance = 0;
    for (; digit < c->grid.digit_count && c->grid.digits[digit].axis == i; digit++)
      distance += quick_product(c->digits[digit], c->grid.digits[digit].weight);
    const size_t anchor = axis->anchor == NO_ANCHOR ? 0 : c->grid.axes[axis->anchor].variable;
    const Wide start = quick_product(axis->ratio, x->point[anchor]);
    const Wide value = start + axis->origin + (c->signs[i] > 0 ? distance : -1 - distance);
    const Wide far = ENDLESS / 16;
    x->gradients.has_overflowed |= !lies_within(
        (Interval){wide_min(start, value), wide_max(start, value)}, (Interval){-far, far});
    x->point[axis->variable] = interval_nearest(ALL_INTEGERS, value);
    const Gradient own =
        i < c->axes ? gradient_sum(&x->gradients, FLAT, c->signs[i], c->own_moves[i]) : FLAT;
    x->moves[axis->variable] = gradient_sum(&x->gradients, own, axis->ratio, x->moves[anchor]);
  }
  trace_anew(x);
}

/* By plain evaluation. A point with too large a value shows nothing. */
static void verify_truth(Cover *c, bool truth, const char *fault) {
  const bool had_overflowed = c->tracer.gradients.has_overflowed;
  locate(c);
  const bool is_known = !c->tracer.gradients.has_overflowed &&
                        circuit_evaluate_wide(&c->circuit, c->tracer.point, c->values);
  c->tracer.gradients.has_overflowed = had_overflowed;
  verify(c->circuit.terms->env, !is_known || c->values[c->circuit.roots[0]] == truth, fault);
}

/* How far the digit can go from the tracer's point before that leaves the box; else ENDLESS. */
static Wide room_in_box(const Cover *c, size_t digit) {
  const size_t axis = c->grid.digits[digit].axis;
  const Interval own = c->box.at[c->grid.axes[axis].variable];
  const Wide value = c->tracer.point[c->grid.axes[axis].variable];
  const Wide edge = c->signs[axis] > 0 ? own.hi : own.lo;
  if (value < own.lo || value > own.hi || !is_finite((Interval){edge, edge}))
    return ENDLESS;
  return c->signs[axis] * (edge - value) / c->grid.digits[digit].weight;
}

enum { FAR = 1000 };

static Wide some_value_below(Cover *c, Wide limit) {
  return roll(&c->dice, (int64_t)wide_min(limit, (Wide)1 << 46));
}

/* So far into a run, with inner digits that are at an edge, anywhere, or where a run started. */
static void spot_check_at(Cover *c, size_t digit, Wide distance) {
  Wide kept[MOST_DIGITS];
  memcpy(kept, c->digits, sizeof kept);
  c->digits[digit] += distance;
  for (size_t inner = digit + 1; inner < walked_digits(c); inner++) {
    const Wide base = c->grid.digits[inner].base ? c->grid.digits[inner].base : FAR;
    const Wide choices[] = {0, base - 1, some_value_below(c, base), c->digits[inner]};
    c->digits[inner] = choices[roll(&c->dice, COUNT_OF(choices))];
  }
  verify_truth(c, !c->sought, "a run of times has a point that differs from the rest");
  memcpy(c->digits, kept, sizeof kept);
}

/* At its end and inside it. Outside the box even a wrong run would pass, so it is cut off there. */
static void spot_check_run(Cover *c, size_t digit, Wide length) {
  length = wide_min(length, room_in_box(c, digit));
  length = length < ENDLESS ? length : roll(&c->dice, FAR);
  spot_check_at(c, digit, length);
  if (length > 1)
    spot_check_at(c, digit, some_value_below(c, length));
}

static Wide quotient_of(Wide slack, Wide rate) {
  return rate == 1                                          ? slack
         : slack == (int64_t)slack && rate == (int64_t)rate ? (int64_t)slack / (int64_t)rate
                                                            : slack / rate;
}

/* How far the digit alone can move in the region, and the side that stops it; ENDLESS if none. */
static Wide room_along(const Cover *c, const Region *region, size_t digit, int sign, Side *stop) {
  Wide room = ENDLESS;
  for (size_t i = 0; i < region->count; i++) {
    const Form *form = form_of(&c->tracer.gradients, region->at[i].gradient);
    const Wide rate = digit < form->digits ? -sign * form->along[digit] : 0;
    const Wide steps =
        rate > 0 ? wide_min(quotient_of(region->at[i].slack, rate), ENDLESS - 1) : ENDLESS;
    if (steps < room) {
      room = steps;
      *stop = region->at[i];
    }
  }
  return room;
}

/* If the point is outside the box, so that the formula is false, adds a side that keeps it there.
 */
static bool leaves_box(Cover *c, Region *region) {
  Tracer *x = &c->tracer;
  for (size_t i = 0; i < c->grid.axis_count; i++) {
    const size_t v = c->grid.axes[i].variable;
    const Interval own = c->box.at[v];
    if (x->point[v] < own.lo || x->point[v] > own.hi) {
      trace_variable(x, v,
                     x->point[v] < own.lo ? (Interval){-ENDLESS, own.lo - 1}
                                          : (Interval){own.hi + 1, ENDLESS},
                     region);
      return true;
    }
  }
  return false;
}

/* The region of the formula, for a point in the box. Only a true one must keep to the box. */
static void trace_formula(Cover *c, bool holds, Region *region) {
  trace_region(&c->tracer, c->circuit.roots[0], region);
  for (size_t i = 0; i < c->grid.axis_count && holds; i++)
    trace_variable(&c->tracer, c->grid.axes[i].variable, c->box.at[c->grid.axes[i].variable],
                   region);
}

/* Moves each digit in turn as far as the region lets it raise the goal. Returns whether any moved.
 */
static bool climb_region(Cover *c, Region *region, Gradient goal) {
  const Gradients *gradients = &c->tracer.gradients;
  bool has_moved = false;
  for (size_t digit = 0; digit < form_of(gradients, goal)->digits; digit++) {
    const Wide rise = form_of(gradients, goal)->along[digit];
    const int sign = rise > 0 ? 1 : -1;
    const Wide room = rise ? room_along(c, region, digit, sign, &(Side){0}) : 0;
    c->runner->is_endless |= room == ENDLESS;
    const Wide move = sign * (room == ENDLESS ? 1 : room);
    for (size_t i = 0; i < region->count; i++)
      region->at[i].slack +=
          wide_product(move, form_of(gradients, region->at[i].gradient)->along[digit]);
    c->digits[digit] += move;
    has_moved |= move != 0;
  }
  return has_moved;
}

/* From a model. Without this, a goal that rises along a run would rise a nanosecond at a time. */
static RunsResult raise_best(Cover *c) {
  Tracer *x = &c->tracer;
  Region *region = &c->regions[MOST_DIGITS];
  Wide kept[MOST_DIGITS];
  Wide best = NO_BEST;
  memcpy(kept, c->digits, sizeof kept);
  for (size_t i = 0; i <= MOST_ASCENTS && !c->runner->is_endless; i++) {
    locate(c);
    const bool holds = trace_value(x, c->circuit.roots[0]).value;
    const Linear goal = trace_value(x, c->circuit.roots[1]);
    region->count = 0;
    trace_formula(c, holds, region);
    trace_region(x, c->circuit.roots[1], region);
    if (x->gradients.has_overflowed || goal.value <= NO_BEST)
      return RUNS_DECLINED;
    verify(c->circuit.terms->env, holds && goal.value > best, "a goal does not rise along its run");
    best = goal.value;
    c->runner->has_model = true;
    memcpy(c->model, x->point, sizeof c->model);
    if (!climb_region(c, region, goal.gradient))
      break;
  }
  if (c->runner->is_endless)
    verify_truth(c, true, "a goal without end leaves the models");
  memcpy(c->digits, kept, sizeof kept);
  x->point[c->best] = best;
  return c->runner->is_endless ? RUNS_MODEL : RUNS_NO_MODEL;
}

static RunsResult cover_point(Cover *c, Region *region) {
  Tracer *x = &c->tracer;
  for (;;) {
    locate(c);
    const bool is_inside = !leaves_box(c, region);
    const bool holds = is_inside && trace_value(x, c->circuit.roots[0]).value;
    const bool is_sought = holds == c->sought;
    if (is_inside && !is_sought)
      trace_formula(c, holds, region);
    if (x->gradients.has_overflowed)
      return RUNS_DECLINED;
    if (!is_sought)
      return RUNS_NO_MODEL;
    if (c->best == MOST_VARIABLES) {
      memcpy(c->model, x->point, sizeof c->model);
      return RUNS_MODEL;
    }
    const RunsResult raised = raise_best(c);
    if (raised != RUNS_NO_MODEL)
      return raised;
  }
}

/* A digit's run starts at the digit's value, and ends so many further on. Both ends move with the
 * outer digits, by these gradients. */
typedef struct {
  Wide length;
  Gradient start, end;
} Run;

/* Adds to `outer` the conditions for the whole run to lie in the region. A side that the digit
 * moves away from must hold at the start, and one that it moves toward at the end. Should the ends
 * cross, the run is empty, and what follows it starts where the earlier runs have already been. */
static void project(Cover *c, const Region *region, size_t digit, Run run, Region *outer) {
  Gradients *gradients = &c->tracer.gradients;
  for (size_t i = 0; i < region->count; i++) {
    const Side side = region->at[i];
    const Form *form = form_of(gradients, side.gradient);
    const Wide rate = digit < form->digits ? form->along[digit] : 0;
    const Gradient moved =
        rate ? gradient_sum(gradients, form->outer, rate, rate > 0 ? run.start : run.end)
             : side.gradient;
    add_side(c->tracer.pool, outer, moved, rate < 0 ? side.slack + rate * run.length : side.slack);
  }
}

/* False once the work has run out. */
static bool count_step(Cover *c) {
  Runner *r = c->runner;
  r->work_left -= (double)(c->tracer.work + WORK_FOR_STEP);
  c->tracer.work = 0;
  if (++c->steps % STEPS_BETWEEN_LOOKS == 0) {
    terms_mind_clock(c->circuit.terms);
    if (r->watch)
      r->watch(r->watcher);
  }
  return r->work_left > 0;
}

static bool is_due_for_check(size_t step) {
  enum { IN_CHECKED_BUILDS = 3, OTHERWISE = 211, FIRST_STEPS = 16 };
  return step <= FIRST_STEPS || step % (IS_CHECKED ? IN_CHECKED_BUILDS : OTHERWISE) == 0;
}

static RunsResult cover_from(Cover *c, size_t digit, Region *outer);

static RunsResult cover_digit(Cover *c, size_t digit, Region *outer) {
  Gradients *gradients = &c->tracer.gradients;
  Region *region = &c->regions[digit];
  const Wide base = c->grid.digits[digit].base;
  Run run = {0, FLAT, FLAT};
  for (c->digits[digit] = 0;; c->digits[digit] += run.length + 1) {
    region->count = 0;
    const RunsResult result = count_step(c) ? cover_from(c, digit + 1, region) : RUNS_TIRED;
    if (result != RUNS_NO_MODEL)
      return result;
    Side stop = {0};
    const Wide left = base ? base - 1 - c->digits[digit] : ENDLESS;
    const Wide room = room_along(c, region, digit, 1, &stop);
    run = (Run){wide_min(room, left), run.end, FLAT};
    if (room < left) {
      const Form *form = form_of(gradients, stop.gradient);
      run.end = gradient_split(gradients, form->outer, -form->along[digit]).whole;
    }
    project(c, region, digit, run, outer);
    if (gradients->has_overflowed)
      return RUNS_DECLINED;
    if (is_due_for_check(c->steps))
      spot_check_run(c, digit, run.length);
    if (room >= left)
      return RUNS_NO_MODEL;
  }
}

static unsigned variables_from(const Cover *c, size_t axis) {
  unsigned variables = 0;
  for (; axis < c->grid.axis_count; axis++)
    variables |= 1U << c->grid.axes[axis].variable;
  return variables;
}

/* What rests on no variable from this axis on holds on both sides of its origin. */
static RunsResult cover_from(Cover *c, size_t digit, Region *outer) {
  if (digit == walked_digits(c))
    return cover_point(c, outer);
  const size_t axis = c->grid.digits[digit].axis;
  if (digit != c->grid.axes[axis].first_digit)
    return cover_digit(c, digit, outer);
  const unsigned used_before = c->tracer.used;
  c->tracer.used = 0;
  c->signs[axis] = 1;
  RunsResult result = cover_digit(c, digit, outer);
  if (result == RUNS_NO_MODEL && (c->tracer.used & variables_from(c, axis))) {
    c->signs[axis] = -1;
    result = cover_digit(c, digit, outer);
  }
  c->tracer.used |= used_before;
  return result;
}

RunsResult cover_side(Cover *c, int sign) {
  enum { WORK_FOR_ENVELOPE = 20 };
  Region nothing = {0};
  if (c->has_new_zone) {
    find_envelopes(&c->circuit, &c->box, &c->zones, c->envelopes);
    c->tracer.work += WORK_FOR_ENVELOPE * c->circuit.gates.count;
  }
  c->has_new_zone = false;
  c->signs[0] = sign;
  const RunsResult result = walked_digits(c) ? cover_digit(c, 0, &nothing)
                            : sign < 0       ? RUNS_NO_MODEL
                            : count_step(c)  ? cover_point(c, &nothing)
                                             : RUNS_TIRED;
  RELEASE(&nothing);
  return result;
}

bool cover_init(Cover *c, const bool *is_parameter, size_t first_variable) {
  Pool *pool = &c->circuit.terms->env->scratch;
  if (c->circuit.gates.count > MOST_GATES)
    return false;
  c->envelopes = pool_resize(pool, NULL, c->circuit.gates.count * sizeof(Envelope));
  c->box = c->zones = whole_box(&c->circuit);
  find_envelopes(&c->circuit, &c->box, &c->zones, c->envelopes);
  narrow_by_envelopes(&c->circuit, c->envelopes, &c->box);
  find_envelopes(&c->circuit, &c->box, &c->zones, c->envelopes);
  c->values = pool_resize(pool, NULL, c->circuit.gates.count * sizeof(Wide));
  grid_init(&c->grid, &c->circuit, c->envelopes, &c->box, is_parameter, first_variable);
  if (!tracer_init(&c->tracer, &c->circuit, c->envelopes, &c->grid, c->runner->store))
    return false;
  c->sought = true;
  c->axes = c->grid.axis_count;
  for (size_t i = 0; i < c->grid.digit_count; i++) {
    Gradient *own = &c->own_moves[c->grid.digits[i].axis];
    *own = gradient_sum(&c->tracer.gradients, *own, c->grid.digits[i].weight,
                        gradient_of_digit(&c->tracer.gradients, i));
  }
  return true;
}

void cover_set_zone(Cover *c, size_t variable, int64_t number) {
  c->tracer.point[variable] = number;
  c->zones.at[variable] = (Interval){number, number};
  c->has_new_zone = true;
}

void cover_release(Cover *c) {
  for (size_t i = 0; i < COUNT_OF(c->regions); i++)
    RELEASE(&c->regions[i]);
  tracer_release(&c->tracer);
  pool_free(c->envelopes);
  pool_free(c->values);
  circuit_release(&c->circuit);
}
