/* Plans and chains: bounds between monotone functions of dates, and tests on one date.
 * flat/propagate.c has the argument. A clause that is neither is left out, so a conflict stands and
 * the evaluator judges a model.
 *
 * Among alternatives Z3 chooses, knowing only their Boolean shape and the conflicts found so far.
 * Each of those is true of the calendar, so its unsat is final. A goal is one more bound, above the
 * best so far. */
#include "flat/propagate.h"
#include "lower/emit.h"
#include "solve/candidate.h"

/* Gates that may be evaluated for each unit of effort, and at first for each gate of the rules. */
enum {
  WORK_FOR_EFFORT = 30,
  WORK_FOR_GATE = 60,
  FIRST_WORK = 60000,
  WORK_FOR_CHOICE = 20000,
  MOST_TURNS = 5
};

typedef struct {
  Network network;
  RuleList fixed;
  VEC(size_t) clause_of; /* for each fixed rule */
  TermVec alternatives;  /* the clauses that Z3 chooses within */
  TermVec atoms;         /* of those */
  Map letters;     /* a part of those to its Boolean shape; by number, a rule to its literal's */
  bool leaves_out; /* some clause */
  size_t gate_count, most_for_choice;
  int direction;
  Session *chooser;
} State;

static bool is_atom(State *s, Term formula) {
  return formula->op == OP_LE || sole_variable(&s->network.support, formula) || !formula->count;
}

static Term letter_for_atom(void *context, Term formula) {
  State *s = context;
  Terms *t = s->network.atlas->terms;
  if (formula->op == OP_NOT || !is_atom(s, formula) || map_get(&s->letters, formula, 0))
    return NULL;
  PUSH(s->network.pool, &s->atoms, formula);
  s->leaves_out |= network_rule(&s->network, formula) == NO_RULE;
  map_put(&s->letters, formula, 0, term_apply(t, OP_HELPER, t->bool_sort, "atom", ARGS(formula)));
  return NULL;
}

static Term rebuild(void *context, Term like, const Term *args) {
  return t_rebuild(((State *)context)->network.atlas->terms, like, args);
}

static Term shape_of(State *s, Term formula) {
  return rewrite(&(Rewrite){s->network.atlas->terms, &s->letters, 0, s, letter_for_atom, rebuild},
                 formula);
}

static void sort_clauses(Turn *turn, State *s) {
  const Draft *draft = turn_draft(turn);
  Pool *pool = turn->question->pool;
  network_init(&s->network, &turn->search->host->atlas, pool);
  s->letters.pool = pool;
  for (size_t i = 0; i < draft->clauses.count; i++) {
    Term clause = draft->clauses.at[i];
    const size_t rule = network_rule(&s->network, clause);
    if (rule != NO_RULE) {
      PUSH(pool, &s->fixed, rule);
      PUSH(pool, &s->clause_of, i);
      map_put(&s->letters, NULL, (uint32_t)rule, draft->lowering.terms->truth);
      s->gate_count += s->network.rules.at[rule].circuit.gates.count;
    } else if (is_atom(s, clause->op == OP_NOT ? clause->args[0] : clause)) {
      s->leaves_out = true;
    } else {
      PUSH(pool, &s->alternatives, clause);
    }
  }
}

static void add_if_suited(State *s, size_t rule, RuleList *rules) {
  if (rule != NO_RULE && suits_direction(&s->network.rules.at[rule], s->direction))
    PUSH(s->network.pool, rules, rule);
}

