/* Plain SMT-LIB in place of solving.
 *
 * Commands collect until the problem ends, because the logic that opens the text, and the names
 * that are free, depend on all of them. */
#pragma once

#include "preprocess/follower.h"

enum {
  PRODUCE_MODELS = 1 << 0,
  PRODUCE_UNSAT_CORES = 1 << 1,
  PRODUCE_UNSAT_ASSUMPTIONS = 1 << 2,
  PRODUCE_ASSIGNMENTS = 1 << 3,
  PRODUCE_ASSERTIONS = 1 << 4,
};

/* The bit for a :produce-... option, or 0. */
unsigned produce_bit(const Sexp *keyword);

typedef struct {
  const Problem *problem;
  Work work;
  TableStore store;
  Follower follower;
  bool is_following;
  bool has_open_zone; /* as the lowering has, which stops before the segment is printed */
  Plains commands;
  size_t check;      /* where the latest check is in the commands, plus 1; else 0 */
  Map names;         /* all that the script has declared, popped or not */
  Flags needs;       /* of the definitions in a script without dates */
  unsigned produces; /* the bits that the script has set */
  unsigned asks;     /* those that its questions need */
  Text options;      /* that must come before the logic */
  Text logic, verbatim, lowered;
  Text finished; /* earlier problems */
} Dump;

void dump_init(Dump *d, const Problem *problem);

/* Ends the lowering. Another starts from the stack when one is needed. */
void dump_stop(Dump *d);

/* Forgets the problem in hand. */
void dump_reset(Dump *d);

/* Due before the newest level is popped. */
void dump_before_pop(Dump *d);

void dump_check(Dump *d, const TermVec *assumed);

/* A command that has no terms and goes out as it came. */
void dump_command(Dump *d, const Sexp *command);

/* A get-value for the terms, each under its text. */
void dump_values(Dump *d, const TermVec *terms, const TermVec *texts);

/* Notes the names declared since there were that many. Keeps the command as it was written too,
 * if there is one, in case the script has no dates. */
void dump_note(Dump *d, const Sexp *command, size_t names);

/* A set-option that is for the solver. */
void dump_option(Dump *d, const Sexp *command);

/* Ends the assertions so far, as reset-assertions does. */
void dump_end_segment(Dump *d, bool keep_declarations);

/* Adds the problem's text to d->finished. */
void dump_end_problem(Dump *d);

/* The stack and a check-sat, for a context that solves. Replaces d->finished. */
void dump_stack(Dump *d);
