#include "backend/print_term.h"

#include "term/sort.h"

#include <string.h>

enum { LONGEST_SHORT_TERM = 6, LONGEST_PATTERN = 200 };

enum {
  BY_NAME, /* if it has one */
  SPELT,   /* its own operator, whatever its name */
  NAME,    /* the name that a let binds */
  JOINED,  /* only its arguments, among those of the same operator around it */
  AS_TREE, /* no names at all, as a pattern needs */
};

static bool fits(Term term, int *budget) {
  if (--*budget < 0 || is_binding(term) || (is_numeral(term) && !is_small(term)))
    return false;
  for (size_t i = 0; i < term->count && !is_leaf(term); i++)
    if (!fits(term->args[i], budget))
      return false;
  return true;
}

bool is_short(Term term) {
  int budget = LONGEST_SHORT_TERM;
  return is_leaf(term) || fits(term, &budget);
}

static bool is_defined(const Printer *p, Term term) {
  return has_mark(&p->marks, term, MARK_DEFINED);
}

static bool is_shared(const Printer *p, Term term) {
  return term->id < p->uses.count && p->uses.at[term->id] > 1;
}

static bool is_parametric_test(Term term) {
  return term->op == OP_APPLY && decl_of(term)->kind == DECL_TESTER && term->args[0]->sort->count;
}

static bool count_use(void *context, Term term) {
  Printer *p = context;
  if (!term->sort || is_short(term) || is_defined(p, term))
    return false;
  if (term->id >= p->uses.count) {
    RESERVE(p->pool, &p->uses, (size_t)term->id + 1);
    memset(p->uses.at + p->uses.count, 0, p->uses.capacity - p->uses.count);
    p->uses.count = p->uses.capacity;
  }
  const bool first = !p->uses.at[term->id];
  p->uses.at[term->id] = first ? 1 : 2;
  return first;
}

static void list_compound(void *context, Term term) {
  Printer *p = context;
  PUSH(p->pool, &p->compound, term);
}

static void later(Printer *p, Term term, uint8_t mode) {
  PUSH(p->pool, &p->steps, (PrintStep){NULL, term, mode});
}

static void later_text(Printer *p, const char *text) {
  PUSH(p->pool, &p->steps, (PrintStep){text, NULL, 0});
}

/* A shared term is bound just inside the innermost binder that it mentions. */
static void group_lets(Printer *p) {
  for (size_t i = 0; i < p->compound.count; i++) {
    Term term = p->compound.at[i];
    if (!is_shared(p, term))
      continue;
    const uint32_t serial = term->free ? term->free->serial : 0;
    map_put(&p->lets, term, 0, map_get(&p->lets, NULL, serial));
    map_put(&p->lets, NULL, serial, term);
  }
}

/* Steps are a stack, so everything here is pushed last first. */
static void later_with_lets(Printer *p, Term body, uint32_t serial) {
  Term last = map_get(&p->lets, NULL, serial);
  for (Term bound = last; bound; bound = map_get(&p->lets, bound, 0))
    later_text(p, ")");
  later(p, body, BY_NAME);
  for (Term bound = last; bound; bound = map_get(&p->lets, bound, 0)) {
    later_text(p, ")) ");
    later(p, bound, SPELT);
    later(p, bound, NAME);
  }
}

static bool is_printable_hint(Term attribute) {
  int budget = LONGEST_PATTERN;
  return fits(attribute, &budget);
}

static void start_binding(Printer *p, Term binding) {
  text_add(p->out, binding->op == OP_FORALL   ? "(forall "
                   : binding->op == OP_EXISTS ? "(exists "
                                              : "(lambda ");
  print_variables(p, binding->args[0]);
  bool hinted = false;
  for (size_t i = 2; i < binding->count; i++)
    hinted |= is_printable_hint(binding->args[i]);
  text_add(p->out, hinted ? " (! " : " ");
  later_text(p, hinted ? "))" : ")");
  for (size_t i = binding->count; i-- > 2;)
    if (is_printable_hint(binding->args[i])) {
      later(p, binding->args[i], AS_TREE);
      later_text(p, " ");
    }
  later_with_lets(p, binding->args[1], bound_serial(binding));
}

