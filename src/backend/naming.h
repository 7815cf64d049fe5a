/* The names in plain SMT-LIB.
 *
 * A script's name stays unless some solver could take it for something else; then it becomes one of
 * ours, which all start with one prefix. */
#pragma once

#include "backend/legible.h"

typedef struct {
  Terms *terms;
  const char *prefix;
  LegibleNames *legible;   /* in a dump, these take the place of most of ours */
  Map renamed;             /* by serial */
  Map defined;             /* by the hash of a name */
  unsigned written_tags;   /* a bit for each of TAGGED_SORTS, since these two were cleared */
  bool has_written_record; /* see term/plain_sorts.h */
  bool keeps_sorts;        /* as they were written, since there are no dates to tell apart */
  bool keeps_names;        /* all of them, for a solver that has read the script itself */
  bool reads_models;       /* so that the names come back, as the solver spells them */
} Naming;

#define DEFAULT_PREFIX "t!"

void write_name(Naming *n, Text *out, const Decl *decl);

/* A constant, a variable or a literal. */
void write_leaf(Naming *n, Text *out, Term leaf);

/* What a let or a define-fun calls the term, or the definition of a rule. */
void write_shared_name(const Naming *n, Text *out, Term term);

/* As term/plain_sorts.h says. */
void write_plain_sort(Naming *n, Text *out, Sort sort);

/* How many parameters a declared sort or a datatype has there, and those of a datatype. */
size_t plain_arity(const Naming *n, const Decl *sort);
void write_sort_parameters(Naming *n, Text *out, const Decl *datatype);

/* Whether a sort gets one of our names only because Z3 would write its own without the bars. */
bool has_stand_in(const Naming *n, const Decl *decl);

/* The declaration that one of our names stands for, or NULL. */
const Decl *renamed_decl(const Naming *n, const char *symbol);

/* A solver names the elements of a sort after it. Appends such a symbol with the script's name for
 * the sort in place of ours; false, and nothing is appended, if it has none of our names in it. */
bool write_element(const Naming *n, Text *out, const char *symbol);
