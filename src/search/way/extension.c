/* For a long stack that has only grown since the last check, at a cost that depends on what is new.
 *
 * Formulas that had no model still have none. Otherwise the last model is mended: a side search
 * gets only the new formulas, with the old constants fixed. While it has no model they are set
 * free, the newest first; and each old formula that its model breaks is added. With nothing fixed
 * it has a part of the formulas, so its unsat is final. */
#include "lower/encoding/cycle.h"
#include "search/candidate.h"
#include "term/times.h"

enum {
  FEWEST_ITEMS = 32, /* that are not as quick to solve anew */
  MOST_FORMULAS = 64,
  FEWEST_SIDES = 24,   /* that it may open */
  ITEMS_FOR_SIDE = 16, /* that take as long to solve anew as one more takes */
  SHORTEST_REACH = 2,
  REACH_FOR_ITEM = 366,
};

/* The tags of Mending.marks, after that of walk_once. */
enum { IS_FREE = 1, IS_TAKEN };

typedef struct {
  Turn *turn;
  Models *models;
  Terms *terms;
  TermVec formulas, constants; /* of the side search */
  Map marks;
  size_t free_count, sides;

  /* To move a constant that many items may have means judging them all again. So it is asked to
   * move further than it must, and ever further while that makes its value last. */
  Term leaper, origin; /* NULL if there is none; its number at first */
  int64_t reach;
  int64_t direction; /* 0 once neither has a model */
} Mending;

static bool applies(const Search *search, const Question *question) {
  return uses_portfolio(search) && search->problem->items.count >= FEWEST_ITEMS &&
         (search->is_refuted ||
          (search->models.kept.exists && !question->goal && !has_binders(question)));
}

static void set_free(Mending *m, Term constant) {
  map_put(&m->marks, constant, IS_FREE, constant);
  m->free_count++;
}

static bool note_constant(void *context, Term term) {
  Mending *m = context;
  if (!is_declared_constant(term))
    return true;
  PUSH(m->marks.pool, &m->constants, term);
  if (kept_first_use(m->models, term) >= m->models->kept.solved)
    set_free(m, term);
  return false;
}

/* False if there is no room for it, or the evaluator could not judge it. */
static bool take_formula(Mending *m, Term formula) {
  if (map_get(&m->marks, formula, IS_TAKEN))
    return true;
  if (m->formulas.count == MOST_FORMULAS || !is_evaluable(formula))
    return false;
  map_put(&m->marks, formula, IS_TAKEN, formula);
  PUSH(m->marks.pool, &m->formulas, formula);
  walk_once(m->terms, formula, &m->marks, note_constant, m);
  return true;
}

static bool take_new_formulas(Mending *m) {
  const Problem *p = m->models->problem;
  const TermVec *assumed = m->turn->question->assumed;
  for (size_t i = m->models->kept.solved; i < p->items.count; i++)
    if (p->items.at[i].formula && !take_formula(m, p->items.at[i].formula))
      return false;
  for (size_t i = 0; i < assumed->count; i++)
    if (!take_formula(m, assumed->at[i]))
      return false;
  return true;
}

static size_t items_since_first_use(const Mending *m, Term constant) {
  return m->models->problem->items.count - kept_first_use(m->models, constant);
}

/* A client that rules out each model in turn is never outrun, and so gets short moves. */
static int64_t next_reach(Models *models, Term constant) {
  const Stride *last = kept_stride(models, constant);
  const bool may_pay = last->was_forced || models->kept.number > last->model + 1;
  return max64(may_pay ? 2 * last->length : last->length / 2, SHORTEST_REACH);
}

static void choose_leaper(Mending *m, Term constant) {
  Terms *t = m->terms;
  const bool is_ordered = constant->sort == t->date_sort || constant->sort == t->int_sort;
  m->leaper = NULL;
  m->direction = 0;
  if (!is_ordered || items_since_first_use(m, constant) < FEWEST_ITEMS)
    return;
  m->origin = evaluate(&m->models->kept.values, number_term(t, constant));
  if (!is_small(m->origin) || !range_contains(MODERATE, m->origin->range))
    return;
  m->leaper = constant;
  m->reach = next_reach(m->models, constant);
  m->direction = 1;
}

