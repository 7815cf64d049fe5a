#include "script/queries.h"

#include "query/questions.h"
#include "query/solver.h"
#include "reply/answer.h"
#include "term/times.h"
#include "term/walk.h"

#define BAD_TIME "a time of day outside 00:00:00..23:59:59"

typedef struct {
  Pool *pool;
  TermVec found;
} Clocks;

static bool note_clock(void *context, Term term) {
  Clocks *clocks = context;
  if (term->op == OP_DATETIME_MK && !is_time_of_day(term->args + 1))
    PUSH(clocks->pool, &clocks->found, term);
  return term->flags & HAS_PARTIAL;
}

static const char *why_undefined(Script *s, Term term, double deadline) {
  Clocks clocks = {.pool = &s->env.scratch};
  walk_once(&s->terms, term, NULL, note_clock, &clocks);
  bool may_be_time = false;
  for (size_t i = 0; i < clocks.found.count; i++) {
    Term fields[3] = {0};
    bool are_known = true;
    for (size_t j = 0; j < COUNT_OF(fields) && are_known; j++) {
      /* A field with a bound variable has no one value. */
      Term field = clocks.found.at[i]->args[j + 1];
      may_be_time |= field->free != NULL;
      fields[j] = field->free ? NULL : stepwise_value(s->solver.search, field, deadline).term;
      are_known = fields[j];
    }
    if (are_known && !is_time_of_day(fields))
      return BAD_TIME;
  }
  Text cause = scratch_text(&s->env);
  text_format(&cause, "%sa date that is not in the calendar%s", may_be_time ? BAD_TIME ", or " : "",
              has_lo(problem_bounds(&s->problem)) ? " or is outside the bounds" : "");
  return text_string(&cause);
}

void get_value(Script *s, const Sexp *command, Text *reply) {
  const bool is_eval = sexp_starts(command, "eval");
  const Sexp *first = is_eval ? command->first->next : command->first->next->first;
  TermVec terms = {0};
  TermVec texts = {0};
  for (const Sexp *syntax = first; syntax; syntax = is_eval ? NULL : syntax->next) {
    PUSH(&s->env.scratch, &terms, elaborate(&s->front, syntax));
    if (is_dumping(s))
      PUSH(&s->env.scratch, &texts,
           term_text(&s->terms,
                     syntax->kind == SEXP_SYMBOL ? syntax->text : sexp_text(&s->env, syntax)));
  }
  if (is_dumping(s)) {
    dump_values(&s->dump, &terms, &texts);
    return;
  }
  require_model(&s->solver);
  const double deadline = solver_start(&s->solver).deadline;
  const Sexp *syntax = first;
  for (size_t i = 0; i < terms.count; i++, syntax = syntax->next) {
    const Value value = stepwise_value(s->solver.search, terms.at[i], deadline);
    if (!value.term && !value.text)
      fail(&s->env, syntax->at, "this term is undefined in the model: it has %s",
           why_undefined(s, terms.at[i], deadline));
    if (!is_eval) {
      text_add(reply, i ? " (" : "((");
      sexp_write(reply, syntax);
      text_char(reply, ' ');
    }
    write_value(reply, value);
    text_add(reply, is_eval ? "" : ")");
  }
  text_add(reply, is_eval ? "\n" : ")\n");
}

void get_model(Script *s, const Sexp *command, Text *reply) {
  (void)command;
  require_model(&s->solver);
  const Interpretation model =
      model_interpretation(s->solver.search, solver_start(&s->solver).deadline);
  write_model(reply, &s->terms, &model);
}

void get_assignment(Script *s, const Sexp *command, Text *reply) {
  (void)command;
  TermVec terms = {0};
  TermVec names = {0};
  for (size_t i = 0; i < map_count(&s->front.names); i++) {
    const Decl *decl = s->front.names.entries.at[i].value;
    if (decl->is_label && decl->result == s->terms.bool_sort) {
      PUSH(&s->env.scratch, &terms, decl->body);
      PUSH(&s->env.scratch, &names, decl->name);
    }
  }
  if (is_dumping(s)) {
    dump_values(&s->dump, &terms, &names);
    return;
  }
  require_model(&s->solver);
  const double deadline = solver_start(&s->solver).deadline;
  text_char(reply, '(');
  for (size_t i = 0; i < terms.count; i++) {
    /* A quantifier's value may take a search of its own. */
    if ((terms.at[i]->flags & HAS_QUANTIFIERS) && !is_asserted(&s->problem, terms.at[i]))
      continue;
    const Value value = model_value(s->solver.search, terms.at[i], deadline);
    text_add(reply, reply->count > 1 ? " (" : "(");
    text_symbol(reply, text_of(names.at[i]));
    text_add(reply, value.term == s->terms.truth ? " true)" : " false)");
  }
  text_add(reply, ")\n");
}

void get_assertions(Script *s, const Sexp *command, Text *reply) {
  (void)command;
  text_char(reply, '(');
  for (size_t i = 0; i < s->problem.items.count; i++)
    if (s->problem.items.at[i].kind == ITEM_ASSERTION)
      text_format(reply, "%s%s", reply->count > 1 ? "\n " : "", s->problem.items.at[i].text);
  text_add(reply, ")\n");
}

void get_objectives(Script *s, const Sexp *command, Text *reply) {
  (void)command;
  require_model(&s->solver);
  solver_start(&s->solver);
  Search *search = s->solver.search;
  const Optima optima = search->route.native_objectives
                            ? native_optima(search)
                            : name_optima(&s->problem, &s->solver.result.optima);
  write_objectives(reply, &optima);
}

static void get_core(Script *s, Suspects suspects, Text *reply) {
  if (!s->solver.result.exists || s->solver.result.answer != ANSWER_UNSAT)
    fail_as(&s->env, FAILURE_QUERY, "no unsat core is available: the last check was not unsat");
  Solver *solver = &s->solver;
  Causes core = find_core(&solver->host, &s->problem, &solver->result.assumed, suspects,
                          solver_start(solver));
  size_t kept = 0;
  for (size_t i = 0; i < core.count; i++)
    if (core.at[i].item || suspects == SUSPECT_NONE || !is_compliant(s))
      core.at[kept++] = core.at[i];
  core.count = kept;
  write_core(reply, &core);
}

/* As in Z3, a core lists the assumptions that it needs too, unless it is to be compliant. */
void get_unsat_core(Script *s, const Sexp *command, Text *reply) {
  (void)command;
  get_core(s, SUSPECT_NAMED, reply);
}

void get_unsat_assumptions(Script *s, const Sexp *command, Text *reply) {
  (void)command;
  get_core(s, SUSPECT_NONE, reply);
}
