#include "query/solver.h"

#include "backend/dialogue.h"
#include "business/business.h"
#include "query/caveat.h"
#include "query/near.h"
#include "query/optimise.h"
#include "query/questions.h"
#include "search/way.h"

#include <stdio.h>

static const Way *const WAYS[WAY_COUNT] = {[WAY_EXTENSION] = &EXTENSION_WAY,
                                           [WAY_PREVIOUS] = &PREVIOUS_WAY,
                                           [WAY_QUANTIFIERS] = &QUANTIFIERS_WAY,
                                           [WAY_UNFOLDING] = &UNFOLDING_WAY,
                                           [WAY_PURIFICATION] = &PURIFICATION_WAY,
                                           [WAY_PROPAGATION] = &PROPAGATION_WAY,
                                           [WAY_SWEEP] = &QUICK_SWEEP_WAY,
                                           [WAY_INSTANCES] = &INSTANCES_WAY,
                                           [WAY_RANKS] = &RANKS_WAY,
                                           [WAY_GUESS] = &GUESS_WAY,
                                           [WAY_SKETCH] = &SKETCH_WAY,
                                           [WAY_LONG_SWEEP] = &LONG_SWEEP_WAY,
                                           [WAY_WINDOW] = &WINDOW_WAY,
                                           [WAY_TABLES] = &TABLES_WAY,
                                           [WAY_EXACT] = &EXACT_WAY};

void solver_init(Solver *s, const Problem *problem) {
  *s = (Solver){.host = {problem->terms, .ways = WAYS}, .problem = problem};
  s->host.parameters.values.pool = &problem->terms->env->kept;
  alarm_init(&s->host.alarm);
  store_init(&s->host.store, problem->terms);
}

void solver_destroy(Solver *s) {
  if (!s->problem)
    return;
  solver_stop(s);
  z3_host_close(&s->host.z3);
  z3_host_close(&s->host.rival_z3);
  alarm_destroy(&s->host.alarm);
}

static Search *main_search(Solver *s) {
  return s->search ? s->search : (s->search = search_open(&s->host, s->problem));
}

void solver_forget(Solver *s) {
  s->result.exists = s->result.found_model = false;
  s->result.assumed.count = s->result.optima.count = 0;
  while (s->host.newest != s->search)
    search_close(s->host.newest);
  if (s->search)
    search_forget(s->search);
  store_forget(&s->host.store);
}

void solver_stop(Solver *s) {
  s->search = NULL;
  solver_forget(s);
}

static void begin_solving(Solver *s) {
  if (s->solving_since > 0)
    return;
  s->host.store.threads = s->problem->given.threads;
  s->solving_since = seconds_now();
  s->lowering_before = s->host.work.lowering_seconds;
}

static void end_solving(Solver *s) {
  Work *work = &s->host.work;
  if (s->solving_since > 0)
    work->solving_seconds +=
        seconds_now() - s->solving_since - (work->lowering_seconds - s->lowering_before);
  s->solving_since = 0;
}

void solver_learn(void *solver, Business *business) {
  Solver *s = solver;
  begin_solving(s);
  learn_business(&s->host.store, business);
  end_solving(s);
}

static void sync_in_time(void *solver) {
  Solver *s = solver;
  search_in_time(s->search, solver_start(s).deadline, search_sync, s->search);
}

/* What the outer level still needs must be made before the mark that a pop goes back to. An earlier
 * item's error is left to a check: without this level, each later pop would take the wrong one. */
void solver_before_push(Solver *s) {
  Env *env = s->problem->terms->env;
  solver_forget(s);
  if (s->search && !host_try(&s->host, sync_in_time, s) && env->failure.kind != FAILURE_INPUT)
    fail_again(env);
  end_solving(s);
}

void solver_before_pop(Solver *s) {
  const Problem *p = s->problem;
  const size_t first = LAST(&p->levels).items;
  solver_forget(s);
  /* It is to be defined again, which Z3 4.8 would ignore. */
  for (size_t i = first; i < p->items.count && p->global_declarations; i++)
    if (p->items.at[i].kind == ITEM_DECLARATION && p->items.at[i].decl->kind == DECL_RECURSIVE)
      solver_stop(s);
  if (s->search)
    search_pop(s->search, first);
}

typedef struct {
  Search *search;
  Flags flags;
} Vetting;

/* Writing out all zones takes a second, and no error depends on them. So then the items go to a
 * session that leaves them out, and that no way gets to ask. */
static Session *vetting_session(Search *search) {
  static const char OWNER = 0;
  const Encoding *encoding = problem_encoding(search->problem);
  if (!may_need_all_zones(search)) {
    search_close_sessions_of(search, &OWNER);
    return search_session(search, &EXACT_WAY, encoding);
  }
  Session *session = search_session(search, &OWNER, encoding);
  lowering_of(session)->skips_zones = true;
  return session;
}

/* Z3 unfolds a recursive call as it takes the assertion in, which is work for a check. */
static void vet(void *argument) {
  const Vetting *vetting = argument;
  Search *search = vetting->search;
  const Flags flags = vetting->flags;
  search_choose_route(search);
  Session *session = vetting_session(search);
  session_sync(session);
  if ((flags & HAS_FOREIGN) || ((flags & (HAS_OTHER | HAS_STRINGS)) && !(flags & HAS_RECURSION)))
    dialogue_confirm(session->backend);
}

