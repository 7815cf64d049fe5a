/* Quantifiers, by instances from counterexamples; what results goes to all the ways.
 *
 * A letter stands for each closed quantifier: where the letter is false a witness says so, and
 * where it is true some instances hold. That keeps every model, so unsat is final. A model is one
 * of this problem once no true letter has a counterexample. A counterexample gives the next
 * instances: its value, and that as a distance from each constant, since values alone may never
 * end. */
#include "binders/binders.h"
#include "search/candidate.h"
#include "term/substitute.h"
#include "term/times.h"
#include "term/value.h"

enum { FIRST_ROUNDS = 16, EXACT_SHARE = 16, MOST_ANCHORS = 3, MOST_TRIED = 16, NEAR_DAYS = 1500 };

/* With these in its body, a quantifier is left to the solver's own instantiation. */
static const Flags FOR_THE_SOLVER = HAS_ARRAYS;

/* That the body holds for all values of the variables. */
typedef struct {
  Term letter, variables, body;
} Claim;

typedef struct {
  Search *side;
  Problem *problem;
  Draft *context;
  Map letters; /* with tag 1, the formulas that have been required */
  VEC(Claim) claims;
  TermVec waiting; /* total forms that are yet to be required */
} State;

static bool applies(const Search *search, const Question *question) {
  return uses_portfolio(search) && (question->flags & HAS_QUANTIFIERS) &&
         search->problem->quantifiers < QUANTIFIERS_LEFT;
}

typedef struct {
  Terms *terms;
  Pool *pool;
  Sort sort;
  TermVec constants; /* of that sort; or of any that the bounds limit, if it is one of those */
  bool has_declared_function;
} Symbols;

static bool note_symbol(void *context, Term term) {
  Symbols *symbols = context;
  if (!(term->flags & HAS_SYMBOLS))
    return false;
  const bool is_declared = term->op == OP_APPLY && decl_of(term)->kind != DECL_RECURSIVE &&
                           !decl_of(term)->is_unspecified;
  symbols->has_declared_function |= is_declared && (term->count || !is_evaluable(term));
  const bool is_alike =
      term->sort == symbols->sort || (is_bounded_sort(symbols->terms, term->sort) &&
                                      is_bounded_sort(symbols->terms, symbols->sort));
  if (is_declared && !term->count && is_alike)
    PUSH(symbols->pool, &symbols->constants, term);
  return true;
}

static Symbols symbols_of(const State *s, Term term, Sort sort) {
  Symbols symbols = {s->problem->terms, s->letters.pool, .sort = sort};
  walk_once(s->problem->terms, term, NULL, note_symbol, &symbols);
  return symbols;
}

static bool can_instantiate(const State *s, Term binding) {
  for (size_t i = 0; i < binding->args[0]->count; i++)
    if (!is_evaluable(binding->args[0]->args[i]))
      return false;
  return !(binding->flags & FOR_THE_SOLVER) && !symbols_of(s, binding, NULL).has_declared_function;
}

/* That new constants are a counterexample. */
static Term counterexample(Problem *p, const Claim *claim) {
  return t_not(p->terms, with_new_constants(p, claim->body, claim->variables));
}

/* The letter is `true` itself for a claim that is asserted outright. */
static Term add_claim(State *s, Term binding, bool is_asserted) {
  Terms *t = s->problem->terms;
  const bool is_universal = binding->op == OP_FORALL;
  const Claim claim = {is_asserted ? t->truth : problem_new_constant(s->problem, t->bool_sort),
                       binding->args[0],
                       is_universal ? binding->args[1] : t_not(t, binding->args[1])};
  PUSH(s->letters.pool, &s->claims, claim);
  if (!is_asserted)
    PUSH(s->letters.pool, &s->waiting, t_or(t, claim.letter, counterexample(s->problem, &claim)));
  return is_universal ? claim.letter : t_not(t, claim.letter);
}

static Term letter_for(void *context, Term term) {
  State *s = context;
  if (!(term->flags & HAS_QUANTIFIERS) || term->op == OP_LAMBDA)
    return term;
  if (is_binding(term) && !map_get(&s->letters, term, 0))
    map_put(&s->letters, term, 0, can_instantiate(s, term) ? add_claim(s, term, false) : term);
  return NULL;
}

