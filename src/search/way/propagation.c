/* Plans and chains: bounds between monotone functions of dates, and tests on one date.
 * propagate/propagate.c has the argument. A clause that is neither is left out, so a conflict
 * stands and the evaluator judges a model.
 *
 * Among alternatives Z3 chooses, knowing only their Boolean shape and the conflicts found so far.
 * Each of those is true of the calendar, so its unsat is final. A goal is one more bound, above the
 * best so far. */
#include "draft/audit.h"
#include "lower/emit.h"
#include "propagate/propagate.h"
#include "search/candidate.h"

/* Gates that may be evaluated for each unit of effort, and at first for each gate of the rules. */
enum {
  WORK_FOR_EFFORT = 30,
  WORK_FOR_GATE = 60,
  FIRST_WORK = 60000,
  WORK_FOR_CHOICE = 20000,
  MOST_TURNS = 5
};

typedef struct {
  Draft *draft;
  Network network;
  RuleList fixed;
  Map fixed_clauses;        /* the literal of each, to its clause, plus 1 */
  VEC(size_t) alternatives; /* the clauses that Z3 chooses within */
  size_t clause_in_hand;    /* of those, while its shape is made */
  TermVec atoms;            /* of those */
  Map shapes;               /* a part of those, to its Boolean shape over a letter for each atom */
  Map origins;              /* an atom of those, to its clause, plus 1 */
  bool leaves_out;          /* some clause */
  size_t gate_count, most_for_choice;
  int direction;
  Session *chooser;
} State;

static Term atom_of(Term literal) { return literal->op == OP_NOT ? literal->args[0] : literal; }

static bool is_atom(State *s, Term formula) {
  return formula->op == OP_LE || sole_variable(&s->network.support, formula) || !formula->count;
}

/* NULL for a formula that is looked into. */
static Term letter_for_atom(void *context, Term formula) {
  State *s = context;
  Terms *t = s->network.store->terms;
  if (formula->op == OP_NOT || !is_atom(s, formula) || map_get(&s->shapes, formula, 0))
    return NULL;
  Term letter = term_apply(t, OP_HELPER, t->bool_sort, "atom", ARGS(formula));
  PUSH(s->network.pool, &s->atoms, formula);
  s->leaves_out |= network_rule(&s->network, formula) == NO_RULE;
  map_put(&s->shapes, formula, 0, letter);
  map_put_number(&s->origins, formula, 0, s->clause_in_hand + 1);
  return letter;
}

static Term rebuild(void *context, Term like, const Term *args) {
  return t_rebuild(((State *)context)->network.store->terms, like, args);
}

static Term shape_of(State *s, Term formula) {
  return rewrite(&(Rewrite){s->network.store->terms, &s->shapes, 0, s, letter_for_atom, rebuild},
                 formula);
}

static void sort_clauses(Turn *turn, State *s) {
  Pool *pool = turn->question->pool;
  s->draft = turn_draft(turn);
  network_init(&s->network, &turn->search->host->store, pool);
  s->shapes.pool = s->origins.pool = s->fixed_clauses.pool = pool;
  for (size_t i = 0; i < s->draft->clauses.count; i++) {
    Term clause = s->draft->clauses.at[i];
    const size_t rule = network_rule(&s->network, clause);
    if (rule != NO_RULE) {
      PUSH(pool, &s->fixed, rule);
      map_put_number(&s->fixed_clauses, clause, 0, i + 1);
      s->gate_count += s->network.rules.at[rule].circuit.gates.count;
    } else if (is_atom(s, atom_of(clause))) {
      s->leaves_out = true;
    } else {
      PUSH(pool, &s->alternatives, i);
    }
  }
}

static Term literal_of(const State *s, size_t rule) { return s->network.rules.at[rule].literal; }

static void add_if_suited(State *s, size_t rule, RuleList *rules) {
  if (rule != NO_RULE && suits_direction(&s->network.rules.at[rule], s->direction))
    PUSH(s->network.pool, rules, rule);
}

static void read_letters(State *s, Evaluator *chosen) {
  Terms *t = s->network.store->terms;
  const size_t base = t->operands.count;
  for (size_t i = 0; i < s->atoms.count; i++)
    push_operand(t, shape_of(s, s->atoms.at[i]));
  Term letters = term_tuple_since(t, base);
  Term values = backend_values(s->chooser->backend, letters);
  for (size_t i = 0; i < letters->count; i++)
    evaluator_assign(chosen, letters->args[i], values->args[i]);
}

