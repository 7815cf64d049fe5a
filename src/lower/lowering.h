/* The state that the passes of one lowering share.
 *
 * A term goes through them in this order:
 *
 *   defined  says where it is defined,
 *   reduce   writes the whole theory in a kernel of a few operations,
 *   encode   turns the kernel into integers,
 *   emit     writes the commands, after the helpers that they reach. */
#pragma once

#include "lower/encoding/encoding.h"
#include "term/business.h"
#include "term/plain.h"
#include "term/theory.h"
#include "term/walk.h"

/* The tags of the memo. */
enum {
  MEMO_DEFINED,
  MEMO_REDUCED,
  MEMO_SOLVED, /* a Date constant to the term that replaced it */
  MEMO_ENCODED,
  MEMO_REP,
  MEMO_INLINE_REP,
  MEMO_NUMBER,
  MEMO_EMITTED, /* of a function that is written only once a term needs it */
  MEMO_SWITCHES,
  MEMO_REMARKS, /* that wait for a heading */
  MEMO_OWNER,   /* for whatever the owner must forget at the same pop */
};

enum { MARK_SPLIT = 1, MARK_REACHED = 2, MARK_ASSERTED = 4, MARK_DECLARED = 8 };

typedef struct {
  size_t memo, definitions, ties, constants, choices;
} LoweringLevel;

/* A term that may be undefined, and the call that gives its value when it is. */
typedef struct {
  Term written, call;
} Choice;

typedef struct Lowering {
  Terms *terms;
  Pool *pool;
  Encoder encoder;
  Range bounds; /* in day numbers */
  Range window; /* that the kernel takes the free constants to lie in */
  Range years;  /* that a date.mk is confined to; they hold the bounds */
  UndefinedRule undefined;
  bool verbatim;        /* the script has no dates, and its terms stay as they are */
  bool reads_as_stored; /* for a moment; see reduce_variables */
  bool skips_zones;     /* for an owner that looks only for errors, and never asks for an answer */
  Plains out;           /* the commands made since the owner last emptied it */
  Position at;          /* of the assertion in hand, for errors */

  /* See lower/remarks.h. */
  Term heading, written_heading;
  bool has_studied_calendar;
  bool has_open_zone;       /* some value that it has reduced may be any zone of the database */
  bool keeps_stated_ranges; /* gives a constant only the bounds that literals put on it */

  /* Only for an owner that stops at the kernel, and can read tables. */
  const BusinessForms *(*tabled_forms)(void *reader, const Business *business);
  void *reader;

  Map memo;
  Marks marks;
  TermVec constants;   /* of sort Date, each after those that it was solved by */
  VEC(Choice) choices; /* inner terms first */
  VEC(LoweringLevel) levels;

  /* For one batch of assertions. */
  Map narrowed;      /* Date or Int constant to a term with the range that they prove for it */
  bool numbers_only; /* nothing needs a year, a month or a day */
  TermVec compared;  /* encoded pairs, each followed by its comparison */
} Lowering;

static inline bool is_for_draft(const Lowering *l) { return l->tabled_forms; }

/* Those of the sorts for which not every integer stands for a value. */
static inline Flags limited_flags(const Lowering *l) {
  return has_lo(l->bounds) ? HAS_DATES : HAS_ZONES;
}
