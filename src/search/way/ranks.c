/* Claims that hold for any calendar, by what all calendars have in common. It settles only unsat.
 *
 * Each day that a calendar is asked about gets a constant for its rank, and one that says whether
 * it is open. Ranks never fall, and rise by one on each open day; a step or a count is then
 * arithmetic on ranks. A model of the problem gives all those constants their true values, so it is
 * one of the derived problem too. That needs no period, and so covers Easter in all years.
 *
 * At first the calendar's function is hidden wherever the script applies it to such a day. The
 * second level has it, for claims such as that no deadline falls on a Sunday. */
#include "search/candidate.h"
#include "term/business.h"
#include "term/substitute.h"
#include "term/value.h"

enum { LEVELS = 2, MOST_MARKS = 40, CHECKED_POINTS = 3 };

/* The tags of Derivation.abstracted. */
enum { ABSTRACTED, HIDDEN };

/* A day of one calendar. Where its term is undefined, the constants describe any day. */
typedef struct {
  Term use; /* tells the calendar */
  Term term, day, rank, is_open;
} Mark;

/* What a new constant stands for, in the problem as it was given. */
typedef struct {
  Term constant, meaning;
} Meaning;

typedef struct {
  Search *side;
  Problem *problem;
  Terms *terms;
  Pool *pool;
  Lowering *lowering;
  Map abstracted;
  VEC(Mark) marks;
  VEC(Meaning) meanings;
  TermVec facts;
  bool hides_function, is_spent;
} Derivation;

static bool applies(const Search *search, const Question *question) {
  return uses_portfolio(search) && question->business && !has_binders(question) &&
         problem_undefined(search->problem) == UNDEFINED_EXCLUDED;
}

static Term constant_for(Derivation *s, Term meaning) {
  Term constant = problem_new_constant(s->problem, meaning->sort);
  PUSH(s->pool, &s->meanings, (Meaning){constant, meaning});
  return constant;
}

static Term applied(const Derivation *s, Op op, Sort sort, Term a, Term b) {
  return term_apply(s->terms, op, sort, NULL, ARGS(a, b));
}

static Term abstracted(Derivation *s, Term term);

/* That the formula is defined and true, with constants for its calendars. */
static Term surely(Derivation *s, Term formula) {
  return total_form(s->lowering, abstracted(s, formula));
}

/* A constant that is the Int term wherever that is defined. */
static Term named(Derivation *s, Term term) {
  Term constant = constant_for(s, term);
  Term differs = surely(s, applied(s, OP_DISTINCT, s->terms->bool_sort, constant, term));
  PUSH(s->pool, &s->facts, t_not(s->terms, differs));
  return constant;
}

static bool is_same_calendar(Term a, Term b) {
  const Business *business = business_of(a);
  return business == business_of(b) &&
         !memcmp(a->args + 2, b->args + 2, business->arguments->count * sizeof(Term));
}

/* The open days after `start` and up to `last`, negated if those are the other way round. */
static Term count_between(const Derivation *s, Term use, Term last, Term start) {
  Terms *t = s->terms;
  const Business *b = business_of(use);
  Term sums[2];
  for (size_t side = 0; side < 2; side++) {
    const size_t base = t->operands.count;
    push_operand(t, side ? start : last);
    push_operand(t, side ? last : start);
    for (size_t i = 0; i < b->arguments->count; i++)
      push_operand(t, use->args[2 + i]);
    Term args = term_tuple_since(t, base);
    sums[side] = term_apply(t, b->is_series ? OP_OPEN_SUM : OP_OPEN_COUNT, t->int_sort, b,
                            args->args, args->count);
  }
  return b->is_series ? applied(s, OP_SUB, t->int_sort, sums[0], sums[1]) : sums[0];
}

static Term rank_before(Terms *t, Mark mark) { return t_sub(t, mark.rank, mark.is_open); }

static Term order_fact(Terms *t, Mark from, Mark to) {
  const Term between = t_sub(t, rank_before(t, to), from.rank);
  Term fits = t_and(t, t_at_least(t, between, 0), t_lt(t, between, t_sub(t, to.day, from.day)));
  return t_implies(t, t_lt(t, from.day, to.day), fits);
}

/* The script may ask the calendar's own function about a date. Bounds only make that defined less
 * often. */
