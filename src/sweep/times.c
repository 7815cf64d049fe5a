#include "sweep/times.h"

#include "runs/runs.h"
#include "term/walk.h"

/* What a gate costs, in the units of an allowance. */
enum { GATE_COST = 100 };

/* A solver is seldom a match for the runs on a zone, and never on all of them. So the first try
 * gets that many times its allowance. */
enum { FOR_A_ZONE = 20, FOR_ALL_ZONES = 200 };

static const double QUIET_SECONDS = 0.1;

static bool note_view(void *context, Term term) {
  int *share = context;
  if (term->op == OP_ZONE_VIEW && *share < FOR_ALL_ZONES)
    *share = is_numeral(term->args[0]) ? FOR_A_ZONE : FOR_ALL_ZONES;
  return term->flags & HAS_ZONES;
}

typedef struct {
  const Sweeper *sweeper;
  double since;
} Watch;

static void tell_watcher(void *argument) {
  const Watch *watch = argument;
  const double spent = seconds_now() - watch->since;
  if (spent > QUIET_SECONDS)
    watch->sweeper->watch(watch->sweeper->watcher, spent, INFINITY);
}

SweepResult sweep_by_runs(Sweeper *s, Term formula, Term goal) {
  Terms *t = s->store->terms;
  int share = 1;
  if (s->is_hasty)
    walk_once(t, term_tuple(t, ARGS(formula, goal ? goal : formula)), NULL, note_view, &share);
  const double cost = (double)GATE_COST / share;
  Runner runner = {s->store, s->allowance / cost, s->watch ? tell_watcher : NULL,
                   .watcher = &(Watch){s, seconds_now()}};
  const RunsResult result = runs_decide(&runner, formula, goal, s->point);
  s->allowance = runner.work_left * cost;
  if (goal) {
    s->is_endless = result == RUNS_MODEL && runner.is_endless;
    s->is_optimal = result == RUNS_MODEL && !runner.is_endless;
  }
  if (result == RUNS_MODEL || (runner.has_model && (s->explores || result == RUNS_DECLINED)))
    return SWEEP_MODEL;
  return result == RUNS_NO_MODEL ? SWEEP_NO_MODEL
         : result == RUNS_TIRED  ? SWEEP_TOO_COSTLY
                                 : SWEEP_DECLINED;
}
