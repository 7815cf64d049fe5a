#include "backend/z3_translate.h"

#include "term/sort.h"
#include "term/value.h"
#include "term/walk.h"

#include <string.h>

enum { DEEPEST_AST = 200 };

Z3_ast ast_of(const Translation *x, Term term) {
  return term->id < x->asts.count ? x->asts.at[term->id].ast : NULL;
}

void add_step(Translation *x, PlainKind kind, Z3_ast formula) {
  PUSH(x->pool, &x->steps, (Z3Step){kind, formula});
  if (formula)
    Z3_inc_ref(x->context, formula);
}

static Z3_ast make_leaf(Translation *x, Term term) {
  Z3_context c = x->context;
  const Terms *t = x->terms;
  if (term == t->truth || term == t->falsity)
    return term == t->truth ? Z3_mk_true(c) : Z3_mk_false(c);
  Z3_sort sort = term->sort == t->bool_sort ? Z3_mk_bool_sort(c) : Z3_mk_int_sort(c);
  if (is_small(term))
    return Z3_mk_int64(c, small_value(term), sort);
  if (is_numeral(term)) {
    Text digits = {.pool = &t->env->scratch};
    value_write_plain(&digits, term);
    return Z3_mk_numeral(c, text_string(&digits), sort);
  }
  if (is_array_sort(term->sort))
    sort = Z3_mk_array_sort(c, sort, sort);
  return Z3_mk_const(c, Z3_mk_int_symbol(c, (int)term->id), sort);
}

static Z3_ast make_between(Z3_context c, const Z3_ast *args) {
  Z3_ast bounds[2] = {Z3_mk_le(c, args[0], args[1]), NULL};
  if (!bounds[0])
    return NULL;
  Z3_inc_ref(c, bounds[0]);
  bounds[1] = Z3_mk_le(c, args[1], args[2]);
  Z3_ast both = bounds[1] ? Z3_mk_and(c, 2, bounds) : NULL;
  if (both)
    Z3_dec_ref(c, bounds[0]);
  return both;
}

/* The only functions here are those for undefined dates, from integers to an integer. */
static Z3_ast make_call(Z3_context c, Term call, const Z3_ast *args) {
  enum { MOST_ARGUMENTS = 5 };
  Z3_sort sort = Z3_mk_int_sort(c);
  const Z3_sort sorts[MOST_ARGUMENTS] = {sort, sort, sort, sort, sort};
  Z3_symbol name = Z3_mk_int_symbol(c, (int)decl_of(call)->serial);
  Z3_func_decl function = Z3_mk_func_decl(c, name, call->count, sorts, sort);
  return function ? Z3_mk_app(c, function, call->count, args) : NULL;
}

/* The constructors of term/build.h leave no other operators. */
static Z3_ast make_application(Translation *x, Term term, const Z3_ast *args) {
  Z3_context c = x->context;
  switch (term->op) {
  case OP_NOT: return Z3_mk_not(c, args[0]);
  case OP_AND: return Z3_mk_and(c, term->count, args);
  case OP_OR: return Z3_mk_or(c, term->count, args);
  case OP_EQ: return Z3_mk_eq(c, args[0], args[1]);
  case OP_DISTINCT: return Z3_mk_distinct(c, term->count, args);
  case OP_ITE: return Z3_mk_ite(c, args[0], args[1], args[2]);
  case OP_ADD: return Z3_mk_add(c, term->count, args);
  case OP_MUL: return Z3_mk_mul(c, term->count, args);
  case OP_DIV: return Z3_mk_div(c, args[0], args[1]);
  case OP_MOD: return Z3_mk_mod(c, args[0], args[1]);
  case OP_LE: return term->count == 2 ? Z3_mk_le(c, args[0], args[1]) : make_between(c, args);
  case OP_APPLY: return make_call(c, term, args);
  case OP_SELECT: return Z3_mk_select(c, args[0], args[1]);
  default:
    fail_as(x->terms->env, FAILURE_SOLVER, "internal error: operator %d is not plain", term->op);
  }
}

const Z3_ast *asts_of_arguments(Translation *x, Term term) {
  RESERVE(x->pool, &x->args, term->count);
  for (size_t i = 0; i < term->count; i++)
    x->args.at[i] = ast_of(x, term->args[i]);
  return x->args.at;
}

static uint32_t depth_of(const Translation *x, Term term) {
  uint32_t depth = 0;
  for (size_t i = 0; i < term->count && !is_leaf(term); i++)
    if (x->asts.at[term->args[i]->id].depth >= depth)
      depth = x->asts.at[term->args[i]->id].depth + 1;
  return depth;
}

/* Z3 takes quadratic time over a very deep term, and overflows the stack. So a constant stands in.
 */
static void cut(Translation *x, Term term) {
  Z3_ast deep = ast_of(x, term);
  Z3_ast constant = make_leaf(x, term);
  if (!constant)
    fail_out_of_memory(x->terms->env);
  Z3_inc_ref(x->context, constant);
  x->asts.at[term->id].ast = constant;
  x->asts.at[term->id].depth = 0;
  Z3_ast equation = Z3_mk_eq(x->context, constant, deep);
  if (!equation)
    fail_out_of_memory(x->terms->env);
  add_step(x, PLAIN_ASSERT, equation);
  Z3_dec_ref(x->context, deep);
}

static bool is_untranslated(void *context, Term term) { return !ast_of(context, term); }

static void translate_node(void *context, Term term) {
  Translation *x = context;
  if (term->id >= x->asts.count) {
    RESERVE(x->pool, &x->asts, (size_t)term->id + 1);
    memset((void *)(x->asts.at + x->asts.count), 0,
           (x->asts.capacity - x->asts.count) * sizeof x->asts.at[0]);
    x->asts.count = x->asts.capacity;
  }
  Z3_ast ast =
      is_leaf(term) ? make_leaf(x, term) : make_application(x, term, asts_of_arguments(x, term));
  if (!ast)
    fail_out_of_memory(x->terms->env);
  PUSH(x->pool, &x->held, term->id);
  Z3_inc_ref(x->context, ast);
  x->asts.at[term->id].ast = ast;
  x->asts.at[term->id].depth = depth_of(x, term);
  if (x->asts.at[term->id].depth > DEEPEST_AST && x->may_cut)
    cut(x, term);
}

Z3_ast translate(Translation *x, Term term) {
  walk(x->terms, term, is_untranslated, translate_node, x);
  return ast_of(x, term);
}

void release_asts(Translation *x, size_t kept) {
  while (x->held.count > kept) {
    Z3_ast *ast = &x->asts.at[POP(&x->held)].ast;
    if (x->context)
      Z3_dec_ref(x->context, *ast);
    *ast = NULL;
  }
}
