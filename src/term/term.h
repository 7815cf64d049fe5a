/* Hash-consed terms: equal terms are one pointer.
 *
 * Names and sorts are terms too, so that one mark and one rewind free everything that a popped
 * level made. */
#pragma once

#include "base/alarm.h"
#include "base/arena.h"
#include "base/map.h"
#include "base/range.h"
#include "term/op.h"
#include "zone/database.h"

#include <gmp.h>

typedef const struct TermNode *Term;
typedef Term Sort;
typedef VEC(Term) TermVec;

/* The binders whose variables occur free, innermost (highest serial) first. */
typedef struct Binders {
  uint32_t serial;
  const struct Binders *outer;
} Binders;

struct TermNode {
  Term next; /* in its bucket */
  Sort sort;
  const void *data;
  const Binders *free;
  Range range; /* holds an Int's value, or an encoded date's day number, in every model */
  uint32_t id, count;
  uint32_t hash : 31;
  bool is_argument : 1; /* of some term, now or once */
  uint32_t : 0;         /* keeps the bit-fields that never change apart from that one */
  uint32_t flags : 18;
  uint32_t chain : 6; /* how many Date operations nest here, up to 63 */
  uint8_t op;
  Term args[];
};

typedef struct {
  uint64_t time; /* higher in a later mark */
  size_t count, notes, expanded;
  ArenaMark arena;
} TermsMark;

typedef struct {
  Term term;
  uint32_t next;
} WalkFrame;

/* The tags of Terms.notes. */
enum {
  NOTE_EXPANSION, /* of a macro's call */
  NOTE_PLACE,     /* where a date that may be undefined was written */
  NOTE_BUSINESS,  /* the calendar of a macro */
  NOTE_BITS,      /* the operator that a text spells */
  NOTE_DATE,      /* the encoded date that a helper in a dump is a part of */
  NOTE_FUNCTION,  /* that stands for unspecified values; see unspecified_function */
};

typedef struct {
  Env *env;
  Arena arena;
  TermVec all;
  Term *buckets;
  size_t bucket_count;
  uint32_t serial;  /* last given to a binder or a declaration */
  uint64_t marks;   /* taken so far */
  TermsMark floor;  /* below which terms_release frees nothing */
  Map notes;        /* on terms, forgotten with them */
  size_t expanded;  /* terms made by expanding macros */
  TermVec operands; /* a stack for building argument lists */
  VEC(WalkFrame) walk;
  VEC(uint32_t) serials;
  mpz_t scratch[3];
  Alarm *alarm; /* while it is set, long passes fail with FAILURE_LATE once it is due */
  double deadline;
  unsigned ticks;
  Term truth, falsity;
  Term undefined, unknown; /* results of the evaluator that are no values */
  Sort bool_sort, int_sort, real_sort, string_sort, date_sort, period_sort;
  Sort instant_sort, datetime_sort, duration_sort, zone_sort;
  Sort unknown_sort; /* of a foreign term; never one that holds dates */
  Zones zones;
} Terms;

/* terms_destroy is due even when terms_init fails. The rest of the memory is the pool's. */
void terms_init(Terms *t, Env *env);
void terms_destroy(Terms *t);

/* For another thread, with an environment of its own and no alarm. It may read and walk terms that
 * are not freed meanwhile, but for `next`, `hash` and `is_argument`, and it can make none. */
Terms terms_for_reading(const Terms *t, Env *env);

TermsMark terms_mark(Terms *t);
void terms_rewind(Terms *t, TermsMark mark);

/* Rewinds as far toward the mark as it can without freeing a term that is to be kept. */
void terms_release(Terms *t, TermsMark mark);

/* Keeps all the terms so far. */
void terms_keep(Terms *t);

/* Forgets the work in progress that a failure cut short. */
void terms_recover(Terms *t);

/* Like env_try. After a failure, the passes that were under way at the call can go on. */
bool terms_try(Terms *t, void (*action)(void *), void *argument);

/* Fails if the alarm is set and due. */
void terms_mind_clock(Terms *t);

/* For each step of a pass that may be long. */
static inline void terms_keep_time(Terms *t) {
  enum { TICKS_BETWEEN_LOOKS = 1024 };
  if (t->alarm && !(++t->ticks % TICKS_BETWEEN_LOOKS))
    terms_mind_clock(t);
}

typedef struct {
  Op op;
  Sort sort;
  const void *data;
  Range range;
} Shape;

/* These build exactly what they are given; term/build.h has the constructors that simplify. */
Term term_make(Terms *t, Shape shape, const Term *args, size_t count);
Term term_apply(Terms *t, Op op, Sort sort, const void *data, const Term *args, size_t count);
Term term_rebuild(Terms *t, Term like, const Term *args);

/* Where a date.mk that may be undefined was written. One that is rebuilt keeps the place. */
void term_set_place(Terms *t, Term term, Position at);
Position term_place(const Terms *t, Term term);

/* The arguments written out, then their count. */
#define ARGS(...) (const Term[]){__VA_ARGS__}, sizeof((const Term[]){__VA_ARGS__}) / sizeof(Term)

Term term_tuple(Terms *t, const Term *args, size_t count);
Term term_tuple_since(Terms *t, size_t base); /* of the operands pushed since, which it pops */
Term term_text(Terms *t, const char *string);
Term term_int(Terms *t, int64_t value);
Term term_numeral(Terms *t, mpz_srcptr value);

/* Macros share this binder for their parameters. */
enum { MACRO_BINDER = 0 };

Term term_binder(Terms *t, uint32_t serial);
Term term_fresh_binder(Terms *t);
Term term_named_binder(Terms *t, uint32_t serial, Term names);
Term term_binder_like(Terms *t, Term binder); /* a fresh one with the same names */
Term term_variable(Terms *t, Term binder, size_t index, Sort sort);

/* Room for a numeral that is read as a GMP integer. */
typedef struct {
  mpz_t value;
  mp_limb_t limb;
} NumeralView;

mpz_srcptr numeral_value(Term numeral, NumeralView *view);

bool term_mentions(Term term, uint32_t binder_serial);

static inline const char *text_of(Term text) { return text->data; }
static inline Term term_bool(const Terms *t, bool value) { return value ? t->truth : t->falsity; }
static inline bool is_numeral(Term term) { return term->op == OP_NUMERAL; }

/* A numeral whose value is small_value: one that leaves room for 64-bit arithmetic. */
static inline bool is_small(Term term) { return term->op == OP_NUMERAL && !term->data; }
static inline int64_t small_value(Term term) { return term->range.lo; }
static inline bool is_int(Term term, int64_t value) {
  return is_small(term) && small_value(term) == value;
}

static inline bool is_constant(Term term) { return term->op == OP_APPLY && !term->count; }

static inline bool is_binding(Term term) {
  return term->op == OP_FORALL || term->op == OP_EXISTS || term->op == OP_LAMBDA;
}

/* Passes over terms stop at these; their arguments only identify them. */
static inline bool is_leaf(Term term) {
  return !term->count || term->op == OP_HELPER || term->op == OP_VARIABLE;
}

static inline uint32_t binder_serial(Term binder) { return (uint32_t)binder->range.lo; }

/* The tuple of what the script calls its variables, or NULL. */
static inline Term binder_names(Term binder) { return binder->data; }

static inline size_t variable_index(Term variable) {
  return (size_t)small_value(variable->args[1]);
}

static inline uint32_t bound_serial(Term binding) {
  return binder_serial(binding->args[0]->args[0]->args[0]);
}

static inline void push_operand(Terms *t, Term term) { PUSH(&t->env->kept, &t->operands, term); }
