#include "flat/confine.h"

#include "flat/stretch.h"

/* A limit passes along one clause in each pass, at least. */
enum { PASSES = 3 };

static const Interval NEAR = {-((Wide)1 << 40), (Wide)1 << 40};

static Range range_in(const Map *confined, Term variable) {
  Term copy = map_get(confined, variable, 0);
  return (copy ? copy : variable)->range;
}

static bool is_near(Wide end) { return lies_within((Interval){end, end}, NEAR); }

static void note_range(Terms *t, Map *confined, Term variable, Interval values) {
  const Range range = range_meet(range_in(confined, variable),
                                 (Range){is_near(values.lo) ? (int64_t)values.lo : -UNBOUNDED,
                                         is_near(values.hi) ? (int64_t)values.hi : UNBOUNDED});
  const bool is_date = stands_for_date(variable);
  if (range.lo > range.hi || (!has_lo(range) && !has_hi(range)))
    return;
  map_put(
      confined, variable, 0,
      flat_variable(t, is_date ? STANDS_FOR_DATE : STANDS_FOR_NUMBER, variable->args[0], range));
}

static void narrow_by(Terms *t, Term clause, Map *confined) {
  Pool *scratch = &t->env->scratch;
  Circuit circuit;
  if (circuit_build(&circuit, t, scratch, &clause, 1)) {
    Survey survey;
    Box box = {0};
    for (size_t v = 0; v < circuit.variable_count; v++)
      box.at[v] = interval_of_range(range_in(confined, circuit.variables[v]));
    survey_init(&survey, &circuit, scratch);
    const bool may_hold = narrow_box(&survey, scratch, &box);
    for (size_t v = 0; v < circuit.variable_count && may_hold; v++)
      note_range(t, confined, circuit.variables[v], box.at[v]);
    survey_release(&survey);
  }
  circuit_release(&circuit);
}

Range confine_variables(Terms *t, const TermVec *clauses, Map *confined) {
  for (size_t i = 0; i < PASSES * clauses->count; i++)
    narrow_by(t, clauses->at[i % clauses->count], confined);
  Range limits = {UNBOUNDED, -UNBOUNDED};
  for (size_t i = 0; i < map_count(confined); i++) {
    Term variable = confined->entries.at[i].key;
    const Range range = range_in(confined, variable);
    if (stands_for_date(variable))
      limits = range_hull(limits, (Range){has_lo(range) ? range.lo : range.hi,
                                          has_hi(range) ? range.hi : range.lo});
  }
  return limits;
}
