/* t_rebuild: SMT-LIB's operators, in all their arities, on the simplifying constructors. */
#include "term/build.h"

typedef Term (*Binary)(Terms *, Term, Term);

static Term t_ge(Terms *t, Term a, Term b) { return t_le(t, b, a); }
static Term t_gt(Terms *t, Term a, Term b) { return t_lt(t, b, a); }
static Term t_xor(Terms *t, Term a, Term b) { return t_not(t, t_iff(t, a, b)); }

/* Next to other theories an equality stays one, for congruence and for triggers. */
static Term int_equality(Terms *t, Term a, Term b) {
  if (a != b && ((a->flags | b->flags) & NOT_PURE))
    return term_apply(t, OP_EQ, t->bool_sort, NULL, ARGS(a, b));
  return t_eq(t, a, b);
}

static Term fold_left(Terms *t, Binary combine, const Term *args, size_t count) {
  Term result = args[0];
  for (size_t i = 1; i < count; i++)
    result = combine(t, result, args[i]);
  return result;
}

static Term chain(Terms *t, Binary relate, const Term *args, size_t count) {
  const size_t base = t->operands.count;
  for (size_t i = 1; i < count; i++)
    push_operand(t, relate(t, args[i - 1], args[i]));
  return t_all_since(t, base);
}

static Term implication(Terms *t, const Term *args, size_t count) {
  const size_t base = t->operands.count;
  for (size_t i = 0; i < count; i++)
    push_operand(t, i + 1 < count ? t_not(t, args[i]) : args[i]);
  return t_any_since(t, base);
}

/* NULL for an operator that has no simplification. */
static Term over_integers(Terms *t, Op op, const Term *args, size_t count) {
  switch (op) {
  case OP_ADD: return t_sum(t, args, count);
  case OP_SUB: return count == 1 ? t_times(t, -1, args[0]) : fold_left(t, t_sub, args, count);
  case OP_MUL: return fold_left(t, t_mul, args, count);
  case OP_DIV: return fold_left(t, t_div, args, count);
  case OP_MOD: return fold_left(t, t_mod, args, count);
  case OP_ABS: return t_ite(t, t_at_least(t, args[0], 0), args[0], t_times(t, -1, args[0]));
  case OP_LE: return chain(t, t_le, args, count);
  case OP_LT: return chain(t, t_lt, args, count);
  case OP_GE: return chain(t, t_ge, args, count);
  case OP_GT: return chain(t, t_gt, args, count);
  case OP_EQ: return chain(t, int_equality, args, count);
  case OP_DISTINCT: return count == 2 ? t_not(t, int_equality(t, args[0], args[1])) : NULL;
  default: return NULL;
  }
}

static Term over_booleans(Terms *t, Op op, const Term *args, size_t count) {
  switch (op) {
  case OP_NOT: return t_not(t, args[0]);
  case OP_AND: return t_all(t, args, count);
  case OP_OR: return t_any(t, args, count);
  case OP_XOR: return fold_left(t, t_xor, args, count);
  case OP_IMPLIES: return implication(t, args, count);
  case OP_EQ: return chain(t, t_iff, args, count);
  case OP_DISTINCT: return count == 2 ? t_xor(t, args[0], args[1]) : t->falsity;
  default: return NULL;
  }
}

Term t_rebuild(Terms *t, Term like, const Term *args) {
  if (is_leaf(like))
    return like;
  Term simplified = NULL;
  if (like->op == OP_ITE)
    simplified = t_ite(t, args[0], args[1], args[2]);
  else if (args[0]->sort == t->int_sort)
    simplified = over_integers(t, like->op, args, like->count);
  else if (args[0]->sort == t->bool_sort)
    simplified = over_booleans(t, like->op, args, like->count);
  return simplified ? simplified : term_rebuild(t, like, args);
}