static void require_total(State *s, Term total) {
  Terms *t = s->problem->terms;
  Term expanded = expand_quantifiers(s->context, total, MOST_EXPANDED_TERMS);
  const bool is_denied = expanded->op == OP_NOT;
  Term binding = is_denied ? expanded->args[0] : expanded;
  if (binding->op == (is_denied ? OP_EXISTS : OP_FORALL) && can_instantiate(s, binding)) {
    add_claim(s, binding, true);
    return;
  }
  Term lettered = rewrite(&(Rewrite){t, &s->letters, 0, s, letter_for, NULL}, expanded);
  problem_require(s->problem, as_total(t, lettered), NOWHERE);
}

/* Returns whether any was new. */
static bool require_waiting(State *s) {
  bool has_any = false;
  while (s->waiting.count) {
    Term total = POP(&s->waiting);
    if (map_get(&s->letters, total, 1))
      continue;
    map_put(&s->letters, total, 1, total);
    has_any = true;
    for (size_t i = 0; i < total->count && total->op == OP_AND; i++)
      PUSH(s->letters.pool, &s->waiting, total->args[i]);
    if (total->op != OP_AND)
      require_total(s, total);
  }
  return has_any;
}

static void start(Turn *turn, State *s) {
  const TermVec formulas = turn_formulas(turn);
  s->side = search_open_derived(turn->search->host, turn->search->problem, &s->problem);
  s->problem->quantifiers = QUANTIFIERS_LEFT;
  s->letters.pool = turn->question->pool;
  s->context = new_draft(turn, &formulas, HAS_QUANTIFIERS);
  for (size_t i = 0; i < formulas.count; i++)
    if (formulas.at[i]->flags & HAS_QUANTIFIERS)
      PUSH(s->letters.pool, &s->waiting, total_form(&s->context->lowering, formulas.at[i]));
    else
      problem_require(s->problem, formulas.at[i], NOWHERE);
  require_waiting(s);
}

/* The term's number in the units of the sort: a date as its midnight, or a moment as its date. */
static Term in_units_of(Terms *t, Sort sort, Term term) {
  Term number = number_term(t, term);
  if ((sort == t->date_sort) == (term->sort == t->date_sort))
    return number;
  return term_apply(t, sort == t->date_sort ? OP_DIV : OP_MUL, t->int_sort, NULL,
                    ARGS(number, term_int(t, NANOS_A_DAY)));
}

/* The value as so many whole months from the anchor, or else so many days or units. */
static Term from_anchor(Evaluator *model, Term value, Term anchor) {
  Terms *t = model->terms;
  Term anchor_value = evaluate(model, anchor);
  if (!is_value(t, anchor_value) || !is_ordered_sort(t, value->sort))
    return NULL;
  Term number = in_units_of(t, value->sort, anchor);
  Term distance = t_sub(t, number_of_value(t, value), evaluate(model, number));
  Term days =
      is_time_sort(t, value->sort) ? t_div(t, distance, term_int(t, NANOS_A_DAY)) : distance;
  if (!range_contains((Range){-NEAR_DAYS, NEAR_DAYS}, days->range))
    return NULL;
  if (value->sort != anchor->sort)
    return numbered_term(t, value->sort, moved_by(t, number, distance));
  if (value->sort != t->date_sort || value->args[2] != anchor_value->args[2] || is_int(distance, 0))
    return moved_by(t, anchor, distance);
  Term years = t_sub(t, value->args[0], anchor_value->args[0]);
  Term period =
      value_of_period(t, years, t_sub(t, value->args[1], anchor_value->args[1]), term_int(t, 0));
  return term_apply(t, OP_DATE_ADD, t->date_sort, NULL, ARGS(anchor, period));
}

