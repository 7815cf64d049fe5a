#include "lower/batch.h"

#include "lower/defined.h"
#include "lower/iso_text.h"
#include "lower/kernel.h"
#include "lower/ranges.h"
#include "lower/reduce.h"
#include "lower/zones.h"
#include "term/theory.h"

typedef struct {
  Lowering *lowering;
  Batch *batch;
} Splitting;

/* The marks last as long as the assertions, so that shared conditions are split only once. */
static bool is_new_conjunction(void *context, Term term) {
  const Splitting *splitting = context;
  Lowering *l = splitting->lowering;
  if (has_mark(&l->marks, term, MARK_SPLIT))
    return false;
  set_mark(&l->marks, term, MARK_SPLIT);
  if (term->op == OP_AND || term->op == OP_DEFINED_ALL || term->op == OP_TOTAL)
    return true;
  PUSH(&l->terms->env->scratch, splitting->batch, (Conjunct){term, NULL, l->at, l->heading});
  return false;
}

static bool is_untouched(const Lowering *l, Term term) {
  return is_date_constant(l->terms, term) && !map_get(&l->memo, term, MEMO_REDUCED);
}

/* With x = t asserted, t can stand for x everywhere, and x needs no helpers. Reducing t first
 * touches every constant in it, so x cannot end up defined by itself. The evaluator gives x its
 * value, so t must be a term that it can always evaluate. */
static void solve_equation(Lowering *l, Term equation) {
  if (equation->op != OP_EQ || equation->count != 2 || (equation->flags & NOT_PURE))
    return;
  for (size_t side = 0; side < 2; side++) {
    Term constant = equation->args[side];
    if (!is_untouched(l, constant))
      continue;
    Term value = reduce(l, equation->args[!side]);
    if (!is_untouched(l, constant))
      return;
    map_put(&l->memo, constant, MEMO_REDUCED, value);
    map_put(&l->memo, constant, MEMO_SOLVED, equation->args[!side]);
    PUSH(l->pool, &l->constants, constant);
    return;
  }
}

/* That a text parses is to say that it is the text of some date, and solvers write text far better
 * than they read it. The evaluator parses the text itself, so the date needs no value. */
static void name_parsed_date(Lowering *l, Term condition) {
  Terms *t = l->terms;
  Term parse = condition->op == OP_DEFINED ? condition->args[0] : NULL;
  if (!parse || parse->op != OP_DATE_ISO || parse->args[0]->op == OP_DATE_TO_ISO ||
      map_get(&l->memo, parse, MEMO_REDUCED))
    return;
  Term proved = map_get(&l->narrowed, parse, 0);
  Term date = k_free(l, parse, proved ? proved->range : l->window);
  Term text = reduce(l, parse->args[0]);
  map_put(&l->memo, parse, MEMO_REDUCED, date);
  map_put(&l->memo, condition, MEMO_REDUCED,
          term_apply(t, OP_EQ, t->bool_sort, NULL, ARGS(text, iso_text_of(l, date))));
}

static void reduce_conjuncts(Lowering *l, Batch *batch) {
  for (size_t i = 0; i < batch->count; i++)
    narrow_zone(l, batch->at[i].source);
  for (size_t i = 0; i < batch->count && l->encoder.encoding->tuned; i++) {
    l->at = batch->at[i].at;
    l->heading = batch->at[i].heading;
    solve_equation(l, batch->at[i].source);
  }
  for (size_t i = 0; i < batch->count; i++) {
    l->at = batch->at[i].at;
    l->heading = batch->at[i].heading;
    name_parsed_date(l, batch->at[i].source);
    batch->at[i].kernel = reduce(l, batch->at[i].source);
  }
}

/* The narrowed form of an Int has made its own bounds fold away. */
static void restate_ranges(Lowering *l, Batch *batch) {
  Term heading = l->encoder.is_for_dump ? term_text(l->terms, "the bounds on years") : NULL;
  for (size_t i = 0; i < map_count(&l->narrowed); i++) {
    Term constant = l->narrowed.entries.at[i].key;
    Term narrowed = l->narrowed.entries.at[i].value;
    if (constant->sort == l->terms->int_sort)
      PUSH(&l->terms->env->scratch, batch,
           (Conjunct){NULL, t_within(l->terms, constant, narrowed->range), l->at, heading});
  }
}

/* A constant can have from the start the range that the top level proves for it. Comparisons then
 * fold, and a narrow range drops the century rule. */
static void reduce_with_ranges(Lowering *l, Batch *batch) {
  const size_t memo_before = map_count(&l->memo);
  const size_t constants_before = l->constants.count;
  map_truncate(&l->narrowed, 0);
  reduce_conjuncts(l, batch);
  if (l->encoder.encoding->tuned)
    find_ranges(l, batch, memo_before);
  if (!map_count(&l->narrowed))
    return;
  map_truncate(&l->memo, memo_before);
  l->constants.count = constants_before;
  reduce_conjuncts(l, batch);
  restate_ranges(l, batch);
  map_truncate(&l->narrowed, 0);
}

typedef struct {
  size_t day_sums, other_fields;
  bool has_free_fields;
} Symbols;

static bool count_operations(void *context, Term term) {
  Symbols *symbols = context;
  if (symbols->has_free_fields || !(term->flags & HAS_DATES))
    return false;
  symbols->day_sums += term->op == OP_PLUS_DAYS;
  if (symbol_of(term->op)->flags & HAS_FIELDS) {
    symbols->other_fields++;
    symbols->has_free_fields = term->op != OP_DATE_MK && term->args[0]->op != OP_DATE_MK;
  }
  return true;
}

/* A date can be its day number alone when nothing needs its fields. The dates made from fields must
 * then be converted, which pays only if they are few. */
static bool suits_numbers(Lowering *l, const Batch *batch, const Assertion *assertions,
                          size_t count) {
  enum { SUMS_FOR_EACH_CONVERSION = 2 };
  Symbols symbols = {0};
  Map seen = {.pool = &l->terms->env->scratch};
  for (size_t i = 0; i < batch->count; i++)
    walk_once(l->terms, batch->at[i].kernel, &seen, count_operations, &symbols);
  for (size_t i = 0; i < count; i++) {
    l->heading = assertions[i].heading;
    if (assertions[i].label)
      walk_once(l->terms, reduce(l, defined_term(l, assertions[i].term).term), &seen,
                count_operations, &symbols);
  }
  return !symbols.has_free_fields &&
         symbols.day_sums >= SUMS_FOR_EACH_CONVERSION * symbols.other_fields;
}

void batch_reduce(Lowering *l, Batch *batch, const Assertion *assertions, size_t count) {
  Splitting splitting = {l, batch};
  for (size_t i = 0; i < count; i++) {
    if (assertions[i].label)
      continue;
    l->at = assertions[i].at;
    l->heading = assertions[i].heading;
    const Defined defined = defined_term(l, assertions[i].term);
    walk(l->terms, defined.condition, is_new_conjunction, NULL, &splitting);
    walk(l->terms, defined.term, is_new_conjunction, NULL, &splitting);
  }
  reduce_with_ranges(l, batch);
  l->numbers_only = l->encoder.encoding->days_moved && suits_numbers(l, batch, assertions, count);
}
