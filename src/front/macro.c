#include "front/macro.h"

#include "front/template.h"
#include "term/walk.h"

#include <string.h>

typedef struct {
  Terms *terms;
  size_t arity;
  Map slots; /* term to the numeral of its slot */
  VEC(Step) steps;
} Compiler;

static bool is_parameter(Term term) {
  return term->op == OP_VARIABLE && binder_serial(term->args[0]) == MACRO_BINDER;
}

static uint32_t slot_of(const Compiler *c, Term term) {
  if (is_parameter(term))
    return (uint32_t)variable_index(term);
  Term slot = map_get(&c->slots, term, 0);
  return slot ? (uint32_t)small_value(slot) : UNCHANGED;
}

static bool needs_step(void *context, Term term) {
  return term->free && slot_of(context, term) == UNCHANGED;
}

static Path path_from(const Compiler *c, uint32_t slot) {
  if (slot == UNCHANGED)
    return (Path){0, 0};
  return slot < c->arity ? (Path){1, slot} : c->steps.at[slot - c->arity].longest;
}

static Path longest_path(const Compiler *c, Term term, const uint32_t *slots) {
  const Path call = term->op == OP_CALL ? decl_of(term)->expansion->longest : (Path){0, 0};
  Path longest = {0, 0};
  for (size_t i = 0; i < term->count; i++) {
    Path path = path_from(c, slots[i]);
    if (!path.length || (term->op == OP_CALL && (!call.length || i != call.parameter)))
      continue;
    path.length += term->op == OP_CALL ? call.length - 1 : 1;
    path.length = path.length > EXPANSION_LIMIT ? EXPANSION_LIMIT + 2 : path.length;
    longest = path.length > longest.length ? path : longest;
  }
  return longest;
}

static void add_step(void *context, Term term) {
  Compiler *c = context;
  if (term->op == OP_VARIABLE && needs_step(c, term->args[0]))
    add_step(c, term->args[0]);
  uint32_t *slots = arena_alloc(&c->terms->arena, term->count * sizeof *slots);
  for (size_t i = 0; i < term->count; i++)
    slots[i] = slot_of(c, term->args[i]);
  map_put(&c->slots, term, 0, term_int(c->terms, (int64_t)(c->arity + c->steps.count)));
  PUSH(c->slots.pool, &c->steps, (Step){term, slots, longest_path(c, term, slots)});
}

void macro_compile(Terms *t, Decl *macro) {
  if (!macro->body->free)
    return;
  Compiler c = {.terms = t, .arity = macro->arity, .slots.pool = &t->env->scratch};
  walk(t, macro->body, needs_step, add_step, &c);
  Template *template = arena_alloc(&t->arena, sizeof *template);
  const void *steps = arena_copy(&t->arena, c.steps.at, c.steps.count * sizeof(Step));
  const uint32_t result = slot_of(&c, macro->body);
  *template = (Template){steps, c.steps.count, result, path_from(&c, result)};
  macro->expansion = template;
}

typedef struct {
  Term call;
  size_t base, step;
} Frame;

typedef struct {
  Terms *terms;
  VEC(Frame) frames;
  TermVec slots;
} Machine;

static _Noreturn void fail_on_limit(Terms *t) {
  fail(t->env, NOWHERE, "macros expand past the limit of %d million terms",
       EXPANSION_LIMIT / 1000000);
}

/* Pushes the call's expansion if it is known, else the frame that will make it. */
static void start_call(Machine *m, Term call) {
  Pool *pool = &m->terms->env->scratch;
  Term known = map_get(&m->terms->notes, call, NOTE_EXPANSION);
  if (known) {
    PUSH(pool, &m->slots, known);
    return;
  }
  if (decl_of(call)->expansion->longest.length > EXPANSION_LIMIT + 1)
    fail_on_limit(m->terms);
  PUSH(pool, &m->frames, (Frame){call, m->slots.count, 0});
  for (size_t i = 0; i < call->count; i++)
    PUSH(pool, &m->slots, call->args[i]);
}

static void run_step(Machine *m, const Step *step, size_t base) {
  Terms *t = m->terms;
  const size_t first = t->operands.count;
  const size_t before = t->all.count;
  for (size_t i = 0; i < step->like->count; i++)
    push_operand(t, step->slots[i] == UNCHANGED ? step->like->args[i]
                                                : m->slots.at[base + step->slots[i]]);
  t->operands.count = first;
  /* Each use has binders of its own, newer than any that its arguments mention. */
  Term made = step->like->op == OP_BINDER ? term_binder_like(t, step->like)
                                          : term_rebuild(t, step->like, t->operands.at + first);
  t->expanded += (t->all.count - before) * expansion_weight(made->op);
  if (t->expanded > 2 * (size_t)EXPANSION_LIMIT)
    fail_on_limit(t);
  if (made->op == OP_CALL)
    start_call(m, made);
  else
    PUSH(&t->env->scratch, &m->slots, made);
}

static Term expand(Terms *t, Term call) {
  enum { SUSPECT_WEIGHT = 400000 }; /* from which an estimate costs little beside the expansion */
  Machine m = {.terms = t};
  RESERVE(&t->env->scratch, &m.slots, call->count);
  /* Terms that exist already cost nothing. */
  const size_t room = 2 * ((size_t)EXPANSION_LIMIT + t->all.count) - t->expanded;
  size_t suspect_at = t->expanded + SUSPECT_WEIGHT;
  start_call(&m, call);
  while (m.frames.count) {
    if (t->expanded > suspect_at) {
      if (expands_to_more_than(t, call, room))
        fail_on_limit(t);
      suspect_at = SIZE_MAX;
    }
    Frame *frame = &LAST(&m.frames);
    const Template *template = decl_of(frame->call)->expansion;
    if (frame->step < template->count) {
      run_step(&m, &template->steps[frame->step++], frame->base);
      continue;
    }
    Term result = m.slots.at[frame->base + template->result];
    map_put(&t->notes, frame->call, NOTE_EXPANSION, result);
    m.slots.count = frame->base;
    m.frames.count--;
    PUSH(&t->env->scratch, &m.slots, result);
  }
  Term result = m.slots.at[0];
  RELEASE(&m.slots);
  RELEASE(&m.frames);
  return result;
}

Term macro_call(Terms *t, const Decl *macro, const Term *args) {
  if (!macro->expansion)
    return macro->body;
  Term call = term_apply(t, OP_CALL, macro->result, macro, args, macro->arity);
  return term_mentions(call, MACRO_BINDER) ? call : expand(t, call);
}
