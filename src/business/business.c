/* A calendar that repeats gets tables for all days, and a closed form if it has few exceptions to a
 * weekly pattern. Any other gets tables for the days that a question is about. What is left is
 * recursion. */
#include "business/business.h"

#include "binders/binders.h"
#include "business/closed_form.h"
#include "draft/audit.h"
#include "flat/variables.h"
#include "lower/encoding/rules.h"
#include "lower/reduce.h"
#include "lower/stepping.h"

enum { MOST_EXCEPTIONS = 300, MOST_UNTABLED_EXCEPTIONS = 4, MARGIN = 2 * LONGEST_WRITTEN_WAIT };

/* False unless the predicate has an exact flat form on those days. */
static bool open_days_init(Summand *open, TableStore *store, const Business *b, Range days) {
  enum { MARGIN = 36525 }; /* for a calendar that this one is defined by */
  Terms *t = store->terms;
  Pool *scratch = &t->env->scratch;
  Draft draft;
  draft_init(&draft, store, scratch, EVERYTHING, UNDEFINED_EXCLUDED);
  Term day = flattened_variable(&draft.flattener, reduce(&draft.lowering, b->day)->args[0]);
  if (has_lo(days)) {
    draft.flattener.window = (Range){days.lo - MARGIN, days.hi + MARGIN};
    map_put(&draft.flattener.confined, day, 0,
            flat_variable(t, STANDS_FOR_NUMBER, day->args[0], interval_of_range(days)));
  }
  const Truth truth = draft_truth(&draft, total_form(&draft.lowering, b->body));
  audit_draft(&draft, NULL);
  return truth.must == truth.may && summand_init(open, store, truth.must);
}

/* Counting back starts from the first open day that is not before the start. */
static BusinessForms forms_of_ranking(Terms *t, const Business *b, Ranking ranking, Range ranks) {
  Term day = b->variables->args[0];
  Term other = b->variables->args[1];
  Term from_next = t_plus(t, flat_replace(t, ranking.rank, day, t_plus(t, day, -1)), 1);
  Term rank = t_add(t, t_ite(t, t_at_least(t, other, 1), ranking.rank, from_next), other);
  Term stays = t_is(t, other, 0);
  Term date = t_ite(t, stays, day, flat_replace(t, ranking.select, day, rank));
  Term exists = t_or(t, stays, ranks.lo > ranks.hi ? t->falsity : t_within(t, rank, ranks));
  return (BusinessForms){date, exists,
                         t_sub(t, ranking.rank, flat_replace(t, ranking.rank, day, other))};
}

/* The margins hold the waits that run from one period into the next. */
static void find_longest_waits(Business *b, const RankTable *table) {
  for (int64_t wait = 1, steps = 1; wait <= LONGEST_WRITTEN_WAIT && steps <= MOST_WRITTEN_STEPS;) {
    bool is_enough = true;
    for (int64_t day = table->days.lo; day + wait <= table->days.hi && is_enough; day++)
      is_enough = rank_of(table, day + wait - 1) - rank_of(table, day - 1) >= steps;
    if (is_enough)
      b->longest_waits[steps++] = wait;
    wait++;
  }
}

/* For a calendar that runs out: the rank of a day, by a count from the middle. */
static Term counted_rank(Terms *t, const Business *b, const RankTable *table, Range middle,
                         Range days) {
  Term day = b->variables->args[0];
  Term count = flat_replace(t, b->plain.count, day, clamped(t, day, days));
  count = flat_replace(t, count, b->variables->args[1], term_int(t, middle.lo - 1));
  return t_plus(t, count, rank_of(table, middle.lo - 1));
}

static void define_recursively(Terms *t, Business *b, const RankTable *table,
                               const Layout *layout) {
  const Range ranks = all_ranks(table, layout);
  const Range days = {has_lo(ranks) ? layout->middle.lo - 1 : -UNBOUNDED,
                      has_hi(ranks) ? layout->middle.hi : UNBOUNDED};
  define_business(t, b, days);
  find_longest_waits(b, table);
  Term rank = counted_rank(t, b, table, layout->middle, days);
  b->plain.exists = forms_of_ranking(t, b, (Ranking){rank, rank}, ranks).exists;
}

static BusinessForms window_forms(TableStore *store, const Business *b, const RankTable *table) {
  Terms *t = store->terms;
  Term day = b->variables->args[0];
  const Range inside = {table->days.lo + 1, table->days.hi};
  const Ranking ranking = repeated_ranking(t, &store->arena, table, table->days, day);
  const BusinessForms tabled = forms_of_ranking(t, b, ranking, ranks_within(table, table->days));
  const Range ranks = ranks_within(table, table->days);
  const Range known = {b->open_days.lo >= table->days.lo ? -UNBOUNDED : ranks.lo,
                       b->open_days.hi <= table->days.hi ? UNBOUNDED : ranks.hi};
  Term is_known = forms_of_ranking(t, b, ranking, known).exists;
  Term steps_inside = t_and(t, t_within(t, day, inside), is_known);
  Term counts_inside =
      t_and(t, t_within(t, day, inside), t_within(t, b->variables->args[1], inside));
  return (BusinessForms){t_ite(t, steps_inside, tabled.date, b->plain.date),
                         t_ite(t, steps_inside, tabled.exists, b->plain.exists),
                         t_ite(t, counts_inside, tabled.count, b->plain.count)};
}

