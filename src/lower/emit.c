#include "lower/emit.h"

#include "lower/boundary.h"
#include "lower/defined.h"
#include "lower/encode.h"
#include "lower/reduce.h"

typedef struct {
  Lowering *lowering;
  TermVec facts;               /* to assert */
  VEC(const Decl *) recursive; /* functions that are called but not yet defined */
} Needs;

static void write_plain(Lowering *l, Plain command) { PUSH(l->pool, &l->out, command); }

/* Not t_within, which would fold the very range that this states. */
static Term range_fact(Terms *t, Term constant) {
  const size_t base = t->operands.count;
  if (has_lo(constant->range))
    push_operand(t, term_int(t, constant->range.lo));
  push_operand(t, constant);
  if (has_hi(constant->range))
    push_operand(t, term_int(t, constant->range.hi));
  const size_t count = t->operands.count - base;
  t->operands.count = base;
  return count > 1 ? term_apply(t, OP_LE, t->bool_sort, NULL, t->operands.at + base, count)
                   : t->truth;
}

void emit_helper(Lowering *l, Term constant) {
  if (has_mark(&l->marks, constant, MARK_DECLARED))
    return;
  set_mark(&l->marks, constant, MARK_DECLARED);
  write_plain(l, (Plain){PLAIN_HELPER, constant, NULL});
  if (!l->encoder.is_for_dump)
    emit_bare_assertion(l, range_fact(l->terms, constant));
}

void emit_declaration(Lowering *l, const Decl *decl) {
  for (size_t i = 0; i < (decl->parts[0] ? 3 : 1); i++)
    write_plain(l, (Plain){PLAIN_DECLARE, NULL, decl->parts[i] ? decl->parts[i] : decl});
}

/* The function that a part of a Period belongs to, or else the function itself. */
static const Decl *whole_function(const Decl *function) {
  return function->subject && function->subject->definedness != function ? function->subject
                                                                         : function;
}

/* Unspecified and recursive functions are written only once they are used: some solvers cannot read
 * them, or give up on a problem that has one. */
static void need_function(Needs *needs, const Decl *function) {
  Lowering *l = needs->lowering;
  function = whole_function(function);
  if ((function->kind != DECL_RECURSIVE && !function->is_unspecified) ||
      map_get(&l->memo, function, MEMO_EMITTED))
    return;
  map_put(&l->memo, function, MEMO_EMITTED, function);
  if (function->kind == DECL_RECURSIVE)
    PUSH(&l->terms->env->scratch, &needs->recursive, function);
  else
    emit_declaration(l, function);
}

static bool reach(void *context, Term term) {
  Needs *needs = context;
  Lowering *l = needs->lowering;
  Pool *scratch = &l->terms->env->scratch;
  if (has_mark(&l->marks, term, MARK_REACHED) || !(term->flags & HAS_SYMBOLS))
    return false;
  set_mark(&l->marks, term, MARK_REACHED);
  if (term->op == OP_APPLY)
    need_function(needs, decl_of(term));
  if (term->op != OP_HELPER)
    return true;
  emit_helper(l, term);
  Term definition = map_get(&l->encoder.definitions, term, 0);
  if (definition)
    PUSH(scratch, &needs->facts, definition);
  return false;
}

static bool is_new_assertion(Lowering *l, Term formula) {
  if (formula == l->terms->truth || has_mark(&l->marks, formula, MARK_ASSERTED))
    return false;
  set_mark(&l->marks, formula, MARK_ASSERTED);
  return true;
}

void emit_bare_assertion(Lowering *l, Term formula) {
  if (is_new_assertion(l, formula))
    write_plain(l, (Plain){PLAIN_ASSERT, formula, NULL});
}

/* Pushes the call and the body of each plain function that stands for one definition. */
static void push_definitions(Lowering *l, const Decl *function, Term variables, Term body) {
  Terms *t = l->terms;
  Term parameters = l->verbatim ? variables : reduce_variables(l, variables);
  Term reduced = l->verbatim ? body : reduce(l, body);
  Term bodies = plain_arguments(l, ARGS(reduced));
  for (size_t i = 0; i < bodies->count; i++) {
    const Decl *plain = function->parts[i] ? function->parts[i] : function;
    push_operand(t, term_apply(t, OP_APPLY, plain_sort(t, function->result), plain,
                               parameters->args, parameters->count));
    push_operand(t, l->verbatim ? body : encode(l, bodies->args[i]));
  }
}

static void define_recursive(Needs *needs, const Decl *function) {
  Lowering *l = needs->lowering;
  Terms *t = l->terms;
  const size_t base = t->operands.count;
  if (function->subject) {
    const Defined made = defined_companion(l, function->subject);
    push_definitions(l, function, term_tuple(t, made.term->args, made.term->count), made.condition);
  } else {
    push_definitions(l, function, function->variables,
                     l->verbatim ? function->body : defined_term(l, function->body).term);
  }
  for (size_t i = base; i < t->operands.count; i++)
    walk(t, t->operands.at[i], reach, NULL, needs);
}

/* The recursive functions go in one group, since any may call any other. */
static void write_needs(Needs *needs) {
  Lowering *l = needs->lowering;
  Terms *t = l->terms;
  const size_t base = t->operands.count;
  for (size_t fact = 0, function = 0;
       fact < needs->facts.count || function < needs->recursive.count;)
    if (fact < needs->facts.count)
      walk(t, needs->facts.at[fact++], reach, NULL, needs);
    else
      define_recursive(needs, needs->recursive.at[function++]);
  if (t->operands.count > base)
    write_plain(l, (Plain){PLAIN_RECURSIVE, term_tuple_since(t, base), NULL});
  /* One assertion, so that lets can share what the facts have in common. */
  for (size_t i = 0; i < needs->facts.count; i++)
    if (is_new_assertion(l, needs->facts.at[i]))
      push_operand(t, needs->facts.at[i]);
  if (t->operands.count > base)
    write_plain(l, (Plain){PLAIN_ASSERT, t_all_since(t, base), NULL});
  RELEASE(&needs->facts);
  RELEASE(&needs->recursive);
}

void emit_needs(Lowering *l, Term term) {
  Needs needs = {.lowering = l};
  walk(l->terms, term, reach, NULL, &needs);
  write_needs(&needs);
}

void emit(Lowering *l, Plain command) {
  if (command.term)
    emit_needs(l, command.term);
  write_plain(l, command);
}

void emit_assertion(Lowering *l, Term formula) {
  emit_needs(l, formula);
  emit_bare_assertion(l, formula);
}

void emit_recursive(Lowering *l, const Decl *group) {
  Needs needs = {.lowering = l};
  for (const Decl *f = group; f; f = f->next)
    need_function(&needs, f);
  write_needs(&needs);
}
