/* Whatever a body mentions beside its date becomes a parameter, so that the function is closed. The
 * lowering can then define it once, whatever it makes of the script's constants. */
#include "front/sum.h"

#include "front/macro.h"
#include "term/sort.h"
#include "term/substitute.h"
#include "term/times.h"
#include "term/walk.h"

typedef struct {
  Terms *terms;
  const char *name;
  Position at;
  Term variable, body;
  Term binder; /* of the parameters, until they get their own */
  TermVec parameters, arguments;
  Map memo, seen;
  TermVec recursive_bodies; /* to look through */
  bool lifts_constants;
  size_t size;
  Flags flags;
} Lifting;

static Term new_parameter(Lifting *l, Term argument) {
  Term parameter = term_variable(l->terms, l->binder, l->parameters.count, argument->sort);
  PUSH(l->memo.pool, &l->parameters, parameter);
  PUSH(l->memo.pool, &l->arguments, argument);
  return parameter;
}

/* A term over new parameters that stands for the constant or variable. */
static Term lifted(Lifting *l, Term leaf) {
  Terms *t = l->terms;
  if (is_numbered_sort(t, leaf->sort))
    return numbered_term(t, leaf->sort, new_parameter(l, number_term(t, leaf)));
  if (leaf->sort == t->period_sort) {
    Term parts[3];
    for (unsigned i = 0; i < 3; i++)
      parts[i] =
          new_parameter(l, term_apply(t, OP_PERIOD_YEARS + i, t->int_sort, NULL, ARGS(leaf)));
    return term_apply(t, OP_PERIOD_MK, t->period_sort, NULL, parts, 3);
  }
  if (leaf->sort->flags & HAS_DATES)
    fail(t->env, l->at,
         "in '%.80s', a value of sort %.200s is unsupported; use a declared function", l->name,
         sort_name(t, leaf->sort));
  return new_parameter(l, leaf);
}

static Term lift_leaf(void *context, Term term, const Term *args) {
  Lifting *l = context;
  const bool is_outer = term->op == OP_VARIABLE && term != l->variable &&
                        term_mentions(l->body, term->free->serial) && term->args[0] != l->binder;
  if (is_outer || (l->lifts_constants && is_declared_constant(term)))
    return lifted(l, term);
  if (term->op == OP_CALL)
    return macro_call(l->terms, decl_of(term), args);
  return is_leaf(term) ? term : term_rebuild(l->terms, term, args);
}

/* The first pass expands the macros that waited for their arguments, and so shows their constants.
 */
static void lift_leaves(Lifting *l) {
  for (uint32_t pass = 0; pass < 2; pass++) {
    l->lifts_constants = pass;
    l->body = rewrite(&(Rewrite){l->terms, &l->memo, pass, l, NULL, lift_leaf}, l->body);
  }
}

static bool inspect(void *context, Term term) {
  Lifting *l = context;
  Terms *t = l->terms;
  l->size++;
  if (is_business_op(term->op))
    l->flags |= business_of(term)->flags & (HAS_SYMBOLS | HAS_FUNCTIONS);
  if (is_recursive_call(term) && !decl_of(term)->body)
    fail(t->env, l->at, "'%.80s' cannot be part of a recursion", l->name);
  if (is_recursive_call(term))
    PUSH(l->memo.pool, &l->recursive_bodies, decl_of(term)->body);
  if (term->op != OP_APPLY || decl_of(term)->kind != DECL_FUNCTION)
    return true;
  if (!term->count || (term->sort->flags & HAS_DATES))
    fail(t->env, l->at,
         term->count
             ? "in '%.80s', the declared function '%.80s' is unsupported, as it gives dates"
             : "in '%.80s', a recursive function that mentions '%.80s' is unsupported; pass "
               "it as an argument",
         l->name, text_of(decl_of(term)->name));
  l->flags |= HAS_SYMBOLS | HAS_FUNCTIONS;
  return true;
}

