#include "term/term.h"

#include "term/business.h"
#include "term/decl.h"
#include "term/rule.h"
#include "term/sort.h"
#include "term/theory.h"
#include "term/times.h"
#include "term/value.h"

#include <string.h>

_Static_assert(GMP_NUMB_BITS == 64, "a small numeral is read as one limb");

static const int64_t SMALL_LIMIT = (int64_t)1 << 48;

void terms_init(Terms *t, Env *env) {
  *t = (Terms){.env = env, .arena.pool = &env->kept, .notes.pool = &env->kept};
  mpz_inits(t->scratch[0], t->scratch[1], t->scratch[2], NULL);
  t->bucket_count = 1024;
  t->buckets = pool_alloc(&env->kept, t->bucket_count * sizeof(Term));
  RESERVE(&env->kept, &t->operands, 64);
  zones_init(&t->zones, &env->kept);
  sorts_init(t);
  t->truth = term_apply(t, OP_TRUE, t->bool_sort, NULL, NULL, 0);
  t->falsity = term_apply(t, OP_FALSE, t->bool_sort, NULL, NULL, 0);
  t->undefined = term_text(t, "undefined");
  t->unknown = term_text(t, "unknown");
}

void terms_destroy(Terms *t) {
  if (t->env)
    mpz_clears(t->scratch[0], t->scratch[1], t->scratch[2], NULL);
  t->env = NULL;
}

TermsMark terms_mark(Terms *t) {
  return (TermsMark){++t->marks, t->all.count, map_count(&t->notes), t->expanded, t->arena.top};
}

enum { HASH_MASK = INT32_MAX, FLAGS_MASK = 2 * HAS_ZONES - 1, CHAIN_MASK = 63 };

static Term *bucket_of(const Terms *t, uint32_t hash) {
  return &t->buckets[hash & (t->bucket_count - 1)];
}

void terms_rewind(Terms *t, TermsMark mark) {
  while (t->all.count > mark.count) {
    Term newest = POP(&t->all);
    *bucket_of(t, newest->hash) = newest->next;
  }
  map_truncate(&t->notes, mark.notes);
  t->expanded = mark.expanded;
  arena_rewind(&t->arena, mark.arena);
  t->floor = t->floor.time > mark.time ? mark : t->floor;
}

void terms_release(Terms *t, TermsMark mark) {
  terms_rewind(t, mark.time > t->floor.time ? mark : t->floor);
}

Terms terms_for_reading(const Terms *t, Env *env) {
  return (Terms){env, .truth = t->truth, .falsity = t->falsity, .bool_sort = t->bool_sort,
                 .int_sort = t->int_sort};
}

void terms_keep(Terms *t) { t->floor = terms_mark(t); }

void terms_recover(Terms *t) { t->operands.count = t->walk.count = 0; }

bool terms_try(Terms *t, void (*action)(void *), void *argument) {
  const size_t operands = t->operands.count;
  const size_t walked = t->walk.count;
  if (env_try(t->env, action, argument))
    return true;
  t->operands.count = operands;
  t->walk.count = walked;
  return false;
}

void terms_mind_clock(Terms *t) {
  if (t->alarm && alarm_due(t->alarm, t->deadline))
    fail_as(t->env, FAILURE_LATE, "the time is up");
}

static void link_node(Terms *t, struct TermNode *node) {
  node->next = *bucket_of(t, node->hash);
  *bucket_of(t, node->hash) = node;
}

static void grow_buckets(Terms *t) {
  Term *buckets = pool_alloc(&t->env->kept, 2 * t->bucket_count * sizeof(Term));
  pool_free((void *)t->buckets);
  t->buckets = buckets;
  t->bucket_count *= 2;
  for (size_t i = 0; i < t->all.count; i++)
    link_node(t, (struct TermNode *)t->all.at[i]);
}

static Term enter(Terms *t, struct TermNode *node) {
  if (t->all.count >= t->bucket_count)
    grow_buckets(t);
  node->id = (uint32_t)t->all.count;
  PUSH(&t->env->kept, &t->all, node);
  link_node(t, node);
  return node;
}

