/* A guard is a comparison that must hold for a value to change the quantifier's result. If the
 * difference of its sides only rises or only falls with the variable, the values that pass are an
 * interval, whose ends are found by bisection. */
#include "term/enumerate.h"

#include "term/decl.h"
#include "term/value.h"
#include "term/walk.h"

enum {
  MOST_VALUES = 5000,
  DEEPEST_SHAPE = 6,
  DEEPEST_NESTING = 50,
  HOPELESS = 4,
  LONGEST_WALK = 40
};
static const int64_t FARTHEST = (int64_t)1 << 40;

typedef enum { STILL = 0, RISES = 1, FALLS = 2, WANDERS = RISES | FALLS } Direction;

typedef struct {
  Evaluator *evaluator;
  Terms *terms;
  size_t *work_left;
  size_t nesting;
  Term total, result;
} Enumeration;

/* What to go back to once a value of a variable has been tried. */
typedef struct {
  size_t assigned, results, losses;
  TermsMark terms;
} Trial;

static Trial begin_trial(Enumeration *n, Term variable, int64_t number) {
  Terms *t = n->terms;
  Evaluator *e = n->evaluator;
  const Trial trial = {map_count(&e->assignment), map_count(&e->results), e->losses, terms_mark(t)};
  evaluator_assign(e, variable,
                   variable->sort == t->date_sort   ? value_from_days(t, term_int(t, number))
                   : variable->sort == t->bool_sort ? term_bool(t, number)
                                                    : term_int(t, number));
  return trial;
}

static void end_trial(Enumeration *n, Trial trial) {
  Evaluator *e = n->evaluator;
  const size_t kept = e->losses == trial.losses ? trial.results : 0;
  const size_t work = 1 + map_count(&e->results) - kept + e->calculator.work;
  e->calculator.work = 0;
  *n->work_left -= work < *n->work_left ? work : *n->work_left;
  map_truncate(&e->assignment, trial.assigned);
  map_truncate(&e->results, kept);
  terms_rewind(n->terms, trial.terms);
}

static Direction reversed(Direction d) { return d == RISES ? FALLS : d == FALLS ? RISES : d; }

/* How the operator moves when that argument rises. */
static Direction direction_in_argument(Term term, size_t index) {
  switch (term->op) {
  case OP_ADD:
  case OP_DATE_ADD:
  case OP_PERIOD_MK:
  case OP_DATE_TO_DAYS:
  case OP_DATE_FROM_DAYS:
  case OP_DATE_YEAR:
  case OP_DATE_MONTH_START:
  case OP_DATE_MONTH_END: return RISES;
  case OP_SUB: return index || term->count == 1 ? FALLS : RISES;
  case OP_DATE_SUB:
  case OP_DATE_DIFF:
  case OP_DATE_DIFF_MONTHS:
  case OP_DATE_DIFF_YEARS: return index ? FALLS : RISES;
  case OP_MUL: return term->count == 2 && term->args[!index]->range.lo > 0 ? RISES : WANDERS;
  default: return WANDERS;
  }
}

static Direction direction_of(Term term, Term variable, size_t depth) {
  if (term == variable)
    return RISES;
  if (is_leaf(term) || !term_mentions(term, variable->free->serial))
    return STILL;
  unsigned whole = depth ? STILL : WANDERS;
  for (size_t i = 0; i < term->count && whole != WANDERS; i++) {
    const Direction part = direction_of(term->args[i], variable, depth - 1);
    const Direction effect = part == STILL ? STILL : direction_in_argument(term, i);
    whole |= effect == RISES ? part : effect == FALLS ? reversed(part) : effect;
  }
  return (Direction)whole;
}

/* Two terms, the first of which gains on the second as the variable rises. */
typedef struct {
  Term variable, gaining, other;
} Race;

/* False if the Date or Int term has no small value. */
static bool read_number(Enumeration *n, Term term, int64_t *number) {
  Term value = evaluate_total(n->evaluator, term);
  if (is_value(n->terms, value) && value->sort == n->terms->date_sort)
    value = value_to_days(n->terms, value);
  *number = small_value(value);
  return is_small(value);
}

