/* What the ways of listing a constant's values share. */
#pragma once

#include "query/questions.h"

typedef struct {
  Host *host;
  const Problem *problem;
  TermVec formulas;
  Term constant, number;
  Budget budget;
  Listing *listing;
  Search *onward; /* has the formulas, and minimises the number */
  Draft draft;
  bool sweeps; /* the draft is made, and knows the number everywhere */
} Lister;

/* A search of a problem with the formulas, and with the number as such an objective. */
Search *open_copy(Lister *l, ItemKind objective);

Term compared(const Lister *l, Op op, Term numeral);

/* These say why the list is incomplete, and return false. */
bool give_up(Lister *l, const char *reason);
bool ask_for_limits(Lister *l, const char *cause);

size_t most_ranges(const Lister *l);

/* After sat the best number under the assumption, or NULL if it has no end. The search then has
 * that model. */
Answer optimum_under(Lister *l, Search *search, Term assumption, Term *best);

/* The same where there is a model. False, having given up, if there is no such number. */
bool find_extreme(Lister *l, Search *search, Term assumption, Term *best);

/* Makes the draft, if the settings allow a sweep. */
void start_sweeping(Lister *l);

/* These fill the list; each takes a Lister. */
void list_days(void *lister); /* of an integer too */
void list_times(void *lister);
void list_zones(void *lister);
