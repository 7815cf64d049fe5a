#include "search/relaxation.h"

#include "sweep/tabulate.h"

Term drift_fact(Terms *t, const Use *use) {
  const Table *table = use->table;
  const int64_t shared = (int64_t)common_divisor(table->period, table->growth);
  Term scaled = t_times(t, table->period / shared, use->value);
  Term drift = t_sub(t, scaled, t_times(t, table->growth / shared, use->argument));
  return in_interval(t, drift, interval_divide(table->drift, shared));
}

Term step_fact(Terms *t, const Use *from, const Use *to) {
  Term distance = t_sub(t, to->argument, from->argument);
  Term rise = t_sub(t, to->value, from->value);
  Term least = t_times(t, (int64_t)from->table->step.lo, distance);
  Term most = t_times(t, (int64_t)from->table->step.hi, distance);
  Term onward = t_and(t, t_le(t, least, rise), t_le(t, rise, most));
  Term back = t_and(t, t_le(t, most, rise), t_le(t, rise, least));
  return t_and(t, t_implies(t, t_at_least(t, distance, 0), onward),
               t_implies(t, t_at_most(t, distance, 0), back));
}

/* Large coefficients are slow, so a drift that has them waits for a model that breaks it. */
static Use use_of(Relaxation *level, const Table *table, Term argument) {
  Terms *t = level->store->terms;
  Term entry = flat_table(t, table, argument);
  const Use use = {
      table, argument,
      .value =
          is_numeral(entry)
              ? entry
              : term_make(t, (Shape){OP_HELPER, t->int_sort, "entry", entry->range}, ARGS(entry))};
  if (map_get(&level->memo, entry, 1))
    return use;
  map_put(&level->memo, entry, 1, entry);
  PUSH(level->memo.pool, &level->uses, use);
  emit_needs(lowering_of(level->session), term_tuple(t, ARGS(use.argument, use.value)));
  if (table->growth % table->period == 0)
    state_fact(level, drift_fact(t, &use));
  return use;
}

/* The first days of a month and of the next. */
static void month_edges(Relaxation *level, Term month, Term edges[2]) {
  Terms *t = level->store->terms;
  const Use first = use_of(level, &level->store->calendar[FIRST_DAY], month);
  const Use next = use_of(level, first.table, t_plus(t, month, 1));
  state_fact(level, step_fact(t, &first, &next));
  edges[0] = first.value;
  edges[1] = next.value;
}

static Term in_first_days(Relaxation *level, const Table *table, Term argument) {
  Terms *t = level->store->terms;
  const Table *calendar = level->store->calendar;
  Term edges[2];
  if (table == &calendar[MONTH_LENGTH] || table == &calendar[FIRST_DAY]) {
    month_edges(level, argument, edges);
    return table == &calendar[FIRST_DAY] ? edges[0] : t_sub(t, edges[1], edges[0]);
  }
  Term month = use_of(level, &calendar[MONTH_OF_DAY], argument).value;
  month_edges(level, month, edges);
  state_fact(level, t_and(t, t_le(t, edges[0], argument), t_lt(t, argument, edges[1])));
  return table == &calendar[MONTH_OF_DAY] ? month : t_plus(t, t_sub(t, argument, edges[0]), 1);
}

static Term narrowest(const Relaxation *level, Term variable) {
  return map_get(&level->confined, variable, 0) ? map_get(&level->confined, variable, 0) : variable;
}

static Term constant_of(const Relaxation *level, Term variable) {
  return ranged_constant(level->store->terms, narrowest(level, variable));
}

/* The solver is told the constant's range once a fact mentions it. */
static Term introduce(Relaxation *level, Term variable) {
  Term constant = constant_of(level, variable);
  PUSH(level->memo.pool, &level->variables, variable);
  state_fact(level,
             in_interval(level->store->terms, constant, domain_of(narrowest(level, variable))));
  return constant;
}

Term with_second(Terms *t, Op op, Term first, Term second) {
  if (op == OP_MUL)
    return t_mul(t, second, first);
  if (is_int(second, 0))
    return NULL;
  const int64_t sign = second->range.hi < 0 ? -1 : 1;
  Term size = t_times(t, sign, second);
  return op == OP_MOD ? t_mod(t, first, size) : t_times(t, sign, t_div(t, first, size));
}

/* A product, quotient or remainder is linear in each case of an argument with few values; NULL if
 * neither has. A divisor is never 0, so that case may be anything. */