static bool is_chosen(State *s, Evaluator *chosen, Term formula) {
  return evaluate(chosen, shape_of(s, formula)) == chosen->terms->truth;
}

/* Pushes enough of a connective's arguments to give it the value that it has. */
static void push_reasons(State *s, Evaluator *chosen, Term formula) {
  const bool holds = is_chosen(s, chosen, formula);
  const bool one_will_do = formula->op == (holds ? OP_OR : OP_AND);
  for (size_t i = 0; i < formula->count; i++) {
    const bool is_untaken =
        formula->op == OP_ITE && i && is_chosen(s, chosen, formula->args[0]) != (i == 1);
    if (is_untaken || (one_will_do && is_chosen(s, chosen, formula->args[i]) != holds))
      continue;
    push_operand(chosen->terms, formula->args[i]);
    if (one_will_do)
      break;
  }
}

/* Adds enough of the literals that Z3 has chosen to make the alternatives true. */
static void add_chosen(State *s, RuleList *rules) {
  Terms *t = s->network.store->terms;
  Map seen = {.pool = s->network.pool};
  Evaluator chosen;
  evaluator_init(&chosen, t, seen.pool);
  read_letters(s, &chosen);
  const size_t base = t->operands.count;
  for (size_t i = 0; i < s->alternatives.count; i++)
    push_operand(t, s->draft->clauses.at[s->alternatives.at[i]]);
  while (t->operands.count > base) {
    Term formula = POP(&t->operands);
    if (map_get(&seen, formula, 0))
      continue;
    map_put(&seen, formula, 0, formula);
    if (formula->op == OP_NOT || !is_atom(s, formula)) {
      push_reasons(s, &chosen, formula);
      continue;
    }
    Term literal = is_chosen(s, &chosen, formula) ? formula : t_not(t, formula);
    add_if_suited(s, network_rule(&s->network, literal), rules);
  }
  map_release(&seen);
  evaluator_destroy(&chosen);
}

/* Tells Z3 that the chosen literals of the conflict do not hold together. */
static void learn(State *s, const RuleList *conflict, size_t demand) {
  Terms *t = s->network.store->terms;
  const size_t base = t->operands.count;
  for (size_t i = 0; i < conflict->count; i++) {
    Term literal = literal_of(s, conflict->at[i]);
    if (conflict->at[i] != demand && !map_get(&s->fixed_clauses, literal, 0))
      push_operand(t, t_not(t, shape_of(s, literal)));
  }
  emit_assertion(lowering_of(s->chooser), t_any_since(t, base));
}

/* Each rule must be false where the conflict takes it to be. The evaluator must agree with the flat
 * forms there, and must not find the premise of a fixed rule true. */
static void replay_conflict(State *s, const Propagation *p) {
  Terms *t = s->network.store->terms;
  for (size_t i = 0; i < p->violations.count; i++) {
    const Violation *violation = &p->violations.at[i];
    const Rule *rule = &s->network.rules.at[violation->rule];
    Map point = {.pool = s->network.pool};
    for (size_t v = 0; v < rule->circuit.variable_count; v++)
      map_put(&point, rule->circuit.variables[v], 0, wide_numeral(t, violation->point[v]));
    const size_t fixed = map_get_number(&s->fixed_clauses, rule->literal, 0);
    const size_t clause = fixed ? fixed : map_get_number(&s->origins, atom_of(rule->literal), 0);
    const bool holds = flat_value_at(t, rule->literal, &point) == t->truth;
    Term premise =
        clause ? s->draft->premises.at[s->draft->sources.at[clause - 1]].term : t->falsity;
    const bool premise_holds = audit_at(s->draft, premise, &point) == t->truth;
    verify(t->env, !holds && !(fixed && premise_holds),
           "a conflict of propagation does not replay");
    map_release(&point);
  }
}

static Propagated propagate_and_replay(State *s, Propagation *p, const RuleList *rules) {
  const Propagated result = propagate(p, rules);
  if (result == PROPAGATED_CONFLICT && IS_CHECKED)
    replay_conflict(s, p);
  return result;
}

/* With many to come, one choice gets no more than the rules alone would. */
static Propagated propagate_choice(State *s, Propagation *p, const RuleList *rules) {
  const size_t withheld = p->work_left > s->most_for_choice ? p->work_left - s->most_for_choice : 0;
  p->work_left -= withheld;
  const Propagated result = propagate_and_replay(s, p, rules);
  p->work_left += withheld;
  return result;
}

/* Propagates the fixed rules, the demand on the goal, and then what Z3 chooses, until there is a
 * model. */
