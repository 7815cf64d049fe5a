/* Formulas that a model should meet if that is easy, though the problem does not ask for them. */
#pragma once

#include "search/search.h"

/* For after sat. The model stays a model whatever the search answers. */
typedef struct {
  Search *search;
  TermVec *assumed; /* takes the wishes that are granted */
  Budget budget;    /* of each check */
  size_t checks_left, unknowns_left;
} Wisher;

static inline bool has_effort_left(const Wisher *w) { return w->checks_left && w->unknowns_left; }

/* Whether the model now meets them all. */
bool grant_all(Wisher *w, const Term *wishes, size_t count);

/* Grants as many as it can, and puts NULL in the place of each of those. */
void grant_most(Wisher *w, Term *wishes, size_t count);