static bool read_lead(Enumeration *n, Race race, int64_t at, int64_t *lead) {
  const Trial trial = begin_trial(n, race.variable, at);
  int64_t gaining = 0;
  int64_t other = 0;
  const bool is_known =
      read_number(n, race.gaining, &gaining) && read_number(n, race.other, &other);
  end_trial(n, trial);
  *lead = gaining - other;
  return is_known;
}

/* The first value of the variable at which the lead is at least that; false if none was found. The
 * search starts where that would be if the two kept step. */
static bool find_threshold(Enumeration *n, Race race, int64_t least, int64_t *threshold) {
  Range open = {-FARTHEST, FARTHEST}; /* too low and enough, once those have been seen */
  int64_t lead = 0;
  if (!read_lead(n, race, 0, &lead))
    return false;
  int64_t at = range_nearest((Range){-FARTHEST / 2, FARTHEST / 2}, least - lead);
  for (int64_t stride = 1; open.lo + 1 < open.hi; stride = min64(2 * stride, FARTHEST)) {
    if (!read_lead(n, race, at, &lead))
      return false;
    *(lead >= least ? &open.hi : &open.lo) = at;
    const int64_t middle = open.lo + (open.hi - open.lo) / 2;
    at = lead >= least ? max64(middle, at - stride) : min64(middle, at + stride);
  }
  *threshold = open.hi;
  return open.lo > -FARTHEST && open.hi < FARTHEST;
}

/* The values of the variable at which a - b may lie in that range. */
static Range values_within(Enumeration *n, Term variable, Term a, Term b, Range difference) {
  const Direction direction =
      direction_of(a, variable, DEEPEST_SHAPE) | reversed(direction_of(b, variable, DEEPEST_SHAPE));
  const Race race = direction == RISES ? (Race){variable, a, b} : (Race){variable, b, a};
  const Range leads = direction == RISES ? difference : range_negate(difference);
  Range values = EVERYTHING;
  int64_t threshold = 0;
  if (direction != RISES && direction != FALLS)
    return values;
  if (has_lo(leads) && find_threshold(n, race, leads.lo, &threshold))
    values.lo = threshold;
  if (has_hi(leads) && find_threshold(n, race, leads.hi + 1, &threshold))
    values.hi = threshold - 1;
  return values;
}

/* What the left side less the right can be where the comparison has that truth. */
static Range differences_for(Term comparison, bool truth) {
  const Range below = {-UNBOUNDED, -1};
  const Range at_most = {-UNBOUNDED, 0};
  if (!truth && comparison->count != 2)
    return EVERYTHING;
  switch (comparison->op) {
  case OP_LT:
  case OP_DATE_LT: return truth ? below : range_negate(at_most);
  case OP_LE:
  case OP_DATE_LE: return truth ? at_most : range_negate(below);
  case OP_GT:
  case OP_DATE_GT: return truth ? range_negate(below) : at_most;
  case OP_GE:
  case OP_DATE_GE: return truth ? range_negate(at_most) : below;
  default: return comparison->op == (truth ? OP_EQ : OP_DISTINCT) ? (Range){0, 0} : EVERYTHING;
  }
}

static bool is_empty(Range r) { return r.lo > r.hi; }

static Range either(Range a, Range b) {
  return is_empty(a) ? b : is_empty(b) ? a : range_hull(a, b);
}

/* A range outside which the formula does not have that truth. */
static Range values_for(Enumeration *n, Term variable, Term formula, bool truth, size_t depth) {
  const Op op = formula->op;
  const bool is_and = op == OP_AND || op == OP_DEFINED_ALL;
  if (!depth || !term_mentions(formula, variable->free->serial) || !*n->work_left)
    return EVERYTHING;
  --*n->work_left;
  if (op == OP_ITE) {
    const Range then = values_for(n, variable, formula->args[1], truth, depth - 1);
    return either(then, values_for(n, variable, formula->args[2], truth, depth - 1));
  }
  const bool is_connective = is_and || op == OP_OR || op == OP_IMPLIES || op == OP_NOT;
  const bool needs_all = !is_connective || is_and == truth;
  Range values = needs_all ? EVERYTHING : (Range){0, -1};
  for (size_t i = 0; i < formula->count && is_connective; i++) {
    const bool is_denied = op == OP_NOT || (op == OP_IMPLIES && i + 1 < formula->count);
    const Range part = values_for(n, variable, formula->args[i], truth != is_denied, depth - 1);
    values = needs_all ? range_meet(values, part) : either(values, part);
  }
  for (size_t i = 1; i < formula->count && !is_connective && !is_leaf(formula); i++) {
    const Range difference = differences_for(formula, truth);
    if (has_lo(difference) || has_hi(difference))
      values = range_meet(
          values, values_within(n, variable, formula->args[i - 1], formula->args[i], difference));
  }
  return values;
}