static Propagated choose(Turn *turn, State *s, Propagation *p, size_t demand) {
  Terms *t = s->network.store->terms;
  RuleList rules = {0};
  for (size_t i = 0; i < s->fixed.count; i++)
    add_if_suited(s, s->fixed.at[i], &rules);
  add_if_suited(s, demand, &rules);
  const size_t fixed_count = rules.count;
  Propagated result = s->chooser ? PROPAGATED_CONFLICT : propagate_and_replay(s, p, &rules);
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
      learn(s, &p->conflict, demand);
  }
  RELEASE(&rules);
  return result;
}

/* Z3's refutation may rest on any clause. */
static Answer refute(Turn *turn, const State *s, const RuleList *conflict) {
  if (s->chooser)
    return ANSWER_UNSAT;
  bool *clauses = pool_alloc(turn->question->pool, s->draft->clauses.count);
  for (size_t i = 0; i < conflict->count; i++)
    clauses[map_get_number(&s->fixed_clauses, literal_of(s, conflict->at[i]), 0) - 1] = true;
  return refuted_by(turn, clauses);
}

/* The rule that the goal is above its value at the point; NO_RULE unless the first model meets that
 * if any does. */
static size_t demand_more(State *s, Term goal, Map *point) {
  Terms *t = s->network.store->terms;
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

/* Opens the chooser, unless there is nothing to choose or some clause has no rule. */
static void start_choosing(Turn *turn, State *s) {
  const Term *clauses = s->draft->clauses.at;
  for (size_t i = 0; i < s->alternatives.count && !s->leaves_out; i++) {
    s->clause_in_hand = s->alternatives.at[i];
    shape_of(s, clauses[s->clause_in_hand]);
  }
  if (s->leaves_out || !s->alternatives.count)
    return;
  s->chooser = open_bare_session(turn);
  for (size_t i = 0; i < s->alternatives.count; i++)
    emit_assertion(lowering_of(s->chooser), shape_of(s, clauses[s->alternatives.at[i]]));
  for (size_t i = 0; i < s->fixed.count; i++)
    if (map_get(&s->shapes, atom_of(literal_of(s, s->fixed.at[i])), 0))
      emit_assertion(lowering_of(s->chooser), shape_of(s, literal_of(s, s->fixed.at[i])));
}

/* False if neither direction can improve the goal: a model would then only keep another way from
 * finding the best. */
static bool choose_direction(Turn *turn, State *s, Map *point) {
  Term goal = turn_goal(turn);
  for (s->direction = 1; s->direction >= -1; s->direction -= 2)
    if (!goal || demand_more(s, goal, point) != NO_RULE)
      return true;
  return false;
}

static Answer take_turn(Turn *turn) {
  State *s = turn->state;
  Map point = {.pool = turn->question->pool};
  if (keeps_binders(turn))
    return retire(turn);
  if (!turn->number) {
    sort_clauses(turn, s);
    if (!choose_direction(turn, s, &point))
      return retire(turn);
  }
  const size_t share = turn->number ? (size_t)turn->budget.effort * WORK_FOR_EFFORT : FIRST_WORK;
  Propagation p = {&s->network, s->direction, share + WORK_FOR_GATE * s->gate_count,
                   .point = &point};
  s->most_for_choice = p.work_left;
  Propagated result = choose(turn, s, &p, NO_RULE);
  bool is_model = result == PROPAGATED_MODEL && confirm_point(turn, &point, false);
  const bool wants_chooser =
      result == PROPAGATED_MODEL && !s->chooser && (!is_model || turn_goal(turn));
  if (wants_chooser)
    start_choosing(turn, s);
  if (wants_chooser && s->chooser && !is_model) {
    p.work_left = (size_t)turn->budget.effort * WORK_FOR_EFFORT;
    result = choose(turn, s, &p, NO_RULE);
    is_model = result == PROPAGATED_MODEL && confirm_point(turn, &point, false);
  }
  if (result == PROPAGATED_CONFLICT)
    return refute(turn, s, &p.conflict);
  if (is_model)
    return improve(turn, s, &p);
  if (result == PROPAGATED_MODEL && !s->leaves_out)
    return confirm_point(turn, &point, true) ? ANSWER_SAT : retire(turn);
  return result == PROPAGATED_TIRED && turn->number < MOST_TURNS ? ANSWER_UNKNOWN : retire(turn);
}

const Way PROPAGATION_WAY = {sizeof(State), .applies = reads_draft, .take_turn = take_turn,
                             .is_quick = true};