void solver_vet(Solver *s, const Item *newest) {
  const Flags flags = item_needs(newest);
  const bool is_recursive = !newest->formula && newest->decl->kind == DECL_RECURSIVE;
  if (!(flags & NOT_PURE) && !is_recursive &&
      !(newest->formula && problem_encoding(s->problem) == &NAIVE))
    return;
  search_in_time(main_search(s), solver_start(s).deadline, vet, &(Vetting){main_search(s), flags});
  end_solving(s);
}

Budget solver_start(Solver *s) {
  const double timeout = problem_timeout(s->problem);
  const double deadline = timeout > 0 ? seconds_now() + timeout : 0;
  const bool limit_comes_first = s->time_is_up > 0 && (deadline <= 0 || s->time_is_up < deadline);
  alarm_begin(&s->host.alarm, limit_comes_first ? s->time_is_up : deadline);
  begin_solving(s);
  return (Budget){s->host.alarm.limit, 0};
}

void solver_end(Solver *s) {
  alarm_end(&s->host.alarm);
  end_solving(s);
}

static void record_reason(Solver *s, Budget budget) {
  const Session *session = s->search->verdict.session;
  const char *given = session ? session->backend->reason : "";
  const char *reason = s->host.alarm.interrupted                    ? "interrupted"
                       : alarm_due(&s->host.alarm, budget.deadline) ? "timeout"
                       : *given                                     ? given
                                                                    : "incomplete";
  (void)snprintf(s->result.reason, sizeof s->result.reason, "%s", reason);
  if (s->search->verdict.unconfined && !s->host.alarm.interrupted &&
      !has_lo(problem_bounds(s->problem)))
    (void)snprintf(s->result.reason, sizeof s->result.reason,
                   "the calendar '%.40s' is not known to repeat; give bounds",
                   s->search->verdict.unconfined->name);
}

static void note_deciders(Host *host) {
  char *names = host->work.deciders;
  *names = '\0';
  for (WayId way = 0; way < WAY_COUNT; way++)
    if (host->deciders & 1U << way)
      (void)snprintf(names + strlen(names), sizeof host->work.deciders - strlen(names), "%s%s",
                     *names ? " " : "", way_name(way));
}

void solver_check(Solver *s, const Causes *assumed, Budget budget) {
  Env *env = s->host.terms->env;
  Result *result = &s->result;
  TermVec formulas = {0};
  solver_forget(s);
  for (size_t i = 0; i < assumed->count; i++) {
    PUSH(&env->kept, &result->assumed, assumed->at[i]);
    PUSH(&env->scratch, &formulas, assumed->at[i].formula);
  }
  Search *search = main_search(s);
  s->host.deciders = 0;
  const bool optimises = s->problem->has_had_objectives;
  Answer answer = search_maximise(search, &formulas, optimises ? first_goal(search) : NULL, budget);
  result->found_model = answer == ANSWER_SAT;
  if (answer == ANSWER_SAT && optimises && !search->route.native_objectives)
    answer = optimise(search, &formulas, budget, &result->optima);
  const bool may_move = answer == ANSWER_SAT && !search->route.native_objectives;
  if (may_move && s->problem->given.has_near)
    move_near(search, &formulas, budget);
  note_deciders(&s->host);
  if (may_move && s->problem->front->saw_times)
    make_times_plain(search, &formulas, budget);
  if (answer == ANSWER_SAT)
    search_stand_on(search, &formulas);
  result->caveats = answer == ANSWER_UNSAT
                        ? find_caveats(&s->host, s->problem, assumed, budget.deadline)
                    : answer == ANSWER_SAT ? find_model_caveats(search, assumed, budget.deadline)
                                           : (Caveats){0};
  if (answer == ANSWER_UNKNOWN)
    record_reason(s, budget);
  result->answer = answer;
  result->exists = true;
}

Optima best_so_far(const Solver *s) {
  const Problem *p = s->problem;
  const TermVec *proved = &s->result.optima;
  TermVec values = {0};
  for (size_t i = 0; i < p->items.count && s->result.found_model && values.count <= proved->count;
       i++) {
    if (!is_objective(&p->items.at[i]))
      continue;
    size_t work = USUAL_ENUMERATION_WORK;
    Term value = values.count < proved->count
                     ? proved->at[values.count]
                     : evaluate_fully(&s->search->models.accepted, p->items.at[i].objective, &work);
    if (value && !is_value(p->terms, value))
      break;
    PUSH(&p->terms->env->scratch, &values, value);
  }
  return name_optima(p, &values);
}

void solver_give_up(Solver *s, const char *reason) {
  solver_forget(s);
  (void)snprintf(s->result.reason, sizeof s->result.reason, "%s", reason);
  s->result.answer = ANSWER_UNKNOWN;
  s->result.exists = true;
}

void solver_extend_model(Solver *s, const Item *declaration) {
  Terms *t = s->host.terms;
  Term constant = declared_constant(t, declaration);
  Term value = constant ? plain_value_of(t, constant->sort, problem_bounds(s->problem)) : NULL;
  if (value)
    evaluator_assign(&s->search->models.accepted, constant, value);
  if (!value || (constant->sort->flags & NOT_EVALUABLE))
    map_put(&s->search->late, declaration->decl, 0, declaration->decl);
}

void require_model(const Solver *s) {
  const Result *result = &s->result;
  if (has_model(s))
    return;
  fail_as(s->host.terms->env, FAILURE_QUERY, "no model is available: %s",
          !result->exists ? "there has been no check-sat since the assertions changed"
          : result->answer == ANSWER_UNSAT ? "the last check was unsat"
                                           : "the last check was unknown");
}