static const BusinessForms *tabled_within(struct TableStore *store, const Business *b, Range days) {
  Terms *t = store->terms;
  Term key = term_tuple(t, ARGS(b->day, term_int(t, days.lo), term_int(t, days.hi)));
  if (map_get(&store->made, key, MADE_FORMS))
    return map_get(&store->made, key, MADE_FORMS);
  Summand open;
  RankTable table = {0};
  BusinessForms *forms = pool_alloc(&store->pool, sizeof *forms);
  const bool has_table = open_days_init(&open, store, b, days) && rank_days(&open, days, &table);
  *forms = has_table ? window_forms(store, b, &table) : b->plain;
  rank_table_release(&table);
  map_put(&store->made, key, MADE_FORMS, forms);
  return forms;
}

static void write_out_predicate(TableStore *store, Business *b) {
  if (b->body->sort != store->terms->bool_sort)
    return;
  Draft draft;
  draft_init(&draft, store, &store->terms->env->scratch, EVERYTHING, UNDEFINED_EXCLUDED);
  if (b->body->flags & (HAS_QUANTIFIERS | HAS_RECURSION))
    b->body =
        as_total(store->terms, write_out_binders(&draft, total_form(&draft.lowering, b->body)));
}

/* The forms against the evaluator's walk, across the edges of the middle and at some other days. */
static void spot_check_forms(Terms *t, const Business *b, const Layout *layout) {
  enum { SAMPLES = 4, DAYS = 8, LONGEST_WALK = 40 };
  const BusinessForms *const forms[] = {&b->plain, &b->tabled};
  Term variable = flat_variable(t, STANDS_FOR_DATE, b->day, ALL_INTEGERS);
  Dice dice = {0};
  for (size_t i = 0; i < SAMPLES; i++) {
    const Interval days = i < 2 ? (Interval){layout->before.hi, layout->after.lo} : ALL_INTEGERS;
    Term day = wide_numeral(t, sample_value(&dice, variable, days, i));
    const Term span[] = {t_plus(t, day, DAYS / 2), t_plus(t, day, -DAYS / 2)};
    const Term step[] = {day, term_int(t, i % 2 ? -2 : 2), term_int(t, 0)};
    const Term uses[] = {term_apply(t, OP_OPEN_COUNT, t->int_sort, b, span, 2),
                         term_apply(t, OP_OPEN_DATE, t->date_sort, b, step, 3)};
    for (size_t u = 0; u < COUNT_OF(uses); u++) {
      Term walked = business_value(t, uses[u], uses[u]->args, LONGEST_WALK, &(size_t){0});
      for (size_t f = 0; f < COUNT_OF(forms) && walked && is_numeral(walked); f++) {
        Term value = business_form(t, uses[u], forms[f], uses[u]->args);
        verify(t->env, !is_numeral(value) || value == walked,
               "a calendar's tables differ from its definition");
      }
    }
  }
}

typedef struct {
  TableStore *store;
  Business *business;
} Learning;

static void learn_by_tables(void *learning) {
  TableStore *store = ((Learning *)learning)->store;
  Business *b = ((Learning *)learning)->business;
  Terms *t = store->terms;
  Term variable = b->variables->args[0];
  Summand open;
  Layout layout;
  RankTable table;
  Term written = b->body;
  write_out_predicate(store, b);
  const bool is_flat = !b->is_series && open_days_init(&open, store, b, EVERYTHING);
  b->repeats =
      is_flat && find_layout(&open, &layout) &&
      rank_days(&open, (Range){layout.before.lo - MARGIN, layout.after.hi + MARGIN}, &table);
  if (!b->repeats) {
    b->open_days = is_flat ? hull_of_open_days(&open) : EVERYTHING;
    b->is_studied = b->body != written || has_lo(b->open_days) || has_hi(b->open_days);
    define_business(t, b, b->open_days);
    return;
  }
  const Range ranks = all_ranks(&table, &layout);
  const int64_t exceptions = count_exceptions(&table, &layout, MOST_EXCEPTIONS);
  b->is_studied = true;
  b->runs_out = has_lo(ranks) || has_hi(ranks);
  if (exceptions <= MOST_EXCEPTIONS)
    b->plain = forms_of_ranking(t, b, closed_ranking(t, &table, &layout, variable), ranks);
  else
    define_recursively(t, b, &table, &layout);
  b->tabled =
      exceptions <= MOST_UNTABLED_EXCEPTIONS
          ? b->plain
          : forms_of_ranking(t, b, tabled_ranking(t, &t->arena, &table, &layout, variable), ranks);
  rank_table_release(&table);
  spot_check_forms(t, b, &layout);
}

void learn_business(TableStore *store, Business *b) {
  b->rebuild = flat_rebuild;
  b->open_days = EVERYTHING;
  b->runs_out = true;
  b->tabled_within = tabled_within;
  const Business unlearned = *b;
  if (!store->is_distrusted && try_self_checked(store, learn_by_tables, &(Learning){store, b}))
    return;
  *b = unlearned;
  define_business(store->terms, b, EVERYTHING);
}