static void state_openness(Derivation *s, Mark mark) {
  Terms *t = s->terms;
  const Business *b = business_of(mark.use);
  if (mark.term->op != OP_DATE_TO_DAYS || b->body->sort != t->bool_sort || b->arguments->count)
    return;
  Term test = substitute(t, b->body, term_tuple(t, ARGS(b->day)), mark.term->args);
  if (hardest_business(t, b->body, NULL) || (test->flags & (HAS_QUANTIFIERS | HAS_RECURSION)))
    return;
  if (s->hides_function) {
    map_put(&s->abstracted, test, HIDDEN, t_is(t, mark.is_open, 1));
    return;
  }
  Term is_closed = surely(s, term_apply(t, OP_NOT, t->bool_sort, NULL, ARGS(test)));
  PUSH(s->pool, &s->facts, t_implies(t, is_closed, t_is(t, mark.is_open, 0)));
  PUSH(s->pool, &s->facts, t_implies(t, surely(s, test), t_is(t, mark.is_open, 1)));
}

static Mark mark_of(Derivation *s, Term use, Term term) {
  Terms *t = s->terms;
  Term origin = NULL;
  for (size_t i = 0; i < s->marks.count; i++) {
    const Mark *other = &s->marks.at[i];
    if (is_same_calendar(other->use, use) && other->term == term)
      return *other;
    origin = !origin && is_same_calendar(other->use, use) ? other->day : origin;
  }
  Mark mark = {use, term, named(s, term), NULL, NULL};
  mark.rank = constant_for(s, count_between(s, use, mark.day, origin ? origin : mark.day));
  mark.is_open = constant_for(s, count_between(s, use, mark.day, t_plus(t, mark.day, -1)));
  const bool counts = business_of(use)->body->sort == t->bool_sort;
  PUSH(s->pool, &s->facts, counts ? t_within(t, mark.is_open, (Range){0, 1}) : t->truth);
  for (size_t i = 0; i < s->marks.count; i++) {
    const Mark other = s->marks.at[i];
    if (!is_same_calendar(other.use, use))
      continue;
    Term agree = t_and(t, t_eq(t, mark.rank, other.rank), t_eq(t, mark.is_open, other.is_open));
    PUSH(s->pool, &s->facts, t_implies(t, t_eq(t, mark.day, other.day), agree));
    if (counts)
      PUSH(s->pool, &s->facts, t_and(t, order_fact(t, mark, other), order_fact(t, other, mark)));
  }
  PUSH(s->pool, &s->marks, mark);
  state_openness(s, mark);
  return mark;
}

static Term day_number(Terms *t, Term date) {
  return term_apply(t, OP_DATE_TO_DAYS, t->int_sort, NULL, ARGS(date));
}

/* A date that is undefined unless a letter says that the step exists. */
static Term abstract_step(Derivation *s, Term use, Term has_arguments) {
  Terms *t = s->terms;
  Term day = use->args[0];
  const Mark from = mark_of(s, use, day);
  if (day->op == OP_SUB && day->args[0]->op == OP_DATE_TO_DAYS)
    mark_of(s, use, day->args[0]);
  Term steps = named(s, use->args[1]);
  Term exists = constant_for(s, applied(s, OP_EQ, t->bool_sort, use, use));
  Term zero = term_int(t, 0);
  Term found = constant_for(s, day_number(t, use));
  Term date =
      term_apply(t, OP_ITE, t->date_sort, NULL,
                 ARGS(applied(s, OP_AND, t->bool_sort, has_arguments, exists),
                      term_apply(t, OP_DATE_FROM_DAYS, t->date_sort, NULL, &found, 1),
                      term_apply(t, OP_DATE_MK, t->date_sort, NULL, ARGS(zero, zero, zero))));
  map_put(&s->abstracted, use, ABSTRACTED, date);
  const Mark to = mark_of(s, use, day_number(t, use));
  Term onward = t_eq(t, to.rank, t_add(t, from.rank, steps));
  Term back = t_eq(t, rank_before(t, to), t_add(t, rank_before(t, from), steps));
  Term lands = t_and(t, t_is(t, to.is_open, 1), t_ite(t, t_at_least(t, steps, 1), onward, back));
  PUSH(s->pool, &s->facts,
       t_implies(t, exists, t_ite(t, t_is(t, steps, 0), t_eq(t, to.day, from.day), lands)));
  return date;
}

static Term abstract_term(void *context, Term term, const Term *args) {
  Derivation *s = context;
  Terms *t = s->terms;
  const bool is_wanted = is_business_op(term->op) && term->op != OP_OPEN_EXISTS &&
                         term->sort != t->real_sort && s->marks.count < MOST_MARKS;
  if (!is_wanted)
    return is_leaf(term) ? term : term_rebuild(t, term, args);
  /* True where it is defined, so that the result is undefined wherever an argument is. */
  Term has_arguments =
      applied(s, OP_AND, t->bool_sort, applied(s, OP_EQ, t->bool_sort, args[0], args[0]),
              applied(s, OP_EQ, t->bool_sort, args[1], args[1]));
  if (term->op == OP_OPEN_DATE)
    return abstract_step(s, term, has_arguments);
  const Mark last = mark_of(s, term, term->args[0]);
  const Mark start = mark_of(s, term, term->args[1]);
  Term total = t_sub(t, last.rank, start.rank);
  if (term->op == OP_OPEN_SUM)
    total = t_ite(t, t_le(t, start.day, last.day), total, term_int(t, 0));
  return term_apply(t, OP_ITE, t->int_sort, NULL, ARGS(has_arguments, total, total));
}

