/* The problem is solved again without the suspect rule. A model then shows what the rule hid, and
 * the lack of one that the rule made the model. */
#include "query/caveat.h"

#include "binders/binders.h"
#include "search/search.h"
#include "term/substitute.h"
#include "term/value.h"

enum { EFFORT = 400000, MOST_TRIED_TERMS = 4 };
static const double MOST_SECONDS = 2;

enum { WITHOUT_EXCLUSION = 1, WITHOUT_BOUNDS = 2 };

typedef struct {
  Host *host;
  const Problem *problem;
  TermVec formulas;
  Budget budget;
  unsigned lifted; /* the rules left out in the trial in hand */
  Answer answer;   /* of that trial */
  Caveats found;
  Pool *pool;
  TermVec partial_terms, variables;
} Inquiry;

static bool list_partial_terms(void *context, Term term) {
  Inquiry *q = context;
  if (!(term->flags & HAS_PARTIAL))
    return false;
  if ((term->op == OP_DATE_MK || term->op == OP_DATE_ISO || term->op == OP_DATETIME_MK) &&
      term_place(q->host->terms, term).line)
    PUSH(q->pool, &q->partial_terms, term);
  if (is_recursive_call(term))
    PUSH(q->pool, &q->formulas, decl_of(term)->body);
  return true;
}

static bool list_variables(void *context, Term term) {
  Inquiry *q = context;
  if (term->op == OP_VARIABLE)
    PUSH(q->pool, &q->variables, term);
  return term->free;
}

/* Finds arguments that make no date for that date.mk, date.iso or datetime.mk, taken by itself. */
static void find_example(Inquiry *q, Term date) {
  Terms *t = q->host->terms;
  Problem *alone = NULL;
  Search *search = search_open_derived(q->host, q->problem, &alone);
  alone->given.undefined = UNDEFINED_ARBITRARY;
  alone->given.has_undefined = true;
  q->variables.count = 0;
  walk_once(t, date, NULL, list_variables, q);
  Term variables = term_tuple(t, q->variables.at, q->variables.count);
  Term closed = with_new_constants(alone, date, variables);
  Term fields[4];
  for (size_t i = 0; i < date->count; i++) {
    fields[i] = problem_new_constant(alone, date->args[i]->sort);
    problem_require(
        alone, term_apply(t, OP_EQ, t->bool_sort, NULL, ARGS(fields[i], closed->args[i])), NOWHERE);
  }
  problem_require(alone, t_not(t, has_any_value(t, term_rebuild(t, date, fields))), NOWHERE);
  bool is_known = search_decide(search, &(TermVec){0}, q->budget) == ANSWER_SAT;
  for (size_t i = 0; i < date->count && is_known; i++)
    is_known = is_value(t, fields[i] = evaluate(&search->models.accepted, fields[i]));
  if (is_known) {
    q->found.undefined = term_rebuild(t, date, fields);
    q->found.undefined_at = term_place(t, date);
  }
  search_close(search);
}

/* Where the model has no values, as under a quantifier, any date.mk that can fail is named. */
static void name_undefined_term(Inquiry *q, const Evaluator *model) {
  Terms *t = q->host->terms;
  if (model->first_chosen) {
    q->found.undefined = model->first_choice;
    q->found.undefined_at = term_place(t, model->first_chosen);
    return;
  }
  const size_t count = q->formulas.count;
  Map seen = {.pool = q->pool};
  q->partial_terms.count = 0;
  for (size_t i = 0; i < q->formulas.count; i++)
    walk_once(t, q->formulas.at[i], &seen, list_partial_terms, q);
  q->formulas.count = count;
  for (size_t i = 0; i < q->partial_terms.count && i < MOST_TRIED_TERMS && !q->found.undefined; i++)
    find_example(q, q->partial_terms.at[i]);
}

static void try_without(void *inquiry) {
  Inquiry *q = inquiry;
  Problem *freed = NULL;
  Search *search = search_open_derived(q->host, q->problem, &freed);
  if (q->lifted & WITHOUT_EXCLUSION) {
    freed->given.undefined = UNDEFINED_ARBITRARY_MK;
    freed->given.has_undefined = true;
  }
  if (q->lifted & WITHOUT_BOUNDS)
    freed->chosen.has_bounds = false;
  TermVec parts = {0};
  for (size_t i = 0; i < q->formulas.count; i++)
    name_witnesses(freed, q->formulas.at[i], &parts);
  for (size_t i = 0; i < parts.count; i++)
    problem_require(freed, parts.at[i], NOWHERE);
  q->answer = search_decide(search, &(TermVec){0}, q->budget);
  if (q->answer == ANSWER_SAT) {
    q->found.rests_on_default_bounds |= (q->lifted & WITHOUT_BOUNDS) != 0;
    if (q->lifted & WITHOUT_EXCLUSION)
      name_undefined_term(q, &search->models.accepted);
  }
  search_close(search);
}

static Inquiry new_inquiry(Host *host, const Problem *p, double deadline) {
  const double tired = seconds_now() + SLOWDOWN * MOST_SECONDS;
  return (Inquiry){host, p, .budget = {deadline > 0 && deadline < tired ? deadline : tired, EFFORT},
                   .pool = &host->terms->env->scratch};
}

/* The answer stands, whatever becomes of a question that nobody asked. */
static void inquire(Inquiry *q) {
  Env *env = q->host->terms->env;
  if (!host_try(q->host, try_without, q) && env->failure.kind == FAILURE_FATAL)
    fail_again(env);
}

static bool keeps_default_bounds(const Problem *p) {
  return p->has_default_bounds && !p->given.has_bounds;
}

Caveats find_model_caveats(Search *search, const Causes *assumed, double deadline) {
  const Problem *p = search->problem;
  if (!keeps_default_bounds(p) || !map_count(&search->models.accepted.choices))
    return (Caveats){0};
  Inquiry q = new_inquiry(search->host, p, deadline);
  q.formulas = formulas_under(p, assumed);
  q.lifted = WITHOUT_BOUNDS;
  inquire(&q);
  return (Caveats){.rests_on_default_bounds = q.answer == ANSWER_UNSAT};
}

Caveats find_caveats(Host *host, const Problem *p, const Causes *assumed, double deadline) {
  Inquiry q = new_inquiry(host, p, deadline);
  Flags flags = p->needs;
  for (size_t i = 0; i < assumed->count; i++)
    flags |= assumed->at[i].formula->flags;
  if (!(flags & HAS_PARTIAL) && !p->has_default_bounds)
    return q.found;
  q.formulas = formulas_under(p, assumed);
  flags = 0;
  for (size_t i = 0; i < q.formulas.count; i++)
    flags |= q.formulas.at[i]->flags;
  const bool excludes = problem_undefined(p) == UNDEFINED_EXCLUDED && (flags & HAS_PARTIAL);
  const bool confines = keeps_default_bounds(p) && (flags & HAS_DATES);
  const unsigned suspects = (excludes ? WITHOUT_EXCLUSION : 0) | (confines ? WITHOUT_BOUNDS : 0);
  for (q.lifted = 1; q.lifted <= suspects; q.lifted++) {
    const bool is_explained = q.found.undefined || q.found.rests_on_default_bounds;
    if ((q.lifted & ~suspects) ||
        (q.lifted == (WITHOUT_EXCLUSION | WITHOUT_BOUNDS) && is_explained))
      continue;
    inquire(&q);
  }
  return q.found;
}
