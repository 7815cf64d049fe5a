#include "search/rival.h"

#include "search/search.h"

/* In seconds. The ways' head start is for all of a script's questions together, but each has at
 * least the second figure, or the third if the rival won the last race. */
static const double HEAD_START = 0.1, LEAST_HEAD_START = 0.01, AFTER_A_WIN = 0.002;
static const double WITH_ALL_ZONES = 3;      /* before the rival is even prepared */
static const double SHORTEST_MEASURE = 0.05; /* of a sweep's speed */

/* How many times the rival's own time a question may take. */
enum { FAIR_RATIO = 3 };

static double larger(double a, double b) { return a > b ? a : b; }

/* A way may find an optimum at once, where the rival wins step after step toward it. So now and
 * then the ways get as long as those steps have taken, which doubles each time. */
static double take_head_start(Record *record, bool has_goal) {
  if (!record->has_won)
    return larger(HEAD_START - record->waited, LEAST_HEAD_START);
  if (!has_goal || record->earned < larger(2 * record->granted, HEAD_START))
    return AFTER_A_WIN;
  record->granted = record->earned;
  record->earned = 0;
  return record->granted;
}

bool rival_enter(Search *search, const TermVec *assumed, bool has_goal, Budget budget) {
  Race *race = &search->host->race;
  if (race->search)
    return false;
  *race = (Race){search, assumed, budget, .head_start = take_head_start(&search->record, has_goal),
                 .entered_at = processor_seconds()};
  return true;
}

static void launch(void *argument) {
  Race *race = argument;
  Search *search = race->search;
  race->session = search_session(search, race, problem_encoding(search->problem));
  session_sync(race->session);
  race->literals = session_assume(race->session, race->assumed);
  const double delay = larger(race->head_start - (processor_seconds() - race->entered_at), 0);
  race->begins_at = seconds_now() + delay;
  backend_launch(race->session->backend, race->literals, race->budget, delay);
}

static bool waits_for_ways(const Race *race) {
  return may_need_all_zones(race->search) &&
         processor_seconds() - race->entered_at < WITH_ALL_ZONES;
}

/* What cannot be lowered is the exact way's to report, if the others leave it a turn. */
void rival_start(Host *host) {
  Race *race = &host->race;
  Env *env = host->terms->env;
  if (!race->search || race->is_started || waits_for_ways(race))
    return;
  race->is_started = true;
  if (terms_try(host->terms, launch, race))
    return;
  race->session = NULL;
  search_close_sessions_of(race->search, race);
  if (env->failure.kind != FAILURE_INPUT)
    fail_again(env);
}

/* The rival takes a processor from the sweep, so it goes once the sweep will end within the fair
 * ratio. Should that settle nothing, it starts again, and then stays. A sweep that is short beside
 * the rival's work so far is not worth that risk. */
void rival_mind_sweep(void *host, double spent, double left) {
  Race *race = &((Host *)host)->race;
  if (race->was_dropped)
    return;
  rival_start(host);
  if (!race->session || spent < SHORTEST_MEASURE)
    return;
  const double ran = seconds_now() - race->begins_at;
  if (left > (FAIR_RATIO - 1) * ran || spent + left < ran)
    return;
  race->was_dropped = true;
  if (rival_has_begun(race->search) && ((Host *)host)->alarm.is_overtaken)
    return;
  backend_halt(race->session->backend);
  race->search->record = (Record){0};
  race->session = NULL;
  race->is_started = false;
}

bool rival_has_begun(Search *search) {
  const Race *race = &search->host->race;
  return race->search == search && race->session && !backend_recall(race->session->backend);
}

Answer rival_answer(Search *search) {
  Race *race = &search->host->race;
  Session *session = race->session;
  race->session = NULL;
  search->verdict.session = session;
  search->verdict.literals = race->literals;
  search->host->work.solver_calls++;
  const Answer answer = backend_collect(session->backend, race->budget);
  search->record.has_won = answer != ANSWER_UNKNOWN;
  search->record.earned += larger(seconds_now() - race->begins_at, 0);
  return answer;
}

void rival_leave(Host *host) {
  Race *race = &host->race;
  Record *record = &race->search->record;
  if (rival_has_begun(race->search)) {
    backend_halt(race->session->backend);
    *record = (Record){0};
  } else if (race->session) {
    record->waited += processor_seconds() - race->entered_at;
  }
  host->alarm.is_overtaken = false;
  *race = (Race){0};
}