static Term abstracted(Derivation *s, Term term) {
  return rewrite(&(Rewrite){s->terms, &s->abstracted, ABSTRACTED, s, NULL, abstract_term}, term);
}

static Term known_use(void *context, Term term) {
  Derivation *s = context;
  return is_business_op(term->op) ? abstracted(s, term) : NULL;
}

/* The script's own dates may be asked about too. */
static void mark_constants(Derivation *s, const Problem *given) {
  Terms *t = s->terms;
  for (size_t i = 0; i < given->items.count && s->marks.count && s->marks.count < MOST_MARKS; i++) {
    Term constant = declared_constant(t, &given->items.at[i]);
    if (constant && constant->sort == t->date_sort)
      mark_of(s, s->marks.at[0].use, day_number(t, constant));
  }
}

/* The self-check: with the script's dates some days apart, no fact may be false of what the
 * constants stand for. */
static void verify_facts(const Derivation *s, const Problem *given, int64_t spacing) {
  Terms *t = s->terms;
  Evaluator e;
  evaluator_init(&e, t, s->pool);
  e.bounds = problem_bounds(given);
  for (size_t i = 0; i < given->items.count; i++) {
    Term constant = declared_constant(t, &given->items.at[i]);
    Term value = constant ? plain_value_of(t, constant->sort, e.bounds) : NULL;
    if (value && constant->sort == t->date_sort && !has_lo(e.bounds))
      value =
          value_from_days(t, t_plus(t, value_to_days(t, value), spacing * (int64_t)(i % 8 + 1)));
    if (value)
      evaluator_assign(&e, constant, constant->sort == t->int_sort ? term_int(t, spacing) : value);
  }
  for (size_t i = 0; i < s->meanings.count; i++) {
    Term value = evaluate(&e, s->meanings.at[i].meaning);
    evaluator_assign(&e, s->meanings.at[i].constant, is_value(t, value) ? value : t->unknown);
  }
  for (size_t i = 0; i < s->facts.count; i++)
    verify(t->env, evaluate_total(&e, s->facts.at[i]) != t->falsity,
           "a calendar breaks a rule of all calendars");
  evaluator_destroy(&e);
}

static void start(Turn *turn, Derivation *s) {
  const Problem *given = turn->search->problem;
  const TermVec formulas = turn_formulas(turn);
  s->side = search_open_derived(turn->search->host, given, &s->problem);
  s->terms = given->terms;
  s->abstracted.pool = s->pool = turn->question->pool;
  s->lowering = &new_draft(turn, &(TermVec){0}, 0)->lowering;
  for (size_t i = 0; i < formulas.count; i++)
    abstracted(s, formulas.at[i]);
  mark_constants(s, given);
  for (size_t i = 0; i < formulas.count; i++)
    problem_require(
        s->problem,
        rewrite(&(Rewrite){s->terms, &s->abstracted, HIDDEN, s, known_use, NULL}, formulas.at[i]),
        NOWHERE);
  for (size_t i = 0; i < s->facts.count; i++)
    problem_require(s->problem, as_total(s->terms, s->facts.at[i]), NOWHERE);
  s->problem->given.ways = 1U << WAY_SKETCH;
}

static bool refutes(Turn *turn, Derivation *s) {
  if (!s->side)
    start(turn, s);
  const Answer answer = search_decide(s->side, &(TermVec){0}, turn->budget);
  s->is_spent = answer == ANSWER_SAT;
  for (int64_t i = 0; i < CHECKED_POINTS && answer == ANSWER_UNSAT; i++)
    verify_facts(s, turn->search->problem, 4 * i - 3);
  return answer == ANSWER_UNSAT;
}

static Answer take_turn(Turn *turn) {
  Derivation *levels = turn->state;
  levels[0].hides_function = true;
  Derivation *level = &levels[levels[0].is_spent];
  if (refutes(turn, level))
    return ANSWER_UNSAT;
  return levels[1].is_spent || level->marks.count >= MOST_MARKS ? retire(turn) : ANSWER_UNKNOWN;
}

const Way RANKS_WAY = {LEVELS * sizeof(Derivation), .applies = applies, .take_turn = take_turn};