/* False if none is fixed. */
static bool free_newest(Mending *m) {
  Term newest = NULL;
  for (size_t i = 0; i < m->constants.count; i++) {
    Term constant = m->constants.at[i];
    if (!map_get(&m->marks, constant, IS_FREE) &&
        (!newest || kept_first_use(m->models, constant) >= kept_first_use(m->models, newest)))
      newest = constant;
  }
  if (!newest)
    return false;
  set_free(m, newest);
  choose_leaper(m, newest);
  return true;
}

static Term leap(const Mending *m) {
  Terms *t = m->terms;
  Term target = term_int(t, small_value(m->origin) + m->direction * m->reach);
  return term_apply(t, m->direction > 0 ? OP_GE : OP_LE, t->bool_sort, NULL,
                    ARGS(number_term(t, m->leaper), target));
}

static void note_stride(const Mending *m) {
  Term now = evaluate(&m->models->kept.values, number_term(m->terms, m->leaper));
  const int64_t origin = small_value(m->origin);
  const int64_t length = min64(max64(now->range.lo - origin, origin - now->range.hi),
                               REACH_FOR_ITEM * (int64_t)items_since_first_use(m, m->leaper));
  *kept_stride(m->models, m->leaper) =
      (Stride){m->models->kept.number, m->direction ? length : m->reach / 4, length > m->reach};
}

static Search *open_side(const Mending *m) {
  Terms *t = m->terms;
  Problem bare = *m->models->problem;
  Problem *part = NULL;
  bare.items.count = 0;
  Search *side = search_open_derived(m->turn->search->host, &bare, &part);
  for (size_t i = 0; i < m->constants.count; i++) {
    Term constant = m->constants.at[i];
    Term value = assigned_value(&m->models->kept.values, constant);
    problem_add(part, (Item){ITEM_DECLARATION, .decl = decl_of(constant)});
    if (value && !map_get(&m->marks, constant, IS_FREE))
      problem_require(part, term_apply(t, OP_EQ, t->bool_sort, NULL, ARGS(constant, value)),
                      NOWHERE);
  }
  for (size_t i = 0; i < m->formulas.count; i++)
    problem_require(part, m->formulas.at[i], NOWHERE);
  if (m->direction)
    problem_require(part, leap(m), NOWHERE);
  return side;
}

/* After sat, the kept model has the side's values. */
static Answer ask_side(Mending *m) {
  Search *side = open_side(m);
  const Answer answer = search_decide(side, &(TermVec){0}, m->turn->budget);
  for (size_t i = 0; i < m->constants.count && answer == ANSWER_SAT; i++) {
    Term value = evaluate(&side->models.accepted, m->constants.at[i]);
    if (is_value(m->terms, value))
      kept_assign(m->models, m->constants.at[i], value);
  }
  search_close(side);
  return answer;
}

static Answer meet_formulas(Mending *m) {
  if (!m->free_count)
    free_newest(m);
  while (m->sides++ < FEWEST_SIDES + m->models->problem->items.count / ITEMS_FOR_SIDE) {
    const Answer answer = ask_side(m);
    if (answer != ANSWER_UNSAT)
      return answer;
    if (m->direction)
      m->direction = m->direction > 0 ? -1 : 0;
    else if (!free_newest(m))
      return answer;
  }
  return ANSWER_UNKNOWN;
}

static Answer take_turn(Turn *turn) {
  Search *search = turn->search;
  const TermVec *assumed = turn->question->assumed;
  Mending m = {turn, &search->models, search->host->terms, .marks.pool = turn->question->pool};
  turn->is_retired = true;
  if (search->is_refuted)
    return ANSWER_UNSAT;
  if (!kept_catch_up(m.models))
    return ANSWER_UNKNOWN;
  Term broken = kept_judge(m.models, assumed);
  if (broken && !take_new_formulas(&m))
    return ANSWER_UNKNOWN;
  while (broken) {
    const Answer answer = take_formula(&m, broken) ? meet_formulas(&m) : ANSWER_UNKNOWN;
    if (answer != ANSWER_SAT)
      return answer;
    broken = kept_judge(m.models, assumed);
    if (broken && map_get(&m.marks, broken, IS_TAKEN))
      return ANSWER_UNKNOWN; /* the side's model needs more than its constants */
  }
  if (m.leaper)
    note_stride(&m);
  search_accept_kept(search);
  return ANSWER_SAT;
}

const Way EXTENSION_WAY = {.applies = applies, .take_turn = take_turn, .is_quick = true};