static struct TermNode *new_node(Terms *t, Shape shape, size_t count, uint32_t hash) {
  struct TermNode *node = arena_alloc(&t->arena, sizeof *node + count * sizeof(Term));
  *node = (struct TermNode){.sort = shape.sort,
                            .data = shape.data,
                            .range = shape.range,
                            .hash = hash & HASH_MASK,
                            .count = (uint32_t)count,
                            .op = (uint8_t)shape.op};
  return node;
}

static uint64_t mix(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
  return hash ^ (hash >> 32);
}

static const Binders *prepend(Terms *t, uint32_t serial, const Binders *outer) {
  Binders *binders = arena_alloc(&t->arena, sizeof *binders);
  *binders = (Binders){serial, outer};
  return binders;
}

/* Shares an operand's list whenever that holds the other's. */
static const Binders *unite(Terms *t, const Binders *first, const Binders *second) {
  const Binders *a = first;
  const Binders *b = second;
  bool a_adds = false;
  bool b_adds = false;
  t->serials.count = 0;
  while (a && b && a != b) {
    const uint32_t serial = a->serial > b->serial ? a->serial : b->serial;
    PUSH(&t->env->kept, &t->serials, serial);
    a_adds |= b->serial != serial;
    b_adds |= a->serial != serial;
    a = a->serial == serial ? a->outer : a;
    b = b->serial == serial ? b->outer : b;
  }
  if (!b_adds && (a || !b))
    return first;
  if (!a_adds && (b || !a))
    return second;
  const Binders *united = a ? a : b;
  while (t->serials.count)
    united = prepend(t, POP(&t->serials), united);
  return united;
}

static const Binders *without(Terms *t, const Binders *binders, uint32_t serial) {
  t->serials.count = 0;
  for (; binders && binders->serial >= serial; binders = binders->outer)
    if (binders->serial != serial)
      PUSH(&t->env->kept, &t->serials, binders->serial);
  while (t->serials.count)
    binders = prepend(t, POP(&t->serials), binders);
  return binders;
}

bool term_mentions(Term term, uint32_t serial) {
  const Binders *binders = term->free;
  while (binders && binders->serial > serial)
    binders = binders->outer;
  return binders && binders->serial == serial;
}

/* As the standard's linear logics spell a divisor. */
static bool is_plain_divisor(Term term) {
  if (term->op == OP_REAL_DIV)
    return !(term->flags & HAS_SYMBOLS);
  if (term->op == OP_SUB && term->count == 1 && term->args[0]->op != OP_SUB)
    return is_plain_divisor(term->args[0]) && !is_int(term->args[0], 0);
  return !term->count && !(term->flags & HAS_SYMBOLS);
}

static Flags nonlinearity(Term term) {
  size_t unknowns = 0;
  for (size_t i = 0; i < term->count; i++) {
    Term arg = term->args[i];
    if (term->op == OP_MUL)
      unknowns += (arg->flags & HAS_SYMBOLS) != 0;
    else if (i > 0 && (!is_plain_divisor(arg) || is_int(arg, 0)))
      return HAS_NONLINEAR;
  }
  return unknowns > 1 ? HAS_NONLINEAR : 0;
}

/* Inside another sort a Period becomes a datatype. */
static Flags period_argument_flags(Sort sort) {
  for (size_t i = 0; i < sort->count; i++)
    if (sort->args[i]->op == OP_SORT && !strcmp(text_of(sort->args[i]->data), "Period"))
      return HAS_OTHER;
  return 0;
}

