/* A variable's range is short if, outside some distances from an anchor, the body cannot change the
 * quantifier's value. The anchor is 0, or a part of the body that does not mention the variable. */
#include "binders/binders.h"

#include "analysis/partition.h"
#include "draft/audit.h"
#include "flat/variables.h"
#include "term/substitute.h"
#include "term/times.h"
#include "term/value.h"

enum {
  MOST_INSTANCES = 1500,
  MOST_ANCHORS = 6,
  MOST_ANALYSIS_COST = 300000000,
  MOST_TRIMMED = 64, /* values at each end of a range, tried one by one */
  DEEPEST_NESTING = 100,
};

typedef struct {
  Draft *context;
  Terms *terms;
  Map memo;
  size_t last_term, nesting;
} Expansion;

typedef struct {
  Term variable, anchor;
  Interval distances; /* may be empty */
} Reach;

Term moved_by(Terms *t, Term term, Term amount) {
  if (is_int(amount, 0))
    return term;
  if (term->sort == t->int_sort)
    return is_int(term, 0) ? amount : term_apply(t, OP_ADD, t->int_sort, NULL, ARGS(term, amount));
  if (is_time_sort(t, term->sort))
    return numbered_term(t, term->sort, moved_by(t, number_term(t, term), amount));
  Term zero = term_int(t, 0);
  Term period = value_of_period(t, zero, zero, amount);
  return term_apply(t, OP_DATE_ADD, t->date_sort, NULL, ARGS(term, period));
}

static bool is_false_at(Analysis *s, Box box, size_t v, Wide value) {
  box.at[v] = (Interval){value, value};
  analyse_box(s, &box);
  return !root_abstraction(s, 0)->range.hi;
}

static Interval trimmed(Analysis *s, Box box, size_t v) {
  Interval values = box.at[v];
  if (interval_size(values) > MOST_INSTANCES)
    return values;
  for (size_t i = 0;
       i < MOST_TRIMMED && values.lo <= values.hi && is_false_at(s, box, v, values.lo); i++)
    values.lo++;
  for (size_t i = 0;
       i < MOST_TRIMMED && values.lo <= values.hi && is_false_at(s, box, v, values.hi); i++)
    values.hi--;
  return values;
}

static double size_of(Interval distances) {
  return distances.lo > distances.hi ? 0 : interval_size(distances);
}

/* An interval outside which the variable makes the flat formula false. */
static Interval values_allowed(Terms *t, Term formula, Term variable) {
  Pool *scratch = &t->env->scratch;
  Interval hull = ALL_INTEGERS;
  Circuit circuit;
  if (circuit_build(&circuit, t, scratch, &formula, 1)) {
    const size_t v = variable_number(&circuit, variable);
    Boxes waiting = {0};
    Analysis analysis;
    analysis_init(&analysis, &circuit, scratch);
    PUSH(scratch, &waiting, whole_box(&circuit));
    hull = (Interval){ENDLESS, -ENDLESS};
    while (size_of(hull) <= MOST_INSTANCES &&
           next_cell(&analysis, scratch, MOST_ANALYSIS_COST, &waiting)) {
      const Interval values =
          v < MOST_VARIABLES ? trimmed(&analysis, analysis.box, v) : ALL_INTEGERS;
      hull = values.lo <= values.hi ? interval_hull(hull, values) : hull;
    }
    hull = waiting.count ? ALL_INTEGERS : hull;
    RELEASE(&waiting);
    analysis_release(&analysis);
  }
  circuit_release(&circuit);
  return hull;
}

/* The formula says where the body can change the quantifier's value. */
static Interval distances_from(Expansion *e, Term formula, Term variable, Term anchor) {
  Terms *t = e->terms;
  const Quantity base = draft_quantity(e->context, anchor);
  if (base.is_known != t->truth)
    return ALL_INTEGERS;
  Term own = draft_quantity(e->context, variable).value;
  Term distance = flat_variable(t, STANDS_FOR_NUMBER, own, ALL_INTEGERS);
  formula = flat_replace(t, formula, own, t_add(t, base.value, distance));
  const Interval alone = values_allowed(t, formula, distance);
  Term confined =
      size_of(alone) > MOST_INSTANCES ? in_context(e->context, formula, formula) : formula;
  return confined == formula ? alone : values_allowed(t, confined, distance);
}

typedef struct {
  Term variable;
  Pool *pool;
  TermVec anchors;
} Anchoring;

static bool find_anchors(void *context, Term term) {
  Anchoring *a = context;
  const uint32_t serial = a->variable->free->serial;
  if (a->anchors.count >= MOST_ANCHORS || !term->sort)
    return false;
  const bool is_outer = !term->free || term->free->serial < serial;
  if (is_outer && term->sort == a->variable->sort && (term->flags & HAS_SYMBOLS))
    PUSH(a->pool, &a->anchors, term);
  return !is_outer;
}

