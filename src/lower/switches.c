#include "lower/switches.h"

#include "lower/emit.h"
#include "lower/encode.h"

typedef struct {
  Lowering *lowering;
  TermVec waiting; /* switches whose definitions are yet to be written */
} Switching;

bool is_switchable(const Lowering *l, Term kernel) {
  return l->encoder.encoding->days_moved && kernel->op == OP_OR && !(kernel->flags & NOT_PURE);
}

static Term needs_nothing(void *context, Term term) {
  const Lowering *l = ((const Switching *)context)->lowering;
  const bool is_settled = has_mark(&l->marks, term, MARK_REACHED);
  return is_settled || (is_leaf(term) && term->op != OP_HELPER) ? l->terms->truth : NULL;
}

static Term switches_from_arguments(void *context, Term term, const Term *switches) {
  Switching *s = context;
  Lowering *l = s->lowering;
  Terms *t = l->terms;
  if (term->op != OP_HELPER)
    return t_all(t, switches, term->count);
  Term definition = map_get(&l->encoder.definitions, term, 0);
  /* A constant of the script is a date in every model. */
  if (!definition || term->args[0]->sort == t->date_sort) {
    emit_needs(l, term);
    return t->truth;
  }
  emit_helper(l, term);
  Term on = term_apply(t, OP_HELPER, t->bool_sort, "use", ARGS(definition));
  if (!has_mark(&l->marks, on, MARK_DECLARED))
    PUSH(&t->env->scratch, &s->waiting, on);
  emit_helper(l, on);
  return on;
}

static Term with_switches(Switching *s, Term formula) {
  Lowering *l = s->lowering;
  const Rewrite how = {l->terms, &l->memo,      MEMO_SWITCHES,
                       s,        needs_nothing, switches_from_arguments};
  return t_and(l->terms, formula, rewrite(&how, formula));
}

void emit_switched(Lowering *l, Term kernel) {
  Terms *t = l->terms;
  Switching s = {.lowering = l};
  const size_t base = t->operands.count;
  for (size_t i = 0; i < kernel->count; i++)
    push_operand(t, with_switches(&s, encode(l, kernel->args[i])));
  Term disjunction = t_any_since(t, base);
  while (s.waiting.count) {
    Term on = POP(&s.waiting);
    emit_bare_assertion(l, t_implies(t, on, with_switches(&s, on->args[0])));
  }
  emit_bare_assertion(l, disjunction);
  RELEASE(&s.waiting);
}