static void add_instances(State *s, Claim claim, const Term *values) {
  Terms *t = s->problem->terms;
  Term *terms = pool_alloc(s->letters.pool, claim.variables->count * sizeof(Term));
  for (size_t anchor = 0; anchor <= MOST_ANCHORS; anchor++) {
    for (size_t i = 0; i < claim.variables->count; i++) {
      const TermVec constants = symbols_of(s, claim.body, values[i]->sort).constants;
      Term constant =
          anchor < constants.count && anchor < MOST_ANCHORS ? constants.at[anchor] : NULL;
      Term general = constant ? from_anchor(&s->side->models.accepted, values[i], constant) : NULL;
      terms[i] = general ? general : values[i];
    }
    PUSH(s->letters.pool, &s->waiting,
         t_implies(t, claim.letter, substitute(t, claim.body, claim.variables, terms)));
  }
}

/* A claim about all days mostly fails first on one of the dates that it mentions. */
static bool fails_at_constants(State *s, Claim claim) {
  Terms *t = s->problem->terms;
  const size_t before = s->waiting.count;
  if (claim.variables->count != 1)
    return false;
  const TermVec constants = symbols_of(s, claim.body, claim.variables->args[0]->sort).constants;
  for (size_t i = 0; i < constants.count && i < MOST_TRIED; i++) {
    if (constants.at[i]->sort != claim.variables->args[0]->sort)
      continue;
    Term instance = substitute(t, claim.body, claim.variables, &constants.at[i]);
    if (evaluate_total(&s->side->models.accepted, instance) == t->falsity)
      PUSH(s->letters.pool, &s->waiting, t_implies(t, claim.letter, instance));
  }
  return s->waiting.count > before;
}

/* Sat stands for a counterexample in the side search's model, whose instances are then waiting. */
static Answer refute_claim(Turn *turn, State *s, Claim claim) {
  Terms *t = s->problem->terms;
  Problem *pinned = NULL;
  if (fails_at_constants(s, claim))
    return ANSWER_SAT;
  Search *check = search_open_derived(turn->search->host, s->problem, &pinned);
  pin_constants(pinned, &s->side->models.accepted);
  const size_t first = pinned->items.count;
  problem_require(pinned, as_total(t, counterexample(pinned, &claim)), NOWHERE);
  Answer answer = search_decide(check, &(TermVec){0}, shared_budget(turn, EXACT_SHARE));
  Term *values = pool_alloc(s->letters.pool, claim.variables->count * sizeof(Term));
  for (size_t i = 0; i < claim.variables->count && answer == ANSWER_SAT; i++) {
    values[i] =
        evaluate(&check->models.accepted, declared_constant(t, &pinned->items.at[first + i]));
    answer = is_value(t, values[i]) ? answer : ANSWER_UNKNOWN;
  }
  search_close(check);
  if (answer == ANSWER_SAT)
    add_instances(s, claim, values);
  return answer;
}

static Answer take_turn(Turn *turn) {
  State *s = turn->state;
  Terms *t = turn->search->problem->terms;
  if (!turn->number && !turn->question->is_delegated)
    start(turn, s);
  if (!s->claims.count)
    return retire(turn);
  for (size_t round = 0; round < (size_t)FIRST_ROUNDS << turn->number; round++) {
    const Answer answer =
        search_maximise(s->side, &(TermVec){0}, turn->question->goal, shared_budget(turn, 4));
    if (answer != ANSWER_SAT)
      return answer;
    bool all_hold = true;
    for (size_t i = 0; i < s->claims.count; i++) {
      const Claim claim = s->claims.at[i];
      const Answer refuted = evaluate(&s->side->models.accepted, claim.letter) == t->falsity
                                 ? ANSWER_UNSAT
                                 : refute_claim(turn, s, claim);
      if (refuted == ANSWER_UNKNOWN)
        return refuted;
      all_hold &= refuted == ANSWER_UNSAT;
    }
    if (all_hold && adopt_model(turn, s->side)) {
      turn->search->verdict.is_optimal = s->side->verdict.is_optimal;
      return ANSWER_SAT;
    }
    if (!require_waiting(s))
      return retire(turn);
  }
  return ANSWER_UNKNOWN;
}

const Way INSTANCES_WAY = {sizeof(State), .applies = applies, .take_turn = take_turn};
