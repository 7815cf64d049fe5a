#include "preprocess/follower.h"

#include "lower/emit.h"
#include "lower/remarks.h"

void follower_init(Follower *f, const Problem *problem, const Encoding *encoding, Work *work) {
  *f = (Follower){.problem = problem, .work = work};
  pool_init(&f->pool, problem->terms->env);
  pool_init(&f->preprocessor.pool, problem->terms->env);
  lowering_init(&f->lowering, problem->terms, &f->pool, encoding, problem_bounds(problem),
                problem_undefined(problem));
}

void follower_destroy(Follower *f) {
  pool_empty(&f->preprocessor.pool);
  pool_empty(&f->pool);
}

/* For a dump; else NULL. */
static Term heading_of(const Lowering *l, const char *before, const Item *item) {
  enum { MORE_THAN_A_LINE = 400 };
  if (!l->encoder.is_for_dump)
    return NULL;
  Text text = scratch_text(l->terms->env);
  text_format(&text, "%s%s %u: %.*s", before, item->constraint ? "constraint" : "line",
              item->constraint ? item->constraint : item->at.line, MORE_THAN_A_LINE,
              item->text ? item->text : "");
  Term heading = term_text(l->terms, text_string(&text));
  RELEASE(&text);
  return heading;
}

static void remark_if_rewritten(Lowering *l, Term written, Term preprocessed) {
  if (preprocessed != written)
    remark_proved(l, "an equal formula, with quantifiers, recursion or bit-vectors written out",
                  NULL);
}

static void lower_objective(Lowering *l, const Item *item) {
  const char *name = item->kind == ITEM_SOFT       ? "assert-soft"
                     : item->kind == ITEM_MINIMIZE ? "minimize"
                                                   : "maximize";
  start_part(l, heading_of(l, "", item));
  const Term args[] = {lower_value(l, item->objective)->args[0], item->attributes};
  emit(l,
       (Plain){PLAIN_COMMAND, plain_command(l->terms, name, args, item->attributes ? 2 : 1), NULL});
}

typedef VEC(Assertion) Assertions;

static void preprocess_batch(Follower *f, size_t first, Assertions *batch) {
  Pool *scratch = &f->pool.env->scratch;
  Lowering *l = &f->lowering;
  TermVec formulas = {0};
  for (size_t i = 0; i < batch->count; i++)
    PUSH(scratch, &formulas, batch->at[i].term);
  preprocess(&f->preprocessor, f->problem, first, f->synced, &formulas);
  const size_t count = batch->count;
  for (size_t i = 0; i < count; i++) {
    l->heading = batch->at[i].heading;
    remark_if_rewritten(l, batch->at[i].term, formulas.at[i]);
    batch->at[i].term = formulas.at[i];
  }
  for (size_t i = count; i < formulas.count; i++) {
    const Item *item = &f->problem->items.at[f->preprocessor.lemma_items.at[i - count]];
    l->heading = heading_of(l, "a lemma for ", item);
    remark_proved(l, "the range of a term or a difference, from a table of all its values", NULL);
    PUSH(scratch, batch, (Assertion){formulas.at[i], NULL, l->at, l->heading});
  }
  RELEASE(&formulas);
}

/* Lowers the items from f->synced up to the next push, or to the end. */
static void sync_level(Follower *f) {
  const Item *items = f->problem->items.at;
  Lowering *l = &f->lowering;
  Assertions batch = {0};
  const size_t first = f->synced;
  start_part(l, NULL);
  for (; f->synced < f->problem->items.count && items[f->synced].kind != ITEM_PUSH; f->synced++) {
    const Item *item = &items[f->synced];
    l->at = item->at;
    if (item->definition)
      emit(l, (Plain){PLAIN_COMMAND, item->definition, NULL});
    else if (item->kind == ITEM_DECLARATION)
      lower_declaration(l, item->decl);
    else
      PUSH(&l->terms->env->scratch, &batch,
           (Assertion){item->formula, f->keeps_labels ? item->decl : NULL, item->at,
                       heading_of(l, is_objective(item) ? "the conditions of " : "", item)});
  }
  preprocess_batch(f, first, &batch);
  lower_assertions(l, batch.at, batch.count);
  RELEASE(&batch);
  for (size_t i = first; i < f->synced && f->states_objectives; i++)
    if (is_objective(&items[i]))
      lower_objective(l, &items[i]);
}

static void sync_levels(void *follower) {
  Follower *f = follower;
  bool lowered_outer_level = false;
  while (f->synced < f->problem->items.count) {
    if (f->problem->items.at[f->synced].kind != ITEM_PUSH) {
      sync_level(f);
      lowered_outer_level = true;
      continue;
    }
    /* Those terms are newer than this level's mark, and must outlive it. */
    if (lowered_outer_level)
      terms_keep(f->lowering.terms);
    lower_push(&f->lowering);
    f->synced++;
  }
}

void follower_sync(Follower *f) {
  Env *env = f->pool.env;
  const double start = seconds_now();
  if (!env_try(env, sync_levels, f)) {
    env->failure.at = f->lowering.at;
    fail_again(env);
  }
  f->work->lowering_seconds += seconds_now() - start;
}

void follower_pop(Follower *f, size_t item) {
  if (f->synced <= item)
    return;
  f->synced = item;
  lower_pop(&f->lowering);
}

Term follower_assume(Follower *f, const TermVec *formulas) {
  Terms *t = f->lowering.terms;
  const double start = seconds_now();
  TermVec preprocessed = {0};
  for (size_t i = 0; i < formulas->count; i++)
    PUSH(&t->env->scratch, &preprocessed, formulas->at[i]);
  preprocess(&f->preprocessor, f->problem, f->synced, f->synced, &preprocessed);
  const size_t base = t->operands.count;
  for (size_t i = 0; i < preprocessed.count; i++) {
    start_optional_part(&f->lowering, "an assumption of the next check");
    remark_if_rewritten(&f->lowering, formulas->at[i], preprocessed.at[i]);
    push_operand(t, lower_assumption(&f->lowering, preprocessed.at[i]));
    end_optional_part(&f->lowering);
  }
  RELEASE(&preprocessed);
  f->work->lowering_seconds += seconds_now() - start;
  return term_tuple_since(t, base);
}

void count_command(Work *work, Plain command) {
  work->helpers += command.kind == PLAIN_HELPER;
  work->plain_assertions += command.kind == PLAIN_ASSERT;
}
