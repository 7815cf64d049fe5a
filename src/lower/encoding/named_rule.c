#include "lower/encoding/named_rule.h"

#include "base/text.h"
#include "term/rule.h"

/* A bound on a choice becomes a choice of bounds, which a call would hide. */
static bool suits(const Terms *t, RuleParameter parameter, Term arg) {
  if (arg->sort == t->bool_sort)
    return arg != t->truth && arg != t->falsity;
  const Range range = parameter.range;
  return (!has_lo(range) && !has_hi(range)) ||
         (arg->range.lo == range.lo && arg->range.hi == range.hi && arg->op != OP_ITE);
}

/* A recursive call must stay under its own ite; see t_ite. */
static bool can_call(const Terms *t, const NamedRule *rule, const Term *args, size_t count) {
  Flags flags = 0;
  for (size_t i = 0; i < count; i++) {
    if (i == rule->most_parameters || !suits(t, rule->parameters[i], args[i]))
      return false;
    flags |= args[i]->flags;
  }
  return (flags & HAS_SYMBOLS) && !(flags & HAS_RECURSION);
}

static Term full_name(Terms *t, const NamedRule *rule) {
  const Range *variant = rule->variant;
  Text name = scratch_text(t->env);
  text_add(&name, rule->name);
  if (variant)
    text_format(&name, "%lld", (long long)variant->lo);
  if (variant && variant->hi != variant->lo)
    text_format(&name, "..%lld", (long long)variant->hi);
  Term text = term_text(t, text_string(&name));
  RELEASE(&name);
  return text;
}

static Term parameters_like(Terms *t, const NamedRule *rule, const Term *args, size_t count) {
  const size_t base = t->operands.count;
  for (size_t i = 0; i < count; i++)
    push_operand(t, term_text(t, rule->parameters[i].name));
  Term binder = term_named_binder(t, MACRO_BINDER, term_tuple_since(t, base));
  for (size_t i = 0; i < count; i++) {
    const Shape shape = {OP_VARIABLE, args[i]->sort, NULL, rule->parameters[i].range};
    push_operand(t, term_make(t, shape, ARGS(binder, term_int(t, (int64_t)i))));
  }
  return term_tuple_since(t, base);
}

static Term definition(Encoder *e, const NamedRule *rule, const Term *args, size_t count) {
  Terms *t = e->terms;
  const Range variant = rule->variant ? *rule->variant : (Range){0, 0};
  Term key = term_make(t, (Shape){OP_TUPLE, NULL, NULL, variant}, ARGS(term_text(t, rule->name)));
  Term known = map_get(&e->definitions, key, 0);
  if (known)
    return known;
  Term parameters = parameters_like(t, rule, args, count);
  Term body = rule->formula(e, rule, parameters->args);
  Term name = full_name(t, rule);
  known = term_tuple(t, ARGS(name, term_text(t, rule->meaning), parameters, body));
  map_put(&e->definitions, key, 0, known);
  return known;
}

Term apply_rule(Encoder *e, const NamedRule *rule, const Term *args, size_t count) {
  if (!e->is_for_dump || !can_call(e->terms, rule, args, count))
    return rule->formula(e, rule, args);
  Term defined = definition(e, rule, args, count);
  Term body = defined->args[RULE_BODY];
  return term_make(e->terms, (Shape){OP_RULE, body->sort, defined, body->range}, args, count);
}
