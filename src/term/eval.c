#include "term/eval.h"

#include "term/bits.h"
#include "term/build.h"
#include "term/real.h"
#include "term/strings.h"
#include "term/substitute.h"
#include "term/times.h"
#include "term/value.h"

enum { MOST_UNFOLDING_WORK = 1000000 };

typedef struct {
  Term term;
  size_t base;   /* where the results of its parts start */
  bool is_total; /* inside an OP_TOTAL, where only an OP_DEFINED asks whether a date is one */
} Frame;

typedef struct {
  Evaluator *evaluator;
  VEC(Frame) frames;
  TermVec results;
  size_t unfolding_work;
} Run;

void evaluator_init(Evaluator *e, Terms *terms, Pool *pool) {
  *e = (Evaluator){.terms = terms,
                   .bounds = EVERYTHING,
                   .most_unfolding = MOST_UNFOLDING_WORK,
                   .assignment.pool = pool,
                   .results.pool = pool,
                   .choices.pool = pool};
  calculator_init(&e->calculator, terms);
}

void evaluator_init_over(Evaluator *e, const Evaluator *base, Pool *pool) {
  evaluator_init(e, base->terms, pool);
  e->base = base;
  e->bounds = base->bounds;
  e->rule = base->rule;
}

void evaluator_destroy(Evaluator *e) {
  calculator_destroy(&e->calculator);
  map_release(&e->assignment);
  map_release(&e->results);
  map_release(&e->choices);
}

void evaluator_assign(Evaluator *e, Term constant, Term value) {
  if (map_get(&e->results, constant, 0)) {
    map_truncate(&e->results, 0);
    e->losses++;
  }
  map_put(&e->assignment, constant, 0, value);
}

void evaluator_clear(Evaluator *e) {
  map_truncate(&e->assignment, 0);
  map_truncate(&e->results, 0);
  map_truncate(&e->choices, 0);
  e->first_chosen = e->first_choice = NULL;
  e->most_unfolding = MOST_UNFOLDING_WORK;
}

Term any_date(Terms *t, Range numbers) {
  enum { JANUARY_2000 = 10957 };
  return value_from_days(t, term_int(t, range_nearest(numbers, JANUARY_2000)));
}

Term plain_value_of(Terms *t, Sort sort, Range bounds) {
  Term zero = term_int(t, 0);
  if (sort == t->date_sort || sort == t->period_sort)
    return sort == t->date_sort ? any_date(t, bounds) : value_of_period(t, zero, zero, zero);
  if (is_time_sort(t, sort)) {
    Term usual = is_moment_sort(t, sort)
                     ? t_times(t, NANOS_A_DAY, term_int(t, range_nearest(bounds, RECENT_DAY)))
                     : zero;
    return numbered_value(t, sort, nearest_within(t, usual, limits_of_sort(t, sort, bounds)));
  }
  if (sort == t->real_sort)
    return real_value(t, zero, term_int(t, 1));
  return sort == t->int_sort ? zero : sort == t->bool_sort ? t->falsity : NULL;
}

static Term chosen_date(Evaluator *e, Term term, const Term *args) {
  Term key = term_rebuild(e->terms, term, args);
  if (!e->first_chosen) {
    e->first_chosen = term;
    e->first_choice = key;
  }
  if (e->fills_gaps && !map_get(&e->choices, key, 0))
    map_put(&e->choices, key, 0, plain_value_of(e->terms, term->sort, e->bounds));
  Term date = map_get(e->base ? &e->base->choices : &e->choices, key, 0);
  return date ? date : e->terms->unknown;
}

Term day_of_value(Terms *t, Term value) {
  NumeralView view;
  if (value->sort == t->date_sort)
    return value_to_days(t, value);
  mpz_fdiv_q_ui(t->scratch[0], numeral_value(value->args[0], &view), NANOS_A_DAY);
  return term_numeral(t, t->scratch[0]);
}

bool is_in_bounds(const Evaluator *e, Term value) {
  return !has_lo(e->bounds) || !is_bounded_sort(e->terms, value->sort) ||
         range_contains(e->bounds, day_of_value(e->terms, value)->range);
}

bool needs_choice(Evaluator *e, Term operation) {
  Term value = calculate(&e->calculator, operation, operation->args);
  return value == e->terms->undefined || (value != e->terms->unknown && !is_in_bounds(e, value));
}

static Term apply_operator(Evaluator *e, Term term, const Term *args) {
  Terms *t = e->terms;
  Term value = calculate(&e->calculator, term, args);
  if (value == t->undefined)
    return e->rule == UNDEFINED_EXCLUDED ? value : chosen_date(e, term, args);
  if (value == t->unknown || is_in_bounds(e, value))
    return value;
  return e->rule == UNDEFINED_ARBITRARY ? chosen_date(e, term, args) : t->undefined;
}

static bool is_and(Op op) { return op == OP_AND || op == OP_DEFINED_ALL; }
static bool is_implication(Op op) { return op == OP_IMPLIES || op == OP_DEFINED_WHEN; }

/* Whether that argument's value settles a connective, whatever the others are. An argument that
 * may be undefined counts even then. */
static bool settles(const Evaluator *e, Frame frame, size_t index, Term value) {
  Term term = frame.term;
  const bool on_true = term->op == OP_OR || (is_implication(term->op) && index + 1 == term->count);
  if (!is_and(term->op) && term->op != OP_OR && !is_implication(term->op))
    return false;
  return value == term_bool(e->terms, on_true) &&
         (frame.is_total || !can_be_undefined(term->flags, e->rule, e->bounds));
}

