#include "query/wishes.h"

bool grant_all(Wisher *w, const Term *wishes, size_t count) {
  Terms *t = w->search->problem->terms;
  const size_t before = w->assumed->count;
  bool is_met = true;
  for (size_t i = 0; i < count; i++) {
    PUSH(&t->env->scratch, w->assumed, wishes[i]);
    is_met &= evaluate(&w->search->models.accepted, wishes[i]) == t->truth;
  }
  if (!is_met && has_effort_left(w)) {
    const Answer answer = search_decide(w->search, w->assumed, w->budget);
    w->checks_left--;
    w->unknowns_left -= answer == ANSWER_UNKNOWN;
    is_met = answer == ANSWER_SAT;
  }
  w->assumed->count = is_met ? w->assumed->count : before;
  return is_met;
}

/* Halving finds a few that cannot be met among many in a few checks. */
void grant_most(Wisher *w, Term *wishes, size_t count) {
  if (grant_all(w, wishes, count)) {
    for (size_t i = 0; i < count; i++)
      wishes[i] = NULL;
  } else if (count > 1) {
    grant_most(w, wishes, count / 2);
    grant_most(w, wishes + count / 2, count - count / 2);
  }
}