static Reach shortest_reach(Expansion *e, Term formula, Term body, Term variable) {
  Terms *t = e->terms;
  Reach best = {variable, NULL, variable->sort == t->bool_sort ? (Interval){0, 1} : ALL_INTEGERS};
  if (variable->sort != t->int_sort && variable->sort != t->date_sort)
    return best;
  Anchoring a = {variable, .pool = &t->env->scratch};
  Term zero = term_int(t, 0);
  PUSH(a.pool, &a.anchors,
       variable->sort == t->int_sort
           ? zero
           : term_apply(t, OP_DATE_FROM_DAYS, t->date_sort, NULL, ARGS(zero)));
  walk_once(t, body, NULL, find_anchors, &a);
  for (size_t i = 0; i < a.anchors.count; i++) {
    Term anchor = with_fixed_undefined(&e->context->lowering, a.anchors.at[i], &e->context->stated);
    const Interval distances = distances_from(e, formula, variable, anchor);
    if (size_of(distances) < size_of(best.distances))
      best = (Reach){variable, anchor, distances};
  }
  RELEASE(&a.anchors);
  return best;
}

/* The quantifier with one value for one of its variables. */
static Term instance(Terms *t, Term binding, Term variable, Term value) {
  const size_t base = t->operands.count;
  for (size_t i = 0; i < binding->args[0]->count; i++)
    if (binding->args[0]->args[i] != variable)
      push_operand(t, binding->args[0]->args[i]);
  Term others = term_tuple_since(t, base);
  Term body = substitute(t, binding->args[1], term_tuple(t, ARGS(variable)), &value);
  return others->count ? term_apply(t, binding->op, t->bool_sort, NULL, ARGS(others, body)) : body;
}

static Term expand_term(Expansion *e, Term term);

/* NULL when the instances are too large. */
static Term all_instances(Expansion *e, Term binding, Reach reach) {
  Terms *t = e->terms;
  const size_t base = t->operands.count;
  for (Wide distance = reach.distances.lo; distance <= reach.distances.hi; distance++) {
    Term value = reach.anchor ? moved_by(t, reach.anchor, wide_numeral(t, distance))
                              : term_bool(t, distance);
    push_operand(t, expand_term(e, instance(t, binding, reach.variable, value)));
    if (t->all.count > e->last_term) {
      t->operands.count = base;
      return NULL;
    }
  }
  return binding->op == OP_FORALL ? t_all_since(t, base) : t_any_since(t, base);
}

/* From the outside in, since an outer variable's value may be what bounds an inner one. */
static Term expanded_binding(void *context, Term term) {
  Expansion *e = context;
  Terms *t = e->terms;
  if (!(term->flags & HAS_QUANTIFIERS) || t->all.count > e->last_term)
    return term;
  if ((term->op != OP_FORALL && term->op != OP_EXISTS) || e->nesting >= DEEPEST_NESTING ||
      map_get(&e->memo, term, 1))
    return NULL;
  map_put(&e->memo, term, 1, term);
  const Truth body = draft_truth(e->context, term->args[1]);
  Term matters = term->op == OP_FORALL ? t_not(t, body.must) : body.may;
  Reach best = {.distances = ALL_INTEGERS};
  for (size_t i = 0; i < term->args[0]->count && matters != t->truth; i++) {
    const Reach reach = shortest_reach(e, matters, term->args[1], term->args[0]->args[i]);
    best = size_of(reach.distances) < size_of(best.distances) ? reach : best;
  }
  Term result = size_of(best.distances) <= MOST_INSTANCES ? all_instances(e, term, best) : NULL;
  if (result)
    map_put(&e->memo, term, 0, result);
  return result;
}

static Term expand_term(Expansion *e, Term term) {
  e->nesting++;
  Term result = rewrite(&(Rewrite){e->terms, &e->memo, 0, e, expanded_binding, NULL}, term);
  e->nesting--;
  return result;
}

static bool enters_conjunction(void *context, Term term) {
  (void)context;
  return is_conjunction(term);
}

Term expand_quantifiers(Draft *context, Term term, size_t most_terms) {
  Terms *t = context->lowering.terms;
  Expansion e = {context, t, {.pool = &t->env->scratch}, t->all.count + most_terms, 0};
  const size_t stated = map_count(&context->stated);
  /* Where one of the term's own conjuncts fails, the others do not matter. */
  if (term->flags & HAS_QUANTIFIERS)
    walk_once(t, term, &context->stated, enters_conjunction, NULL);
  Term result = expand_term(&e, term);
  map_truncate(&context->stated, stated);
  map_release(&e.memo);
  if (result != term)
    audit_draft(context, NULL);
  return result;
}
