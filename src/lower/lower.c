#include "lower/lower.h"

#include "lower/batch.h"
#include "lower/boundary.h"
#include "lower/defined.h"
#include "lower/emit.h"
#include "lower/encode.h"
#include "lower/encoding/helpers.h"
#include "lower/encoding/rules.h"
#include "lower/reduce.h"
#include "lower/remarks.h"
#include "lower/switches.h"
#include "lower/times.h"
#include "term/times.h"

/* Past this many conjuncts a solver spends its time reading, and memory matters more than shape. */
enum { LARGE_BATCH = 4000 };

void lowering_init(Lowering *l, Terms *terms, Pool *pool, const Encoding *encoding, Range bounds,
                   UndefinedRule undefined) {
  *l = (Lowering){.terms = terms,
                  .pool = pool,
                  .encoder = {terms, encoding, .definitions.pool = pool},
                  .bounds = bounds,
                  .window = bounds,
                  .years = years_of_numbers(bounds),
                  .undefined = undefined,
                  .memo.pool = pool,
                  .marks.pool = pool,
                  .narrowed.pool = pool};
}

void lower_push(Lowering *l) {
  PUSH(l->pool, &l->levels,
       (LoweringLevel){map_count(&l->memo), map_count(&l->encoder.definitions),
                       l->encoder.ties.count, l->constants.count, l->choices.count});
  marks_push(&l->marks);
  emit(l, (Plain){.kind = PLAIN_PUSH});
}

void lower_pop(Lowering *l) {
  const LoweringLevel level = POP(&l->levels);
  map_truncate(&l->memo, level.memo);
  map_truncate(&l->encoder.definitions, level.definitions);
  marks_pop(&l->marks);
  l->encoder.ties.count = level.ties;
  l->constants.count = level.constants;
  l->choices.count = level.choices;
  emit(l, (Plain){.kind = PLAIN_POP});
}

/* What cannot be lowered is refused here. What only a solver can judge goes to it now. */
static void check_recursive(Lowering *l, const Decl *group) {
  if (l->verbatim || (group_flags(group) & HAS_FOREIGN))
    emit_recursive(l, group);
  for (const Decl *f = group; f && !l->verbatim; f = f->next)
    reduce(l, defined_term(l, f->body).term);
}

/* A Date constant gets its helpers when a term first needs them. */
void lower_declaration(Lowering *l, const Decl *decl) {
  Terms *t = l->terms;
  if (decl->kind == DECL_RECURSIVE)
    check_recursive(l, decl);
  else if (decl->result != t->date_sort || decl->arity)
    emit_declaration(l, decl);
  if (decl->kind == DECL_FUNCTION && !decl->arity && is_time_sort(t, decl->result))
    emit_assertion(l, within_limits(t, plain_constant(t, decl_apply(t, decl, NULL, 0)),
                                    limits_of_sort(t, decl->result, l->bounds)));
}

static Term lower_formula(Lowering *l, Term formula) {
  if (l->verbatim)
    return formula;
  const Defined defined = defined_term(l, formula);
  Term condition = encode(l, reduce(l, defined.condition));
  return t_and(l->terms, condition, encode(l, reduce(l, defined.term)));
}

static void emit_links(Lowering *l) {
  start_optional_part(l, "comparisons of dates, again on their day numbers");
  compare_numbered_constants(l);
  for (size_t i = 0; i < l->compared.count; i += 2)
    emit_assertion(l, comparison_link(l, l->compared.at + i));
  end_optional_part(l);
  l->compared.count = 0;
}

/* The disjunctions come last, so that they switch only what nothing else needs. */
static void emit_batch(Lowering *l, const Batch *batch) {
  for (int switched = 0; switched < 2; switched++)
    for (size_t i = 0; i < batch->count; i++) {
      Term kernel = batch->at[i].kernel;
      l->at = batch->at[i].at;
      if (is_switchable(l, kernel) != switched)
        continue;
      start_part(l, batch->at[i].heading);
      if (switched)
        emit_switched(l, kernel);
      else
        emit_assertion(l, encode(l, kernel));
    }
}

void lower_assertions(Lowering *l, const Assertion *assertions, size_t count) {
  Batch batch = {0};
  l->compared.count = 0;
  if (!l->verbatim)
    batch_reduce(l, &batch, assertions, count);
  l->encoder.prefers_size = batch.count > LARGE_BATCH || !l->encoder.encoding->tuned;
  emit_batch(l, &batch);
  l->encoder.prefers_size = false;
  for (size_t i = 0; i < count; i++) {
    l->at = assertions[i].at;
    mention_part(l, assertions[i].heading);
    if (!assertions[i].label && !l->verbatim)
      continue;
    start_part(l, assertions[i].heading);
    emit(l, (Plain){PLAIN_ASSERT, lower_formula(l, assertions[i].term), assertions[i].label});
  }
  emit_links(l);
  l->numbers_only = false;
  RELEASE(&batch);
}

Term lower_assumption(Lowering *l, Term formula) {
  Terms *t = l->terms;
  l->compared.count = 0;
  l->encoder.prefers_size = !l->encoder.encoding->tuned;
  Term literal = lower_formula(l, formula);
  l->encoder.prefers_size = false;
  Term atom = literal->op == OP_NOT ? literal->args[0] : literal;
  if (!is_declared_constant(atom)) {
    Term proxy = term_apply(t, OP_HELPER, t->bool_sort, "assumed", ARGS(formula));
    define(&l->encoder, proxy, t_iff(t, proxy, literal));
    literal = proxy;
  }
  emit_needs(l, literal);
  emit_links(l);
  return literal;
}

static Term lower_reduced(Lowering *l, Term reduced) {
  Term plain = encode(l, reduced);
  emit_needs(l, plain);
  return plain;
}

Term lower_value(Lowering *l, Term term) {
  Terms *t = l->terms;
  if (l->verbatim)
    return term_tuple(t, ARGS(term));
  Term reduced = reduce(l, defined_term(l, term).term);
  return lower_reduced(l, plain_arguments(l, ARGS(reduced)));
}

Term lower_condition(Lowering *l, Term term) {
  if (l->verbatim)
    return l->terms->truth;
  return lower_reduced(l, reduce(l, defined_term(l, term).condition));
}

Readout lower_readout(Lowering *l, Term constant) {
  Term solution = map_get(&l->memo, constant, MEMO_SOLVED);
  if (solution)
    return (Readout){.solution = solution};
  Term date = reduce(l, constant);
  return (Readout){NULL, encoded_unknowns(l, date), date->range};
}

Term lower_chosen_number(Lowering *l, Choice choice) {
  Term date = map_get(&l->memo, choice.call, MEMO_REDUCED);
  Term reduced = date && date->sort == l->terms->date_sort ? date->args[0] : date;
  Term number = reduced ? map_get(&l->memo, reduced, MEMO_ENCODED) : NULL;
  return number && lower_has_reached(l, number) ? number : NULL;
}

bool lower_has_reached(const Lowering *l, Term term) {
  return has_mark(&l->marks, term, MARK_REACHED);
}

Term lower_read_number(Lowering *l, Term constant, Rep values) {
  return decoded_number(l, reduce(l, constant), values);
}
