/* Zones beside functions, arrays or datatypes; what results goes to all the ways.
 *
 * A solver is slow on zones, and a draft knows nothing of a value that is read from another theory.
 * So a new constant takes the place of each such value, and an equation defines it, which keeps the
 * models. The draft then has all but those equations, and a solver has only them to meet. */
#include "search/candidate.h"
#include "term/walk.h"

enum { EXACT_SHARE = 16, MOST_NAMES = 200, MOST_PAIRS = 200 };

typedef struct {
  Problem *problem;
  Terms *terms;
  Map memo;
  TermVec named; /* each term, and then its constant */
} Purifier;

static bool applies(const Search *search, const Question *question) {
  return is_without_binders(search, question) && !search->problem->is_purified &&
         (question->flags & HAS_ZONES) &&
         (question->flags & (HAS_FUNCTIONS | HAS_ARRAYS | HAS_OTHER));
}

/* An equation would bring its conditions to where they had no say. */
static bool is_always_defined(const Purifier *p, Term term) {
  return !(term->flags & (has_lo(problem_bounds(p->problem)) ? HAS_NEW_DATES : HAS_PARTIAL));
}

static Term equation(Terms *t, Term a, Term b) {
  return term_apply(t, OP_EQ, t->bool_sort, NULL, ARGS(a, b));
}

static Term named_if_foreign(void *context, Term term, const Term *args) {
  Purifier *p = context;
  if (is_leaf(term))
    return term;
  Term rebuilt = term_rebuild(p->terms, term, args);
  if ((term->op != OP_APPLY && term->op != OP_SELECT) || (term->sort->flags & NOT_EVALUABLE) ||
      !is_always_defined(p, rebuilt) || p->named.count / 2 == MOST_NAMES)
    return rebuilt;
  PUSH(p->memo.pool, &p->named, rebuilt);
  PUSH(p->memo.pool, &p->named, problem_new_constant(p->problem, term->sort));
  return LAST(&p->named);
}

/* That the two reads have equal arguments; NULL if the draft could not tell, or they read different
 * things. */
static Term have_equal_arguments(Terms *t, Term a, Term b) {
  if (a->op != b->op || a->data != b->data || a->sort != b->sort || a->count != b->count)
    return NULL;
  for (size_t i = 0; i < a->count; i++)
    if (a->args[i] != b->args[i] && !(is_evaluable(a->args[i]) && is_evaluable(b->args[i])))
      return NULL;
  const size_t base = t->operands.count;
  for (size_t i = 0; i < a->count; i++)
    push_operand(t, a->args[i] == b->args[i] ? t->truth : equation(t, a->args[i], b->args[i]));
  return t_all_since(t, base);
}

/* The draft is also told that equal arguments give equal values, as Ackermann's reduction has it.
 */
static void define_names(const Purifier *p) {
  Terms *t = p->terms;
  const Term *named = p->named.at;
  for (size_t i = 0, pairs = 0; i < p->named.count; i += 2) {
    problem_require(p->problem, equation(t, named[i + 1], named[i]), NOWHERE);
    for (size_t j = 0; j < i && pairs < MOST_PAIRS; j += 2) {
      Term is_same = have_equal_arguments(t, named[i], named[j]);
      pairs += is_same != NULL;
      if (is_same)
        problem_require(p->problem, t_implies(t, is_same, equation(t, named[i + 1], named[j + 1])),
                        NOWHERE);
    }
  }
}

typedef struct {
  Search *side; /* NULL if it would be the same problem */
  Term goal;
} State;

static void purify(Turn *turn, State *s) {
  const TermVec formulas = turn_formulas(turn);
  Purifier p = {.terms = turn->search->problem->terms, .memo.pool = turn->question->pool};
  Search *side = search_open_derived(turn->search->host, turn->search->problem, &p.problem);
  const Rewrite how = {p.terms, &p.memo, 0, &p, NULL, named_if_foreign};
  p.problem->is_purified = true;
  for (size_t i = 0; i < formulas.count; i++)
    problem_require(p.problem, rewrite(&how, formulas.at[i]), NOWHERE);
  s->goal = turn->question->goal ? rewrite(&how, turn->question->goal) : NULL;
  define_names(&p);
  s->side = p.named.count ? side : NULL;
}

static Answer take_turn(Turn *turn) {
  State *s = turn->state;
  if (!turn->number)
    purify(turn, s);
  return s->side ? delegate(turn, s->side, s->goal, EXACT_SHARE) : retire(turn);
}

const Way PURIFICATION_WAY = {sizeof(State), .applies = applies, .take_turn = take_turn,
                              .is_quick = true};