/* Adds enough of the literals that Z3 has chosen to make the alternatives true. */
static void add_chosen(State *s, RuleList *rules) {
  Terms *t = s->network.atlas->terms;
  Evaluator chosen;
  const size_t base = t->operands.count;
  for (size_t i = 0; i < s->atoms.count; i++)
    push_operand(t, shape_of(s, s->atoms.at[i]));
  Term letters = term_tuple_since(t, base);
  Term values = backend_values(s->chooser->backend, letters);
  evaluator_init(&chosen, t, s->network.pool);
  for (size_t i = 0; i < letters->count; i++)
    map_put(&chosen.values, s->atoms.at[i], 0, values->args[i]);
  for (size_t i = 0; i < s->alternatives.count; i++)
    push_operand(t, s->alternatives.at[i]);
  while (t->operands.count > base) {
    Term formula = POP(&t->operands);
    Term value = evaluate(&chosen, formula);
    if (map_get(&chosen.choices, formula, 0))
      continue;
    map_put(&chosen.choices, formula, 0, formula);
    if (formula->op != OP_NOT && is_atom(s, formula)) {
      Term literal = value == t->truth ? formula : t_not(t, formula);
      const size_t rule = network_rule(&s->network, literal);
      add_if_suited(s, rule, rules);
      if (rule != NO_RULE && !map_get(&s->letters, NULL, (uint32_t)rule))
        map_put(&s->letters, NULL, (uint32_t)rule, shape_of(s, literal));
      continue;
    }
    const bool one_will_do = formula->op == (value == t->truth ? OP_OR : OP_AND);
    for (size_t i = 0; i < formula->count; i++) {
      const bool is_untaken = formula->op == OP_ITE && i &&
                              (evaluate(&chosen, formula->args[0]) == t->truth) != (i == 1);
      if (is_untaken || (one_will_do && evaluate(&chosen, formula->args[i]) != value))
        continue;
      push_operand(t, formula->args[i]);
      if (one_will_do)
        break;
    }
  }
  map_release(&chosen.values);
  map_release(&chosen.choices);
  evaluator_destroy(&chosen);
}

/* A fixed rule has `true` for its letter, and a demand has none. */
static void learn(State *s, const RuleList *conflict) {
  Terms *t = s->network.atlas->terms;
  const size_t base = t->operands.count;
  for (size_t i = 0; i < conflict->count; i++)
    if (map_get(&s->letters, NULL, (uint32_t)conflict->at[i]))
      push_operand(t, t_not(t, map_get(&s->letters, NULL, (uint32_t)conflict->at[i])));
  emit_assertion(lowering_of(s->chooser), t_any_since(t, base));
}

/* With many to come, one choice gets no more than the rules alone would. */
static Propagated propagate_choice(const State *s, Propagation *p, const RuleList *rules) {
  const size_t withheld = p->work_left > s->most_for_choice ? p->work_left - s->most_for_choice : 0;
  p->work_left -= withheld;
  const Propagated result = propagate(p, rules);
  p->work_left += withheld;
  return result;
}

/* Propagates the fixed rules, the demand on the goal, and then what Z3 chooses, until there is a
 * model. */
static Propagated choose(Turn *turn, State *s, Propagation *p, size_t demand) {
  Terms *t = s->network.atlas->terms;
  RuleList rules = {0};
  for (size_t i = 0; i < s->fixed.count; i++)
    add_if_suited(s, s->fixed.at[i], &rules);
  add_if_suited(s, demand, &rules);
  const size_t fixed_count = rules.count;
  Propagated result = s->chooser ? PROPAGATED_CONFLICT : propagate(p, &rules);
  while (s->chooser && result == PROPAGATED_CONFLICT) {
    session_drain(s->chooser);
    const Answer answer = p->work_left < WORK_FOR_CHOICE
                              ? ANSWER_UNKNOWN
                              : session_check(s->chooser, term_tuple(t, NULL, 0), turn->budget);
    if (answer != ANSWER_SAT)
      return answer == ANSWER_UNSAT ? PROPAGATED_CONFLICT : PROPAGATED_TIRED;
    p->work_left -= WORK_FOR_CHOICE;
    rules.count = fixed_count;
    add_chosen(s, &rules);
    result = propagate_choice(s, p, &rules);
    if (result == PROPAGATED_CONFLICT)
      learn(s, &p->conflict);
  }
  RELEASE(&rules);
  return result;
}

static Answer refute(Turn *turn, const State *s, const RuleList *conflict) {
  bool *clauses = pool_alloc(turn->question->pool, turn_draft(turn)->clauses.count);
  bool *rules = pool_alloc(turn->question->pool, s->network.rules.count);
  for (size_t i = 0; i < conflict->count; i++)
    rules[conflict->at[i]] = true;
  for (size_t i = 0; i < s->fixed.count; i++) {
    clauses[s->clause_of.at[i]] = rules[s->fixed.at[i]];
    rules[s->fixed.at[i]] = false;
  }
  return s->chooser ? ANSWER_UNSAT : refuted_by(turn, clauses);
}