static Flags own_flags(Term term) {
  const Flags of_symbol = symbol_of(term->op)->flags;
  switch (term->op) {
  case OP_SORT: return builtin_sort_flags(text_of(term->data)) | period_argument_flags(term);
  case OP_SORT_DECLARED: return decl_of(term)->flags | period_argument_flags(term);
  case OP_APPLY:
  case OP_CALL: return decl_of(term)->flags;
  case OP_RULE: return definition_of(term)->args[RULE_BODY]->flags;
  case OP_MUL:
  case OP_DIV:
  case OP_MOD:
  case OP_REAL_DIV: return nonlinearity(term);
  case OP_DATE_MK: return of_symbol | (is_date_literal(term) ? 0 : HAS_PARTIAL);
  case OP_OPEN_DATE:
    return business_of(term)->flags | (business_of(term)->runs_out ? HAS_PARTIAL : 0);
  case OP_OPEN_EXISTS:
  case OP_OPEN_SUM:
  case OP_OPEN_COUNT: return business_of(term)->flags;
  case OP_DATETIME_MK: return is_time_of_day(term->args + 1) ? 0 : HAS_PARTIAL;
  case OP_DATETIME_FLOOR: return term->args[1]->flags & HAS_SYMBOLS ? HAS_PRODUCT : 0;
  case OP_HELPER: return of_symbol | (term->count ? term->args[0]->flags & HAS_TIMES : 0);
  case OP_DURATION_MUL:
  case OP_PERIOD_MUL:
    return term->args[0]->flags & term->args[1]->flags & HAS_SYMBOLS ? HAS_PRODUCT : 0;
  default: return of_symbol;
  }
}

static void inherit(Terms *t, struct TermNode *node) {
  Flags flags = own_flags(node) | (node->sort ? node->sort->flags : 0);
  if (is_theory_op(node->op))
    flags |= HAS_DATES | HAS_CALENDAR | (is_bounded_sort(t, node->sort) ? HAS_NEW_DATES : 0);
  for (size_t i = 0; i < node->count && node->op != OP_HELPER; i++) {
    Term arg = node->args[i];
    flags |= arg->flags;
    if (arg->free != node->free)
      node->free = unite(t, node->free, arg->free);
    if (node->sort == t->date_sort && arg->sort == t->date_sort && arg->chain >= node->chain)
      node->chain = (unsigned)(arg->chain + (arg->chain < CHAIN_MASK)) & CHAIN_MASK;
  }
  node->flags = flags & FLAGS_MASK;
  if (node->op == OP_BINDER)
    node->free = prepend(t, binder_serial(node), NULL);
  else if (is_binding(node))
    node->free = without(t, node->free, bound_serial(node));
}

Term term_make(Terms *t, Shape shape, const Term *args, size_t count) {
  uint64_t mixed = mix(mix(shape.op, (uintptr_t)shape.data), (uintptr_t)shape.sort);
  mixed = mix(mixed, (uint64_t)shape.range.lo + 3 * (uint64_t)shape.range.hi);
  bool may_exist = true; /* most new terms have a new argument, which spares a cache miss */
  for (size_t i = 0; i < count; i++) {
    mixed = mix(mixed, (uintptr_t)args[i]);
    may_exist &= args[i]->is_argument;
    ((struct TermNode *)args[i])->is_argument = true;
  }
  const uint32_t hash = (uint32_t)mixed & HASH_MASK;
  for (Term known = may_exist ? *bucket_of(t, hash) : NULL; known; known = known->next)
    if (known->hash == hash && known->op == shape.op && known->count == count &&
        known->sort == shape.sort && known->data == shape.data &&
        known->range.lo == shape.range.lo && known->range.hi == shape.range.hi &&
        (!count || !memcmp(known->args, args, count * sizeof(Term))))
      return known;
  struct TermNode *node = new_node(t, shape, count, hash);
  for (size_t i = 0; i < count; i++)
    node->args[i] = args[i];
  inherit(t, node);
  return enter(t, node);
}

Term term_apply(Terms *t, Op op, Sort sort, const void *data, const Term *args, size_t count) {
  return term_make(t, (Shape){op, sort, data, EVERYTHING}, args, count);
}

Term term_rebuild(Terms *t, Term like, const Term *args) {
  if (!like->count || !memcmp(like->args, args, like->count * sizeof(Term)))
    return like;
  Term term =
      term_make(t, (Shape){like->op, like->sort, like->data, like->range}, args, like->count);
  const bool is_partial_op = term->op == OP_DATE_MK || term->op == OP_DATE_ISO ||
                             term->op == OP_OPEN_DATE || term->op == OP_DATETIME_MK;
  if (is_partial_op && (term->flags & HAS_PARTIAL) && !term_place(t, term).line)
    term_set_place(t, term, term_place(t, like));
  return term;
}

