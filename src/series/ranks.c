#include "series/ranks.h"

#include "series/zone_tables.h"
#include "sweep/tabulate.h"

bool summand_init(Summand *s, TableStore *store, Term term) {
  Terms *t = store->terms;
  const Term roots[] = {t->truth, with_zone_tables(store, term)};
  *s = (Summand){store, .is_formula = term->sort == t->bool_sort};
  if (!circuit_build(&s->circuit, t, &t->env->scratch, roots + s->is_formula, 2U - s->is_formula))
    return false;
  analysis_init(&s->analysis, &s->circuit, &t->env->scratch);
  return true;
}

void summand_release(Summand *s) {
  analysis_release(&s->analysis);
  circuit_release(&s->circuit);
}

/* The limit leaves room for the difference of two ranks, even if one is carried on from its period.
 */
bool rank_days(Summand *s, Range days, RankTable *table) {
  const size_t count = (size_t)(days.hi - days.lo + 1);
  const int64_t most = INT32_MAX / 2 / (int64_t)count;
  int32_t *ranks = pool_alloc(&s->store->terms->env->scratch, count * sizeof *ranks);
  *table = (RankTable){days, ranks, s->is_formula};
  if (!compute_values(s->store, &s->analysis, days, ranks))
    return false;
  for (size_t i = 0; i < count; i++) {
    if (ranks[i] < -most || ranks[i] > most)
      return false;
    ranks[i] += i ? ranks[i - 1] : 0;
  }
  return true;
}

void rank_table_release(RankTable *table) { pool_free(table->ranks); }