/* The rule that the goal is above its value at the point; NO_RULE unless the first model meets that
 * if any does. */
static size_t demand_more(State *s, Term goal, Map *point) {
  Terms *t = s->network.atlas->terms;
  const size_t rule = network_rule(&s->network, t_lt(t, flat_value_at(t, goal, point), goal));
  return rule != NO_RULE && is_ceiling(&s->network.rules.at[rule], s->direction) ? rule : NO_RULE;
}

/* After a model. What is learned from here on holds only under the demands, so the question must
 * end. */
static Answer improve(Turn *turn, State *s, Propagation *p) {
  enum { MOST_WITHOUT_CHOICE = 2 };
  Term goal = turn_goal(turn);
  for (size_t i = 0; goal && (s->chooser || i < MOST_WITHOUT_CHOICE); i++) {
    const size_t demand = demand_more(s, goal, p->point);
    p->work_left = (size_t)turn->budget.effort * WORK_FOR_EFFORT + WORK_FOR_GATE * s->gate_count;
    const Propagated result = demand == NO_RULE ? PROPAGATED_STUCK : choose(turn, s, p, demand);
    turn->search->verdict.is_optimal = result == PROPAGATED_CONFLICT;
    if (result != PROPAGATED_MODEL || !confirm_point(turn, p->point, false))
      break;
  }
  return ANSWER_SAT;
}

static bool start_choosing(Turn *turn, State *s) {
  for (size_t i = 0; i < s->alternatives.count && !s->leaves_out; i++)
    shape_of(s, s->alternatives.at[i]);
  if (s->leaves_out || !s->alternatives.count || s->chooser)
    return false;
  s->chooser = open_bare_session(turn);
  for (size_t i = 0; i < s->alternatives.count; i++)
    emit_assertion(lowering_of(s->chooser), shape_of(s, s->alternatives.at[i]));
  for (size_t i = 0; i < s->fixed.count; i++) {
    Term clause = turn_draft(turn)->clauses.at[s->clause_of.at[i]];
    if (map_get(&s->letters, clause->op == OP_NOT ? clause->args[0] : clause, 0))
      emit_assertion(lowering_of(s->chooser), shape_of(s, clause));
  }
  return true;
}

static Answer take_turn(Turn *turn) {
  State *s = turn->state;
  Map point = {.pool = turn->question->pool};
  if (!turn->number) {
    sort_clauses(turn, s);
    s->direction = 1;
    /* A model that it cannot improve would only keep another way from finding the best. */
    while (turn_goal(turn) && demand_more(s, turn_goal(turn), &point) == NO_RULE)
      if ((s->direction = -s->direction) > 0)
        return retire(turn);
  }
  const size_t share = turn->number ? (size_t)turn->budget.effort * WORK_FOR_EFFORT : FIRST_WORK;
  Propagation p = {&s->network, s->direction, share + WORK_FOR_GATE * s->gate_count,
                   .point = &point};
  s->most_for_choice = p.work_left;
  Propagated result = choose(turn, s, &p, NO_RULE);
  bool is_model = result == PROPAGATED_MODEL && confirm_point(turn, &point, false);
  if (result == PROPAGATED_MODEL && (!is_model || turn_goal(turn)) && start_choosing(turn, s) &&
      !is_model) {
    p.work_left = (size_t)turn->budget.effort * WORK_FOR_EFFORT;
    result = choose(turn, s, &p, NO_RULE);
    is_model = result == PROPAGATED_MODEL && confirm_point(turn, &point, false);
  }
  if (result == PROPAGATED_CONFLICT)
    return refute(turn, s, &p.conflict);
  if (is_model)
    return improve(turn, s, &p);
  if (result == PROPAGATED_MODEL && !s->leaves_out && confirm_point(turn, &point, true))
    return ANSWER_SAT;
  return result == PROPAGATED_TIRED && turn->number < MOST_TURNS ? ANSWER_UNKNOWN : retire(turn);
}

const Way PROPAGATION_WAY = {"propagation", sizeof(State), .applies = is_staged_without_binders,
                             .take_turn = take_turn};
