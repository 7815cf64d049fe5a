/* The Boolean constructors of term/build.h. */
#include "term/build.h"

/* Longer lists are not searched for repeats, which keeps building linear. */
enum { SHORT_LIST = 8 };

Term t_not(Terms *t, Term a) {
  if (a->op == OP_NOT)
    return a->args[0];
  if (a == t->truth || a == t->falsity)
    return term_bool(t, a == t->falsity);
  return term_apply(t, OP_NOT, t->bool_sort, NULL, ARGS(a));
}

static bool are_opposite(Term a, Term b) {
  return (a->op == OP_NOT && a->args[0] == b) || (b->op == OP_NOT && b->args[0] == a);
}

static Term junction_since(Terms *t, Op op, size_t base) {
  Term neutral = term_bool(t, op == OP_AND);
  Term decisive = term_bool(t, op != OP_AND);
  Term *args = t->operands.at + base;
  const size_t count = t->operands.count - base;
  t->operands.count = base;
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    bool redundant = args[i] == neutral;
    if (args[i] == decisive)
      return decisive;
    for (size_t j = 0; j < kept && j < SHORT_LIST; j++) {
      if (are_opposite(args[i], args[j]))
        return decisive;
      redundant |= args[i] == args[j];
    }
    if (!redundant)
      args[kept++] = args[i];
  }
  if (kept <= 1)
    return kept ? args[0] : neutral;
  return term_apply(t, op, t->bool_sort, NULL, args, kept);
}

static Term junction(Terms *t, Op op, const Term *args, size_t count) {
  const size_t base = t->operands.count;
  for (size_t i = 0; i < count; i++)
    push_operand(t, args[i]);
  return junction_since(t, op, base);
}

Term t_all_since(Terms *t, size_t base) { return junction_since(t, OP_AND, base); }
Term t_any_since(Terms *t, size_t base) { return junction_since(t, OP_OR, base); }
Term t_all(Terms *t, const Term *args, size_t count) { return junction(t, OP_AND, args, count); }
Term t_any(Terms *t, const Term *args, size_t count) { return junction(t, OP_OR, args, count); }
Term t_and(Terms *t, Term a, Term b) { return t_all(t, ARGS(a, b)); }
Term t_or(Terms *t, Term a, Term b) { return t_any(t, ARGS(a, b)); }
Term t_implies(Terms *t, Term a, Term b) { return t_or(t, t_not(t, a), b); }

Term t_iff(Terms *t, Term a, Term b) {
  if (a == b || are_opposite(a, b))
    return term_bool(t, a == b);
  if (a == t->truth || a == t->falsity)
    return a == t->truth ? b : t_not(t, b);
  if (b == t->truth || b == t->falsity)
    return b == t->truth ? a : t_not(t, a);
  return term_apply(t, OP_EQ, t->bool_sort, NULL, ARGS(a, b));
}

Term t_ite(Terms *t, Term condition, Term then, Term otherwise) {
  if (condition == t->truth || then == otherwise)
    return then;
  if (condition == t->falsity)
    return otherwise;
  /* A recursive call stays under its ite, which is what tells a solver to stop unfolding. */
  const bool may_recurse = (then->flags | otherwise->flags) & HAS_RECURSION;
  if (!may_recurse && (then == t->truth || then == t->falsity))
    return then == t->truth ? t_or(t, condition, otherwise)
                            : t_and(t, t_not(t, condition), otherwise);
  if (!may_recurse && (otherwise == t->truth || otherwise == t->falsity))
    return otherwise == t->truth ? t_implies(t, condition, then) : t_and(t, condition, then);
  const Shape shape = {OP_ITE, then->sort, NULL, range_hull(then->range, otherwise->range)};
  if (condition->op == OP_NOT)
    return term_make(t, shape, ARGS(condition->args[0], otherwise, then));
  return term_make(t, shape, ARGS(condition, then, otherwise));
}
