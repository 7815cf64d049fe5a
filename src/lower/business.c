#include "lower/business.h"

#include "lower/boundary.h"
#include "lower/remarks.h"
#include "term/build.h"
#include "term/substitute.h"

Term plain_body_on(Terms *t, const Business *b, Term day, Term variables) {
  const size_t base = t->operands.count;
  for (size_t i = 0; i < variables->count; i++)
    push_operand(t, i ? variables->args[i] : day);
  return substitute(t, b->plain_body, b->variables, term_tuple_since(t, base)->args);
}

/* The date is as many days away as there are shorter waits that pass too few open days. */
static Term written_steps(Terms *t, const Business *b, Term day, int64_t steps) {
  const int64_t sign = steps < 0 ? -1 : 1;
  Term passed = term_int(t, 0);
  Term wait = term_int(t, 1);
  for (int64_t days = 1; days < b->longest_waits[sign * steps]; days++) {
    passed = t_add(t, passed,
                   t_pick(t, plain_body_on(t, b, t_plus(t, day, sign * days), b->variables), 1, 0));
    wait = t_add(t, wait, t_pick(t, t_at_most(t, passed, sign * steps - 1), 1, 0));
  }
  return t_add(t, day, t_times(t, sign, wait));
}

Term reduce_business(Lowering *l, Term use, const Term *args) {
  Terms *t = l->terms;
  const Business *b = business_of(use);
  if (b->is_studied)
    remark_calendar(l, b->name);
  const bool is_ground = !b->is_series && is_numeral(args[0]) && is_numeral(args[1]);
  Term value = is_ground ? business_value(t, use, args, LONGEST_BUSINESS_WALK, &(size_t){0}) : NULL;
  if (value)
    return value == t->undefined ? args[0] : value;
  if (l->tabled_forms && b->is_series)
    return term_apply(t, use->op, plain_sort(t, use->sort), b, args, use->count);
  if (l->tabled_forms)
    return business_form(t, use, l->tabled_forms(l->reader, b), args);
  const Range few = {-MOST_WRITTEN_STEPS, MOST_WRITTEN_STEPS};
  const int64_t steps =
      is_small(args[1]) && range_contains(few, args[1]->range) ? small_value(args[1]) : 0;
  return use->op == OP_OPEN_DATE && b->longest_waits[max64(steps, -steps)]
             ? written_steps(t, b, args[0], steps)
             : business_form(t, use, &b->plain, args);
}