/* Z3 cannot tell which instance (_ is C) means, so the test is that v = C(its own fields). */
static void start_parametric_test(Printer *p, Term test, uint8_t mode) {
  Naming *n = &p->naming;
  const Decl *constructor = decl_of(test)->constructor;
  Text *tail = pool_alloc(&n->terms->env->scratch, sizeof *tail);
  tail->pool = &n->terms->env->scratch;
  text_format(tail, ")) (= %sv %s", n->prefix, constructor->arity ? "(" : "");
  write_leaf(n, tail, term_apply(n->terms, OP_APPLY, test->args[0]->sort, constructor, NULL, 0));
  for (size_t i = 0; i < constructor->arity; i++) {
    text_add(tail, " (");
    write_name(n, tail, constructor->selectors[i]);
    text_format(tail, " %sv)", n->prefix);
  }
  text_add(tail, constructor->arity ? ")))" : "))");
  text_format(p->out, "(let ((%sv ", n->prefix);
  later_text(p, text_string(tail));
  later(p, test->args[0], mode);
}

static void start_application(Printer *p, Term term, uint8_t mode) {
  const bool is_hint = term->op == OP_ATTRIBUTE;
  text_add(p->out, is_hint ? "" : "(");
  write_leaf(&p->naming, p->out, term);
  later_text(p, ")");
  for (size_t i = term->count; i-- > 0;) {
    later(p, term->args[i], mode);
    later_text(p, is_hint && !i ? " (" : " ");
  }
}

static bool has_name(const Printer *p, Term term) {
  return is_shared(p, term) || is_defined(p, term);
}

/* Facts are joined two at a time, and a person would rather read one list. */
static void start_junction(Printer *p, Term term, bool is_inner) {
  if (!is_inner) {
    text_add(p->out, term->op == OP_AND ? "(and " : "(or ");
    later_text(p, ")");
  }
  for (size_t i = term->count; i-- > 0;) {
    Term arg = term->args[i];
    later(p, arg, arg->op == term->op && arg->count && !has_name(p, arg) ? JOINED : BY_NAME);
    if (i)
      later_text(p, " ");
  }
}

static void run_step(Printer *p, Term term, uint8_t mode) {
  const uint8_t inner = mode == AS_TREE ? AS_TREE : BY_NAME;
  if (mode == NAME) {
    text_add(p->out, "(let ((");
    write_shared_name(&p->naming, p->out, term);
    text_char(p->out, ' ');
  } else if (is_leaf(term)) {
    write_leaf(&p->naming, p->out, term);
  } else if (mode == BY_NAME && has_name(p, term)) {
    write_shared_name(&p->naming, p->out, term);
  } else if (term->op == OP_ASCRIBE) {
    later(p, term->args[0], inner);
  } else if (is_binding(term)) {
    start_binding(p, term);
  } else if (is_parametric_test(term)) {
    start_parametric_test(p, term, inner);
  } else if ((term->op == OP_AND || term->op == OP_OR) && is_for_people(p) && mode != AS_TREE) {
    start_junction(p, term, mode == JOINED);
  } else {
    start_application(p, term, inner);
  }
}

void print_term(Printer *p, Term term, uint32_t serial) {
  walk(p->naming.terms, term, count_use, list_compound, p);
  group_lets(p);
  if (serial) {
    /* The closed terms' lets go around those of the parameters. */
    Term first = NULL;
    for (Term bound = map_get(&p->lets, NULL, serial); bound; bound = map_get(&p->lets, bound, 0))
      first = bound;
    Term closed = map_get(&p->lets, NULL, 0);
    map_put(&p->lets, first, first ? 0 : serial, closed);
  }
  later_with_lets(p, term, serial);
  while (p->steps.count) {
    const PrintStep step = POP(&p->steps);
    if (step.text)
      text_add(p->out, step.text);
    else
      run_step(p, step.term, step.mode);
  }
  while (p->compound.count)
    p->uses.at[POP(&p->compound)->id] = 0;
  map_truncate(&p->lets, 0);
}

void print_variables(Printer *p, Term term) {
  text_char(p->out, '(');
  for (size_t i = 0; i < term->count; i++) {
    text_add(p->out, i ? " (" : "(");
    write_leaf(&p->naming, p->out, term->args[i]);
    text_char(p->out, ' ');
    write_plain_sort(&p->naming, p->out, term->args[i]->sort);
    text_char(p->out, ')');
  }
  text_char(p->out, ')');
}
