#include "front/business.h"

#include "front/macro.h"
#include "term/business.h"
#include "term/walk.h"

#include <string.h>

bool is_business_function(const char *name) { return is_listed(name, "next previous add diff"); }

typedef struct {
  Terms *terms;
  TermVec bodies; /* to look through */
  const Sexp *name;
} Inspection;

static bool refuse_declared(void *context, Term term) {
  Inspection *in = context;
  if (is_recursive_call(term) && !decl_of(term)->body)
    fail(in->terms->env, in->name->at, "the calendar '%.80s' cannot be part of a recursion",
         in->name->text);
  if (is_recursive_call(term))
    PUSH(&in->terms->env->scratch, &in->bodies, decl_of(term)->body);
  if (term->op == OP_APPLY && decl_of(term)->kind == DECL_FUNCTION)
    fail(in->terms->env, in->name->at,
         "'%.80s' is no calendar, since it depends on the declared '%.80s'", in->name->text,
         text_of(decl_of(term)->name));
  return term->flags & (HAS_SYMBOLS | HAS_FOREIGN);
}

static const Business *find_business(Front *front, const Sexp *name) {
  Terms *t = front->terms;
  const Decl *macro =
      name->kind == SEXP_SYMBOL ? find_declared(front, name->text, NAME_FUNCTION) : NULL;
  if (!macro || macro->kind != DECL_MACRO || macro->arity != 1 ||
      macro->parameters[0] != t->date_sort || macro->result != t->bool_sort)
    fail(t->env, name->at, "'%.80s' is no calendar; define one as in %s", sexp_text(t->env, name),
         front->infix ? "open(d) = d.weekday <= 5"
                      : "(define-fun open ((d Date)) Bool (<= (date.weekday d) 5))");
  if (map_get(&t->notes, macro, NOTE_BUSINESS))
    return map_get(&t->notes, macro, NOTE_BUSINESS);
  Business *b = arena_alloc(&t->arena, sizeof *b);
  *b = (Business){text_of(macro->name),
                  .day = term_variable(t, term_fresh_binder(t), 0, t->date_sort)};
  b->is_open = macro_call(t, macro, &b->day);
  Inspection in = {t, .name = name};
  Map seen = {.pool = &t->env->scratch};
  PUSH(seen.pool, &in.bodies, b->is_open);
  while (in.bodies.count)
    walk_once(t, POP(&in.bodies), &seen, refuse_declared, &in);
  Term binder = term_fresh_binder(t);
  Term first = term_variable(t, binder, 0, t->int_sort);
  b->variables = term_tuple(t, ARGS(first, term_variable(t, binder, 1, t->int_sort)));
  front->learn(front->learner, b);
  map_put(&t->notes, macro, NOTE_BUSINESS, b);
  return b;
}

static Term day_number(Application *a, size_t index) {
  Terms *t = a->front->terms;
  expect_sort(a, index, t->date_sort);
  return term_apply(t, OP_DATE_TO_DAYS, t->int_sort, NULL, &a->args[index], 1);
}

/* The next open date is one step on from the day before. */
Term apply_business(Application *a, const char *function, const Sexp *calendar) {
  Terms *t = a->front->terms;
  const Business *b = find_business(a->front, calendar);
  const int64_t direction = !strcmp(function, "next") - !strcmp(function, "previous");
  expect_count(a, direction ? 1 : 2);
  Term day = day_number(a, 0);
  if (!strcmp(function, "diff"))
    return term_apply(t, OP_OPEN_COUNT, t->int_sort, b, ARGS(day, day_number(a, 1)));
  Term kind = term_int(t, direction);
  if (direction)
    day = term_apply(t, OP_SUB, t->int_sort, NULL, ARGS(day, kind));
  else
    expect_sort(a, 1, t->int_sort);
  Term date =
      term_apply(t, OP_OPEN_DATE, t->date_sort, b, ARGS(day, direction ? kind : a->args[1], kind));
  term_set_place(t, date, a->syntax->at);
  return date;
}
