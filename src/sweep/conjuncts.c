/* A conjunction is swept in parts that share no variable. */
#include "flat/variables.h"
#include "sweep/projection.h"
#include "sweep/times.h"

/* The conjuncts with that leader, given each one's next with the same. */
static Term part_led_by(Terms *t, const TermVec *conjuncts, const size_t *next, size_t leader) {
  const size_t base = t->operands.count;
  for (size_t i = leader; i < conjuncts->count; i = next[i])
    push_operand(t, conjuncts->at[i]);
  return t_all_since(t, base);
}

/* For the conjunction of two formulas that share no variable. */
static SweepResult for_both(SweepResult a, SweepResult b) {
  if (a == SWEEP_NO_MODEL || b == SWEEP_NO_MODEL)
    return SWEEP_NO_MODEL;
  if (a == SWEEP_DECLINED || b == SWEEP_DECLINED)
    return SWEEP_DECLINED;
  return a == SWEEP_MODEL ? b : a;
}

static bool is_settled(SweepResult result) {
  return result == SWEEP_MODEL || result == SWEEP_NO_MODEL;
}

/* A count of seconds may be a plain integer or a bit-vector, so the runs get a second try at those.
 */
static SweepResult sweep_part(Sweeper *s, Term formula, Term goal) {
  if ((formula->flags | (goal ? goal->flags : 0)) & HAS_TIMES) {
    const SweepResult by_runs = sweep_by_runs(s, formula, goal);
    return by_runs == SWEEP_DECLINED ? sweep_or_project(s, formula, goal) : by_runs;
  }
  const SweepResult by_lanes = sweep_or_project(s, formula, goal);
  if (is_settled(by_lanes) || !s->has_times)
    return by_lanes;
  const SweepResult by_runs = sweep_by_runs(s, formula, goal);
  return by_runs == SWEEP_DECLINED ? by_lanes : by_runs;
}

SweepResult sweep_conjuncts(Sweeper *s, const TermVec *conjuncts, Term goal, bool *blamed) {
  Terms *t = s->store->terms;
  const size_t count = conjuncts->count;
  Term *terms = pool_alloc(&t->env->scratch, (count + 1) * sizeof(Term));
  size_t *leaders = pool_alloc(&t->env->scratch, 2 * (count + 1) * sizeof *leaders);
  size_t *next = leaders + count + 1;
  for (size_t i = 0; i <= count; i++) {
    terms[i] = i < count ? conjuncts->at[i] : goal ? goal : t->truth;
    next[i] = count;
  }
  find_components(t, terms, count + 1, leaders);
  for (size_t i = count; i-- > 0;)
    if (leaders[i] != i) {
      next[i] = next[leaders[i]];
      next[leaders[i]] = i;
    }
  SweepResult whole = SWEEP_MODEL;
  for (size_t i = 0; i <= count && whole != SWEEP_NO_MODEL; i++) {
    const bool has_goal = goal && leaders[count] == i;
    if (leaders[i] != i || (i == count && !has_goal))
      continue;
    const SweepResult part =
        sweep_part(s, part_led_by(t, conjuncts, next, i), has_goal ? goal : NULL);
    whole = for_both(whole, part);
    for (size_t j = i; j < count && part == SWEEP_NO_MODEL && blamed; j = next[j])
      blamed[j] = true;
  }
  pool_free((void *)terms);
  pool_free(leaders);
  return whole;
}