static Range values_of_variable(Enumeration *n, Term binding, Term variable) {
  const Terms *t = n->terms;
  if (variable->sort != t->int_sort && variable->sort != t->date_sort)
    return variable->sort == t->bool_sort ? (Range){0, 1} : EVERYTHING;
  const Range values =
      values_for(n, variable, binding->args[1], binding->op == OP_EXISTS, DEEPEST_SHAPE);
  return variable->sort == t->date_sort ? range_meet(values, n->evaluator->bounds) : values;
}

static Term value_of(Enumeration *n, Term total);

/* Tries the values of one variable that has none yet, and then of the others. */
static Term try_values(Enumeration *n, Term binding) {
  Terms *t = n->terms;
  Term variable = NULL;
  Range values = EVERYTHING;
  for (size_t i = 0; i < binding->args[0]->count && !range_narrower_than(values, MOST_VALUES); i++)
    if (!assigned_value(n->evaluator, binding->args[0]->args[i])) {
      variable = binding->args[0]->args[i];
      values = values_of_variable(n, binding, variable);
    }
  if (!variable)
    return value_of(n, binding->args[1]);
  if (!range_narrower_than(values, MOST_VALUES) || n->nesting >= DEEPEST_NESTING)
    return t->unknown;
  Term decisive = term_bool(t, binding->op == OP_EXISTS);
  Term result = term_bool(t, binding->op == OP_FORALL);
  const size_t work_at_start = *n->work_left;
  n->nesting++;
  for (int64_t number = values.lo; number <= values.hi && result != decisive; number++) {
    const Trial trial = begin_trial(n, variable, number);
    Term value = *n->work_left ? try_values(n, binding) : t->unknown;
    end_trial(n, trial);
    result = value == decisive ? value : is_value(t, value) ? result : t->unknown;
    /* At this rate the work will not last, so it is saved. */
    const size_t each = (work_at_start - *n->work_left) / (size_t)(number - values.lo + 1);
    if (each * (size_t)(values.hi - number) > HOPELESS * *n->work_left && result != decisive)
      *n->work_left = 0;
  }
  n->nesting--;
  return result;
}

static Term quantifier_value(void *context, Term term) {
  Enumeration *n = context;
  if (!(term->flags & HAS_QUANTIFIERS) || term->op == OP_LAMBDA)
    return term;
  Term value = is_binding(term) ? try_values(n, term) : NULL;
  return value == n->terms->unknown ? term : value;
}

static Term value_of(Enumeration *n, Term total) {
  Map memo = {.pool = &n->terms->env->scratch};
  Term rest = rewrite(&(Rewrite){n->terms, &memo, 0, n, quantifier_value, NULL}, total);
  map_release(&memo);
  return evaluate_total(n->evaluator, rest);
}

static void enumerate(void *enumeration) {
  Enumeration *n = enumeration;
  n->result = value_of(n, n->total);
}

Term evaluate_by_enumeration(const Evaluator *e, Term total, size_t *work_left) {
  Terms *t = e->terms;
  Evaluator own;
  evaluator_init_over(&own, e, &t->env->scratch);
  own.calculator.longest_walk = LONGEST_WALK;
  Enumeration n = {&own, t, work_left, .total = total};
  const bool is_done = terms_try(t, enumerate, &n);
  evaluator_destroy(&own);
  if (!is_done)
    fail_again(t->env);
  return n.result;
}
