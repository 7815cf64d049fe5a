#include "term/eval.h"

#include "term/substitute.h"
#include "term/value.h"

/* The calls unfolded and the terms made for them, in one evaluation. */
enum { MOST_UNFOLDING_WORK = 1000000 };

typedef struct {
  Term term;
  size_t base; /* where the results of its parts start */
} Frame;

typedef struct {
  Evaluator *evaluator;
  VEC(Frame) frames;
  TermVec results;
  size_t unfolding_work;
} Run;

void evaluator_init(Evaluator *e, Terms *terms, Pool *pool) {
  *e = (Evaluator){.terms = terms, .bounds = EVERYTHING, .values.pool = pool, .choices.pool = pool};
  calculator_init(&e->calculator, terms);
}

void evaluator_destroy(Evaluator *e) { calculator_destroy(&e->calculator); }

void evaluator_clear(Evaluator *e) {
  map_truncate(&e->values, 0);
  map_truncate(&e->choices, 0);
  e->first_chosen = e->first_choice = NULL;
}

Term any_date(Terms *t, Range numbers) {
  enum { JANUARY_2000 = 10957 };
  return value_from_days(t, term_int(t, range_nearest(numbers, JANUARY_2000)));
}

static Term chosen_date(Evaluator *e, Term term, const Term *args) {
  Term key = term_rebuild(e->terms, term, args);
  if (!e->first_chosen) {
    e->first_chosen = term;
    e->first_choice = key;
  }
  if (e->fills_gaps && !map_get(&e->choices, key, 0))
    map_put(&e->choices, key, 0, any_date(e->terms, e->bounds));
  Term date = map_get(&e->choices, key, 0);
  return date ? date : e->terms->unknown;
}

static Term apply_operator(Evaluator *e, Term term, const Term *args) {
  Terms *t = e->terms;
  Term value = calculate(&e->calculator, term, args);
  if (value == t->undefined)
    return e->rule == UNDEFINED_EXCLUDED ? value : chosen_date(e, term, args);
  if (value->sort != t->date_sort || !has_lo(e->bounds) ||
      range_contains(e->bounds, value_to_days(t, value)->range))
    return value;
  return e->rule == UNDEFINED_ARBITRARY ? chosen_date(e, term, args) : t->undefined;
}

/* Whether that argument's value settles a connective, whatever the others are. An argument that
 * may be undefined counts even then. */
static bool settles(const Evaluator *e, Term term, size_t index, Term value) {
  const bool on_true = term->op == OP_OR || (term->op == OP_IMPLIES && index + 1 == term->count);
  if (term->op != OP_AND && term->op != OP_OR && term->op != OP_IMPLIES)
    return false;
  return value == term_bool(e->terms, on_true) &&
         !can_be_undefined(term->flags, e->rule, e->bounds);
}

/* An argument without a value goes in as it is written, since the body may never use it. */
static Term unfold(Run *run, Term call, Term *args) {
  Terms *t = run->evaluator->terms;
  const size_t before = t->all.count;
  if (run->unfolding_work > MOST_UNFOLDING_WORK)
    return t->unknown;
  for (size_t i = 0; i < call->count; i++)
    args[i] = is_value(t, args[i]) ? args[i] : call->args[i];
  Term body = unfolded_call(t, decl_of(call), args);
  run->unfolding_work += 1 + t->all.count - before;
  return body;
}

/* The part to evaluate next, given the results so far; NULL when there are enough. */
static Term next_part(Run *run, Term term, Term *results, size_t count) {
  const Evaluator *e = run->evaluator;
  if (term->op == OP_ITE && count)
    return count == 1 && is_value(e->terms, results[0])
               ? term->args[results[0] == e->terms->truth ? 1 : 2]
               : NULL;
  if (count && count <= term->count && settles(e, term, count - 1, results[count - 1]))
    return NULL;
  if (count < term->count)
    return term->args[count];
  return is_recursive_call(term) && count == term->count ? unfold(run, term, results) : NULL;
}

static Term conclude(Evaluator *e, Term term, const Term *results, size_t count) {
  Terms *t = e->terms;
  if (term->op == OP_ITE || is_recursive_call(term))
    return results[count - 1];
  if (settles(e, term, count - 1, results[count - 1]))
    return term_bool(t, term->op != OP_AND);
  Term missing = NULL;
  for (size_t i = 0; i < count && missing != t->undefined; i++)
    missing = is_value(t, results[i]) ? missing : results[i];
  return missing ? missing : apply_operator(e, term, results);
}

static void start(Run *run, Term term) {
  const Evaluator *e = run->evaluator;
  Terms *t = e->terms;
  const bool is_literal = is_numeral(term) || term == t->truth || term == t->falsity;
  Term known = is_literal ? term : map_get(&e->values, term, 0);
  if (!known && (has_meaning(term) || is_recursive_call(term)))
    PUSH(&t->env->scratch, &run->frames, (Frame){term, run->results.count});
  else
    PUSH(&t->env->scratch, &run->results, known ? known : t->unknown);
}

Term evaluate(Evaluator *e, Term term) {
  Run run = {.evaluator = e};
  RESERVE(&e->terms->env->scratch, &run.results, 16);
  start(&run, term);
  while (run.frames.count) {
    const Frame frame = LAST(&run.frames);
    Term *results = run.results.at + frame.base;
    const size_t count = run.results.count - frame.base;
    Term part = next_part(&run, frame.term, results, count);
    terms_keep_time(e->terms);
    if (part) {
      start(&run, part);
      continue;
    }
    results[0] = conclude(e, frame.term, results, count);
    map_put(&e->values, frame.term, 0, results[0]);
    run.results.count = frame.base + 1;
    run.frames.count--;
  }
  Term value = run.results.at[0];
  RELEASE(&run.results);
  RELEASE(&run.frames);
  return value;
}
