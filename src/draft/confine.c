#include "draft/confine.h"

#include "analysis/partition.h"

/* A limit passes along one clause in each pass, at least. */
enum { PASSES = 3 };

static const Interval NEAR = {-((Wide)1 << 40), (Wide)1 << 40};

static Interval domain_in(const Map *confined, Term variable) {
  Term copy = map_get(confined, variable, 0);
  return domain_of(copy ? copy : variable);
}

static bool is_near(Wide end) { return lies_within((Interval){end, end}, NEAR); }

static void note_range(Terms *t, Map *confined, Term variable, Interval values) {
  const Interval domain = interval_meet(domain_in(confined, variable),
                                        (Interval){is_near(values.lo) ? values.lo : -ENDLESS,
                                                   is_near(values.hi) ? values.hi : ENDLESS});
  if (domain.lo <= domain.hi && !lies_within(ALL_INTEGERS, domain))
    map_put(confined, variable, 0, flat_variable(t, role_of(variable), variable->args[0], domain));
}

static void narrow_by(Terms *t, Term clause, Map *confined) {
  Pool *scratch = &t->env->scratch;
  Circuit circuit;
  if (circuit_build(&circuit, t, scratch, &clause, 1)) {
    Analysis analysis;
    Box box = {0};
    for (size_t v = 0; v < circuit.variable_count; v++)
      box.at[v] = domain_in(confined, circuit.variables[v]);
    analysis_init(&analysis, &circuit, scratch);
    const bool may_hold = narrow_box(&analysis, scratch, &box);
    for (size_t v = 0; v < circuit.variable_count && may_hold; v++)
      note_range(t, confined, circuit.variables[v], box.at[v]);
    analysis_release(&analysis);
  }
  circuit_release(&circuit);
}

Range confine_variables(Terms *t, const TermVec *clauses, Map *confined) {
  for (size_t i = 0; i < PASSES * clauses->count; i++)
    narrow_by(t, clauses->at[i % clauses->count], confined);
  Range limits = {UNBOUNDED, -UNBOUNDED};
  for (size_t i = 0; i < map_count(confined); i++) {
    Term variable = confined->entries.at[i].key;
    const Range range = range_of_interval(domain_in(confined, variable));
    if (stands_for_date(variable))
      limits = range_hull(limits, (Range){has_lo(range) ? range.lo : range.hi,
                                          has_hi(range) ? range.hi : range.lo});
  }
  return limits;
}