void term_set_place(Terms *t, Term term, Position at) {
  if (at.line)
    map_put(&t->notes, term, NOTE_PLACE, arena_copy(&t->arena, &at, sizeof at));
}

Position term_place(const Terms *t, Term term) {
  const Position *at = map_get(&t->notes, term, NOTE_PLACE);
  return at ? *at : NOWHERE;
}

Term term_tuple(Terms *t, const Term *args, size_t count) {
  return term_apply(t, OP_TUPLE, NULL, NULL, args, count);
}

Term term_tuple_since(Terms *t, size_t base) {
  const size_t count = t->operands.count - base;
  t->operands.count = base;
  return term_tuple(t, t->operands.at + base, count);
}

Term term_text(Terms *t, const char *string) {
  uint32_t hash = 2166136261U;
  size_t size = 0;
  for (; string[size]; size++)
    hash = (hash ^ (unsigned char)string[size]) * 16777619U;
  hash &= HASH_MASK;
  for (Term known = *bucket_of(t, hash); known; known = known->next)
    if (known->hash == hash && known->op == OP_TEXT && !strcmp(text_of(known), string))
      return known;
  const Shape shape = {OP_TEXT, NULL, arena_copy(&t->arena, string, size), EVERYTHING};
  return enter(t, new_node(t, shape, 0, hash));
}

static Term large_numeral(Terms *t, mpz_srcptr value) {
  const size_t size = mpz_size(value);
  const mp_limb_t *limbs = mpz_limbs_read(value);
  const int sign = mpz_sgn(value);
  uint64_t mixed = sign < 0;
  for (size_t i = 0; i < size; i++)
    mixed = mix(mixed, limbs[i]);
  const uint32_t hash = (uint32_t)mixed & HASH_MASK;
  for (Term known = *bucket_of(t, hash); known; known = known->next)
    if (known->hash == hash && is_numeral(known) && known->data && !mpz_cmp(known->data, value))
      return known;
  mpz_ptr copy = arena_alloc(&t->arena, sizeof(mpz_t));
  const void *digits = arena_copy(&t->arena, limbs, size * sizeof *limbs);
  mpz_roinit_n(copy, digits, sign * (mp_size_t)size);
  const Range beyond = {SMALL_LIMIT, UNBOUNDED};
  const Shape shape = {OP_NUMERAL, t->int_sort, copy, sign < 0 ? range_negate(beyond) : beyond};
  return enter(t, new_node(t, shape, 0, hash));
}

static mpz_srcptr view_of(int64_t value, NumeralView *view) {
  view->limb = value < 0 ? 0 - (mp_limb_t)value : (mp_limb_t)value;
  return mpz_roinit_n(view->value, &view->limb, (value > 0) - (value < 0));
}

Term term_int(Terms *t, int64_t value) {
  NumeralView view;
  if (value <= -SMALL_LIMIT || value >= SMALL_LIMIT)
    return large_numeral(t, view_of(value, &view));
  return term_make(t, (Shape){OP_NUMERAL, t->int_sort, NULL, {value, value}}, NULL, 0);
}

Term term_numeral(Terms *t, mpz_srcptr value) {
  return mpz_fits_slong_p(value) ? term_int(t, mpz_get_si(value)) : large_numeral(t, value);
}

mpz_srcptr numeral_value(Term numeral, NumeralView *view) {
  return numeral->data ? numeral->data : view_of(small_value(numeral), view);
}

Term term_named_binder(Terms *t, uint32_t serial, Term names) {
  return term_make(t, (Shape){OP_BINDER, NULL, names, {serial, serial}}, NULL, 0);
}

Term term_binder(Terms *t, uint32_t serial) { return term_named_binder(t, serial, NULL); }

Term term_binder_like(Terms *t, Term binder) {
  return term_named_binder(t, ++t->serial, binder_names(binder));
}

Term term_fresh_binder(Terms *t) { return term_binder(t, ++t->serial); }

Term term_variable(Terms *t, Term binder, size_t index, Sort sort) {
  Term position = term_int(t, (int64_t)index);
  return term_apply(t, OP_VARIABLE, sort, NULL, ARGS(binder, position));
}