/* Gives the date and the parameters their own binders, older than any in the body. */
static void close_body(Lifting *l, Business *b) {
  Terms *t = l->terms;
  b->day = term_variable(t, term_fresh_binder(t), 0, t->date_sort);
  Term binder = term_fresh_binder(t);
  const size_t base = t->operands.count;
  for (size_t i = 0; i < 2 + l->parameters.count; i++)
    push_operand(t,
                 term_variable(t, binder, i, i < 2 ? t->int_sort : l->parameters.at[i - 2]->sort));
  b->variables = term_tuple_since(t, base);
  b->arguments = term_tuple(t, l->arguments.at, l->arguments.count);
  for (size_t i = 2; i < b->variables->count; i++)
    push_operand(t, b->variables->args[i]);
  push_operand(t, l->variable->sort == t->date_sort
                      ? b->day
                      : term_apply(t, OP_DATE_TO_DAYS, t->int_sort, NULL, ARGS(b->day)));
  Term values = term_tuple_since(t, base);
  PUSH(l->memo.pool, &l->parameters, l->variable);
  b->body =
      substitute(t, l->body, term_tuple(t, l->parameters.at, l->parameters.count), values->args);
}

const Business *new_business(Front *front, const char *name, Term variable, Term body,
                             Position at) {
  Terms *t = front->terms;
  Pool *scratch = &t->env->scratch;
  Lifting l = {t,
               name,
               at,
               variable,
               body,
               term_fresh_binder(t),
               .memo.pool = scratch,
               .seen.pool = scratch};
  lift_leaves(&l);
  PUSH(scratch, &l.recursive_bodies, l.body);
  while (l.recursive_bodies.count)
    walk_once(t, POP(&l.recursive_bodies), &l.seen, inspect, &l);
  Business *b = arena_alloc(&t->arena, sizeof *b);
  *b = (Business){name, .size = l.size, .flags = l.flags,
                  .is_series = l.parameters.count || l.flags || body->sort != t->bool_sort};
  close_body(&l, b);
  front->learn(front->learner, b);
  return b;
}

Term use_of_business(Terms *t, Op op, const Business *b, Term first, Term second, Term kind) {
  const size_t base = t->operands.count;
  push_operand(t, first);
  push_operand(t, second);
  for (size_t i = 0; i < b->arguments->count; i++)
    push_operand(t, b->arguments->args[i]);
  if (op == OP_OPEN_DATE)
    push_operand(t, kind);
  Term args = term_tuple_since(t, base);
  return term_apply(t, op, op == OP_OPEN_DATE ? t->date_sort : sum_sort(t, b), b, args->args,
                    args->count);
}

Term sum_of(Terms *t, const Business *b, Term first, Term last) {
  Term start = term_apply(t, OP_SUB, t->int_sort, NULL, ARGS(first, term_int(t, 1)));
  if (b->is_series)
    return use_of_business(t, OP_OPEN_SUM, b, last, start, NULL);
  Term has_days = term_apply(t, OP_LE, t->bool_sort, NULL, ARGS(first, last));
  Term count = use_of_business(t, OP_OPEN_COUNT, b, last, start, NULL);
  return term_apply(t, OP_ITE, t->int_sort, NULL, ARGS(has_days, count, term_int(t, 0)));
}

static Term as_number(Terms *t, Term end) {
  return end->sort == t->int_sort ? end
                                  : term_apply(t, OP_DATE_TO_DAYS, t->int_sort, NULL, ARGS(end));
}

Term sum_over(Front *front, Term variable, Term body, Term first, Term last, Position at) {
  Terms *t = front->terms;
  const char *name = body->sort == t->bool_sort ? "count" : "sum";
  const Business *b = new_business(front, name, variable, body, at);
  Term from = as_number(t, first);
  front->saw_dates = true;
  return sum_of(t, b, from, as_number(t, last));
}
