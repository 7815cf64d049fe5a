/* Whatever hangs on one date or year, with small integers and nearby dates as further loops, is
 * decided by computing it; sweep/sweep.c has the argument. The draft's clauses follow from the
 * formulas, so it is unsat if they have no model. An optimum holds only if they say as much as the
 * formulas. */
#include "sweep/sweep.h"
#include "flat/variables.h"
#include "search/candidate.h"

/* A plan that is within reach is sure to settle the question, so it gets more than its share.
 * Before the sketch has had a turn, that is only about as long as Z3 takes to start. */
enum { QUICK_SHARE = 1500, FULL_SHARE = 100000, MOST_TURNS = 6 };

static bool finds_sure_model(Turn *turn, Sweeper *sweeper) {
  const Draft *draft = turn_draft(turn);
  TermVec clauses = {0};
  for (size_t i = 0; i < draft->sufficient.count; i++)
    add_conjuncts(draft->lowering.terms, turn->question->pool, draft->sufficient.at[i], &clauses);
  return sweep_conjuncts(sweeper, &clauses, NULL, NULL) == SWEEP_MODEL &&
         confirm_point(turn, sweeper->point, false);
}

static bool refutes_weaker_clauses(Turn *turn, Sweeper sweeper) {
  const Draft *draft = turn_draft(turn);
  Pool *pool = turn->question->pool;
  const TermVec weaker = weakened_conjuncts(draft->lowering.terms, pool, &draft->clauses);
  sweeper.point = &(Map){.pool = pool};
  sweeper.explores = false;
  return weaker.count && sweep_conjuncts(&sweeper, &weaker, NULL, NULL) == SWEEP_NO_MODEL;
}

static Answer try_sweep(Turn *turn, bool is_quick) {
  Question *q = turn->question;
  Verdict *verdict = &turn->search->verdict;
  Draft *draft = turn_draft(turn);
  Map point = {.pool = q->pool};
  Sweeper sweeper = {&turn->search->host->store,
                     (double)turn->budget.effort * (is_quick ? QUICK_SHARE : FULL_SHARE),
                     !is_quick && turn->number,
                     is_quick,
                     .has_times = q->flags & HAS_TIMES,
                     .point = &point,
                     .watch = rival_mind_sweep,
                     .watcher = turn->search->host};
  const Sweeper fresh = sweeper;
  bool *blamed = pool_alloc(q->pool, draft->clauses.count);
  const SweepResult swept = sweep_conjuncts(&sweeper, &draft->clauses, turn_goal(turn), blamed);
  if (swept == SWEEP_NO_MODEL)
    return refuted_by(turn, blamed);
  if (swept != SWEEP_MODEL && !is_quick && refutes_weaker_clauses(turn, fresh))
    return ANSWER_UNSAT;
  if (swept != SWEEP_MODEL)
    return swept == SWEEP_DECLINED || turn->number >= MOST_TURNS ? retire(turn) : ANSWER_UNKNOWN;
  if (confirm_point(turn, &point, false)) {
    verdict->is_optimal = sweeper.is_optimal;
    verdict->is_endless = sweeper.is_endless && draft->is_exact;
    return ANSWER_SAT;
  }
  Map sure = {.pool = q->pool};
  sweeper.point = &sure;
  if (!draft->is_exact && (finds_sure_model(turn, &sweeper) ||
                           (!keeps_binders(turn) && confirm_point(turn, &point, true))))
    return ANSWER_SAT;
  return retire(turn);
}

static Answer take_quick_turn(Turn *turn) {
  const Answer answer = try_sweep(turn, true);
  turn->question->is_swept = turn->is_retired;
  turn->is_retired = true;
  return answer;
}

static Answer take_turn(Turn *turn) {
  return turn->question->is_swept ? retire(turn) : try_sweep(turn, false);
}

const Way QUICK_SWEEP_WAY = {
    .applies = reads_draft, .take_turn = take_quick_turn, .is_quick = true};
const Way LONG_SWEEP_WAY = {.applies = reads_draft, .take_turn = take_turn};