/* An argument without a value goes in as it is written, since the body may never use it. */
static Term unfold(Run *run, Term call, Term *args) {
  Terms *t = run->evaluator->terms;
  const size_t before = t->all.count;
  if (run->unfolding_work > run->evaluator->most_unfolding)
    return t->unknown;
  for (size_t i = 0; i < call->count; i++)
    args[i] = is_value(t, args[i]) ? args[i] : call->args[i];
  Term body = unfolded_call(t, decl_of(call), args);
  run->unfolding_work += 1 + t->all.count - before;
  return body;
}

/* The part to evaluate next, given the results so far; NULL when there are enough. */
static Term next_part(Run *run, Frame frame, Term *results, size_t count) {
  Term term = frame.term;
  const Evaluator *e = run->evaluator;
  if (term->op == OP_ITE && count)
    return count == 1 && is_value(e->terms, results[0])
               ? term->args[results[0] == e->terms->truth ? 1 : 2]
               : NULL;
  if (count && count <= term->count && settles(e, frame, count - 1, results[count - 1]))
    return NULL;
  if (count < term->count)
    return count && is_match(term) ? NULL : term->args[count];
  if (!is_recursive_call(term) || count > term->count)
    return NULL;
  for (size_t i = 0; i < count && frame.is_total; i++)
    if (!is_value(e->terms, results[i]) || !is_in_bounds(e, results[i]))
      return e->terms->unknown;
  return unfold(run, term, results);
}

static Term conclude_strictly(Evaluator *e, Frame frame, const Term *results, size_t count) {
  Terms *t = e->terms;
  Term term = frame.term;
  if (term->op == OP_ITE || term->op == OP_TOTAL || is_recursive_call(term))
    return results[count - 1];
  if (settles(e, frame, count - 1, results[count - 1]))
    return term_bool(t, !is_and(term->op));
  Term missing = NULL;
  for (size_t i = 0; i < count && missing != t->undefined; i++)
    missing = is_value(t, results[i]) ? missing : results[i];
  return missing;
}

static Term conclude(Evaluator *e, Frame frame, const Term *results, size_t count) {
  Terms *t = e->terms;
  const Op op = frame.term->op;
  if (op == OP_DEFINED && results[0] != t->unknown)
    return term_bool(t, results[0] != t->undefined && is_in_bounds(e, results[0]));
  Term result = conclude_strictly(e, frame, results, count);
  if (result)
    return frame.is_total && result == t->undefined ? t->unknown : result;
  if (op == OP_DEFINED_ALL || op == OP_DEFINED_WHEN)
    return term_bool(t, op == OP_DEFINED_ALL);
  return frame.is_total ? calculate(&e->calculator, frame.term, results)
                        : apply_operator(e, frame.term, results);
}

static bool has_parts_to_evaluate(Term term) {
  return has_meaning(term) || (term->op >= OP_DEFINED && term->op <= OP_TOTAL) ||
         (is_recursive_call(term) && decl_of(term)->body);
}

/* The result notes that it was read. */
static Term read_leaf(Evaluator *e, Term leaf) {
  Term value = has_meaning(leaf) ? calculate(&e->calculator, leaf, NULL) : assigned_value(e, leaf);
  map_put(&e->results, leaf, 0, value ? value : e->terms->unknown);
  return value;
}

static void start(Run *run, Term term, bool is_total) {
  Evaluator *e = run->evaluator;
  Terms *t = e->terms;
  const bool is_literal =
      is_numeral(term) || is_bits_literal(term) || term == t->truth || term == t->falsity;
  Term known = is_literal ? term
               : is_string_literal(t, term)
                   ? string_of_literal(t, term)
                   : map_get(&e->results, term, is_total && !is_leaf(term));
  if (!known && is_leaf(term) && !is_recursive_call(term))
    known = read_leaf(e, term);
  if (!known && has_parts_to_evaluate(term))
    PUSH(&t->env->scratch, &run->frames,
         (Frame){term, run->results.count, is_total && term->count});
  else
    PUSH(&t->env->scratch, &run->results, known ? known : t->unknown);
}

static Term evaluate_from(Evaluator *e, Term term, bool is_total) {
  Run run = {.evaluator = e};
  RESERVE(&e->terms->env->scratch, &run.results, 16);
  start(&run, term, is_total);
  while (run.frames.count) {
    const Frame frame = LAST(&run.frames);
    Term *results = run.results.at + frame.base;
    const size_t count = run.results.count - frame.base;
    Term part = next_part(&run, frame, results, count);
    terms_keep_time(e->terms);
    if (part) {
      const bool is_body = is_recursive_call(frame.term) && count == frame.term->count;
      start(&run, part, (frame.is_total || frame.term->op == OP_TOTAL) && !is_body);
      continue;
    }
    results[0] = conclude(e, frame, results, count);
    map_put(&e->results, frame.term, frame.is_total, results[0]);
    run.results.count = frame.base + 1;
    run.frames.count--;
  }
  Term value = run.results.at[0];
  RELEASE(&run.results);
  RELEASE(&run.frames);
  return value;
}

Term evaluate(Evaluator *e, Term term) { return evaluate_from(e, term, false); }

Term evaluate_total(Evaluator *e, Term part) { return evaluate_from(e, part, true); }