static Term linear_by_cases(Terms *t, Term term, const Term *args) {
  int64_t values[2][MOST_CASES];
  Term results[MOST_CASES];
  const size_t counts[] = {term->op == OP_MUL ? few_values(args[0], values[0]) : 0,
                           few_values(args[1], values[1])};
  const size_t side = !counts[0] || (counts[1] && counts[1] < counts[0]);
  for (size_t i = 0; i < counts[side]; i++) {
    const int64_t value = values[side][i] || term->op == OP_MUL ? values[side][i] : 1;
    results[i] = with_second(t, term->op, args[!side], term_int(t, value));
  }
  return counts[side] ? by_cases(t, args[side], values[side], results, counts[side]) : NULL;
}

static Term abstract_term(void *context, Term term, const Term *args) {
  Relaxation *level = context;
  Terms *t = level->store->terms;
  if (is_flat_variable(term))
    return introduce(level, term);
  if (term->op == OP_TABLE && args[0]->op != OP_HELPER) {
    level->has_only_differences = false;
    level->has_joint_argument |= !sole_variable(&level->support, term->args[0]);
  }
  if (term->op == OP_TABLE)
    return level->is_fine && table_of(term)->formula ? in_first_days(level, table_of(term), args[0])
                                                     : use_of(level, table_of(term), args[0]).value;
  if (term->op == OP_NEAR) {
    state_fact(level,
               t_within(t, t_sub(t, args[0], args[1]), range_hull(args[2]->range, args[3]->range)));
    return args[0];
  }
  const bool is_division = term->op == OP_DIV || term->op == OP_MOD;
  const bool is_nonlinear =
      (term->op == OP_MUL && !is_numeral(args[0])) || (is_division && !is_numeral(term->args[1]));
  if (term->op != OP_WORD && term->op != OP_ZONE_VIEW && !is_nonlinear)
    return t_rebuild(t, term, args);
  Term linear = is_nonlinear && term->count == 2 ? linear_by_cases(t, term, args) : NULL;
  if (linear)
    return linear;
  Term constant = term_make(t, (Shape){OP_HELPER, t->int_sort, "opaque", term->range}, ARGS(term));
  if (is_nonlinear && term->count == 2) {
    PUSH(level->memo.pool, &level->products,
         (Product){term->op, .terms = {args[0], args[1], constant}});
    emit_needs(lowering_of(level->session), term_tuple(t, LAST(&level->products).terms, 3));
  }
  return constant;
}

void relaxation_init(Relaxation *level, const Draft *draft, Session *session, bool is_fine,
                     bool is_sure) {
  Terms *t = draft->lowering.terms;
  Pool *pool = draft->lowering.pool;
  *level = (Relaxation){draft->flattener.store,
                        session,
                        is_fine,
                        .has_only_differences = !is_fine,
                        .support = {t, {.pool = pool}},
                        .memo.pool = pool,
                        .confined.pool = pool};
  confine_by_clauses(draft, &level->confined);
  const TermVec *clauses = is_sure ? &draft->sufficient : &draft->clauses;
  Term formula = t_all(t, clauses->at, clauses->count);
  formula = is_fine ? formula : with_tables(level->store, formula);
  state_fact(level, rewrite(&(Rewrite){t, &level->memo, 0, level, NULL, abstract_term}, formula));
}

bool read_model(Relaxation *level, Map *point) {
  Terms *t = level->store->terms;
  const size_t base = t->operands.count;
  for (size_t i = 0; i < level->uses.count; i++) {
    push_operand(t, level->uses.at[i].argument);
    push_operand(t, level->uses.at[i].value);
  }
  for (size_t i = 0; i < 3 * level->products.count; i++)
    push_operand(t, level->products.at[i / 3].terms[i % 3]);
  for (size_t i = 0; i < level->variables.count; i++)
    push_operand(t, constant_of(level, level->variables.at[i]));
  const Term *values = backend_values(level->session->backend, term_tuple_since(t, base))->args;
  bool are_small = true;
  for (size_t i = 0; i < level->uses.count; i++, values += 2) {
    are_small &= is_small(values[0]) && is_small(values[1]);
    level->uses.at[i].at = small_value(values[0]);
    level->uses.at[i].claimed = small_value(values[1]);
  }
  for (size_t i = 0; i < 3 * level->products.count; i++)
    level->products.at[i / 3].values[i % 3] = *values++;
  for (size_t i = 0; i < level->variables.count; i++)
    if (lower_has_reached(lowering_of(level->session), constant_of(level, level->variables.at[i])))
      map_put(point, level->variables.at[i], 0, values[i]);
  return are_small;
}
