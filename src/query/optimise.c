#include "query/optimise.h"

#include "backend/dialogue.h"
#include "model/lift.h"
#include "query/climb.h"
#include "term/real.h"
#include "term/times.h"
#include "term/value.h"

/* Makes it the objective in hand. One that has no text is not the user's. */
static Term take_up(Search *search, const Item *item) {
  Terms *t = search->host->terms;
  Term goal = item->objective;
  const ObjectiveKind kind = goal->sort == t->date_sort ? DATE_OBJECTIVE : NUMBER_OBJECTIVE;
  const bool is_shown = item->text && goal->sort != t->real_sort && !is_time_sort(t, goal->sort);
  progress_note_objective(&search->host->alarm.progress, is_shown ? kind : NO_OBJECTIVE,
                          item->kind == ITEM_MINIMIZE);
  if (is_numbered_sort(t, goal->sort))
    goal = number_term(t, goal);
  return item->kind == ITEM_MAXIMIZE ? goal : term_apply(t, OP_SUB, goal->sort, NULL, ARGS(goal));
}

Term first_goal(Search *search) {
  const Problem *p = search->problem;
  for (size_t i = 0; i < p->items.count && !p->wants_native_objectives; i++)
    if (is_objective(&p->items.at[i]))
      return p->items.at[i].objective->sort == p->terms->real_sort
                 ? NULL
                 : take_up(search, &p->items.at[i]);
  return NULL;
}

static Term negated(Terms *t, Term value) {
  return is_real_value(value) ? real_value(t, t_times(t, -1, value->args[0]), value->args[1])
                              : t_times(t, -1, value);
}

Answer optimise(Search *search, TermVec *assumed, Budget budget, TermVec *values) {
  const Problem *p = search->problem;
  Terms *t = p->terms;
  for (size_t i = 0; i < p->items.count; i++) {
    const Item *item = &p->items.at[i];
    if (!is_objective(item))
      continue;
    Climb c = {search, assumed, take_up(search, item), .budget = budget};
    const bool is_unasked = values->count && c.goal->sort == t->int_sort;
    if ((is_unasked && search_maximise(search, assumed, c.goal, budget) != ANSWER_SAT) ||
        !climb(&c))
      return ANSWER_UNKNOWN;
    Term optimum = c.best && item->kind == ITEM_MINIMIZE ? negated(t, c.best) : c.best;
    if (c.best)
      PUSH(&t->env->scratch, assumed, reaches(t, c.goal, c.best));
    if (c.best && is_numbered_sort(t, item->objective->sort))
      optimum = numbered_value(t, item->objective->sort, optimum);
    PUSH(&t->env->kept, values, optimum);
  }
  return ANSWER_SAT;
}

Optima name_optima(const Problem *p, const TermVec *values) {
  Optima optima = {0};
  for (size_t i = 0; i < p->items.count && optima.count < values->count; i++) {
    const Item *item = &p->items.at[i];
    if (is_objective(item))
      PUSH(&p->terms->env->scratch, &optima,
           (Optimum){item->text, item->kind == ITEM_MAXIMIZE, {values->at[optima.count], NULL}});
  }
  return optima;
}

/* Z3 lists each objective in turn, and each group of soft assertions at its first. */
Optima native_optima(Search *search) {
  const Problem *p = search->problem;
  Terms *t = p->terms;
  Backend *backend = search->verdict.session->backend;
  const Sexp *entry = sexp_at(dialogue_ask(backend, term_text(t, "(get-objectives)")), 1);
  Map groups = {.pool = &t->env->scratch};
  Optima optima = {0};
  for (size_t i = 0; i < p->items.count && is_list(entry) && entry->count; i++) {
    const Item *item = &p->items.at[i];
    const bool is_soft = item->kind == ITEM_SOFT;
    if (!is_objective(item) || (is_soft && map_get(&groups, item->group, 0)))
      continue;
    map_put(&groups, item->group, 0, item);
    const Sexp *value = sexp_at(entry, entry->count - 1);
    Sort sort = item->objective->sort;
    const bool is_lowered = (sort->flags & HAS_DATES) && read_plain_value(t, value);
    const char *text = lift_value(p, backend, value, is_lowered ? sort : NULL);
    PUSH(groups.pool, &optima,
         (Optimum){is_soft ? text_of(item->group) : item->text, .value.text = text});
    entry = entry->next;
  }
  return optima;
}
