#include "preprocess/preprocess.h"

#include "binders/binders.h"
#include "preprocess/integers.h"
#include "preprocess/lemma.h"

/* These keep the time to write a dump short. */
enum {
  MOST_TABLES = 24,
  EARLIER_ITEMS = 200,
  MOST_ITEMS_FOR_LEMMAS = 2000,
};

static const Flags BINDERS = HAS_QUANTIFIERS | HAS_RECURSION;
static const Flags MAY_BE_WRITTEN_OUT = HAS_QUANTIFIERS | HAS_RECURSION | HAS_OTHER;

void preprocessor_start(Preprocessor *e, const Problem *problem, TableStore *store) {
  e->store = problem_encoding(problem)->tuned && !is_exact_search(&problem->given) ? store : NULL;
  e->tables_left = MOST_TABLES;
}

/* A named assertion is left out, since a core must not rest on it unseen. */
static void draft_items(Draft *context, const Problem *p, size_t first, size_t end) {
  TermVec formulas = {0};
  for (size_t i = first; i < end; i++)
    if (p->items.at[i].formula && !p->items.at[i].decl)
      PUSH(context->lowering.pool, &formulas, p->items.at[i].formula);
  draft_formulas(context, &formulas, BINDERS);
}

static Term written_out(Draft *context, Term formula) {
  Terms *t = context->lowering.terms;
  Term total = total_form(&context->lowering, formula);
  Term result = without_bits(t, write_out_binders(context, total));
  return result == total ? formula : as_total(t, result);
}

/* Among many unknowns, a lemma on one of them only gives a solver more terms to work on. */
static bool has_few_unknowns(const Problem *p) {
  enum { FEW = 2 };
  size_t count = 0;
  for (size_t i = 0; i < p->items.count && count <= FEW; i++)
    count += declares_function(&p->items.at[i]);
  return count <= FEW;
}

static void add_lemmas(Preprocessor *e, Draft *context, const Item *item, TermVec *lemmas) {
  Terms *t = context->lowering.terms;
  const bool is_ordered = item->objective && (item->objective->sort == t->int_sort ||
                                              item->objective->sort == t->date_sort);
  Term range = is_ordered ? range_lemma(context, item->objective) : NULL;
  if (range)
    PUSH(&t->env->scratch, lemmas, range);
  if (item->formula && !item->objective)
    add_comparison_lemmas(context, item->formula, &e->tables_left, lemmas);
}

typedef struct {
  Preprocessor *preprocessor;
  const Problem *problem;
  size_t first, end;
  TermVec *formulas;
} Batch;

static void preprocess_batch(void *argument) {
  const Batch *batch = argument;
  Preprocessor *e = batch->preprocessor;
  const Problem *problem = batch->problem;
  const size_t first = batch->first;
  const size_t end = batch->end;
  TermVec *formulas = batch->formulas;
  Terms *t = problem->terms;
  Flags flags = 0;
  for (size_t i = 0; i < formulas->count; i++)
    flags |= formulas->at[i]->flags;
  const bool wants_lemmas = e->tables_left && first < end && end - first <= MOST_ITEMS_FOR_LEMMAS &&
                            has_few_unknowns(problem);
  if (!wants_lemmas && !(flags & MAY_BE_WRITTEN_OUT))
    return;
  Draft context;
  draft_init(&context, e->store, &e->pool, problem_bounds(problem), problem_undefined(problem));
  const size_t earlier = !(flags & BINDERS) ? 0 : first < EARLIER_ITEMS ? first : EARLIER_ITEMS;
  if (wants_lemmas || (flags & BINDERS))
    draft_items(&context, problem, first - earlier, end);
  const size_t count = formulas->count;
  for (size_t i = 0; i < count; i++)
    if (formulas->at[i]->flags & MAY_BE_WRITTEN_OUT)
      formulas->at[i] = written_out(&context, formulas->at[i]);
  for (size_t i = first; i < end && wants_lemmas; i++) {
    add_lemmas(e, &context, &problem->items.at[i], formulas);
    while (count + e->lemma_items.count < formulas->count)
      PUSH(&t->env->scratch, &e->lemma_items, i);
  }
  for (size_t i = count; i < formulas->count; i++)
    formulas->at[i] = as_total(t, formulas->at[i]);
}

void preprocess(Preprocessor *e, const Problem *problem, size_t first, size_t end,
                TermVec *formulas) {
  if (!e->store || e->store->is_distrusted || !problem_has_dates(problem))
    return;
  e->lemma_items = (ItemNumbers){0};
  TermVec preprocessed = {0};
  for (size_t i = 0; i < formulas->count; i++)
    PUSH(&problem->terms->env->scratch, &preprocessed, formulas->at[i]);
  if (try_self_checked(e->store, preprocess_batch,
                       &(Batch){e, problem, first, end, &preprocessed})) {
    RELEASE(formulas);
    *formulas = preprocessed;
  }
  pool_empty(&e->pool);
}
