#include "solve/search.h"

#include "solve/way.h"

enum { FIRST_EFFORT = 100000, EFFORT_GROWTH = 4, LARGEST_EFFORT = 1 << 30, MOST_WAYS = 12 };

static Search *new_search(Host *host) {
  Search *search = pool_alloc(&host->terms->env->kept, sizeof *search);
  *search = (Search){host, .older = host->newest};
  pool_init(&search->pool, host->terms->env);
  return host->newest = search;
}

Search *search_open(Host *host, const Problem *problem) {
  Search *search = new_search(host);
  search->problem = problem;
  models_init(&search->models, problem, &search->pool);
  return search;
}

Search *search_open_derived(Host *host, const Problem *original, Problem **derived) {
  Search *search = new_search(host);
  search->problem = *derived = problem_derive(original, &search->pool);
  models_init(&search->models, search->problem, &search->pool);
  return search;
}

static void close_sessions(Search *search) {
  while (search->sessions.count) {
    session_destroy(LAST(&search->sessions));
    pool_free(POP(&search->sessions));
  }
  search->verdict = (Verdict){0};
}

void search_close(Search *search) {
  Search **link = &search->host->newest;
  while (*link != search)
    link = &(*link)->older;
  *link = search->older;
  close_sessions(search);
  models_destroy(&search->models);
  pool_empty(&search->pool);
  pool_free(search);
}

Flags search_needs(const Search *search) { return search->problem->needs | search->assumed_needs; }

/* A script without dates goes to Z3's own parser and strategy, and so gets Z3's answers. */
void search_choose_route(Search *search) {
  const Problem *p = search->problem;
  const bool verbatim = !problem_has_dates(p);
  const Route route = {p->given.solver || verbatim || (search_needs(search) & NOT_PURE), verbatim,
                       p->wants_native_objectives, search->route.wants_cores};
  if (memcmp(&route, &search->route, sizeof route) != 0)
    close_sessions(search);
  search->route = route;
}

Session *search_session(Search *search, const void *owner, const Encoding *encoding) {
  for (size_t i = 0; i < search->sessions.count; i++)
    if (search->sessions.at[i]->owner == owner)
      return search->sessions.at[i];
  PUSH(&search->pool, &search->sessions, pool_alloc(&search->pool, sizeof(Session)));
  Session *s = LAST(&search->sessions);
  s->owner = owner;
  session_init(s, search->host, search->problem, encoding, search->route);
  return s;
}

void search_sync(Search *search) {
  search->host->unfinished++;
  search_choose_route(search);
  for (size_t i = 0; i < search->sessions.count; i++)
    session_sync(search->sessions.at[i]);
  search->host->unfinished--;
}

void search_pop(Search *search, size_t item) {
  for (size_t i = 0; i < search->sessions.count; i++)
    session_pop(search->sessions.at[i], item);
  if (search->models.remembered.count > item)
    search->models.remembered.count = item;
}

Term turn_assume(Turn *turn, Session *s) {
  Verdict *verdict = &turn->search->verdict;
  session_sync(s);
  verdict->session = s;
  return verdict->literals = session_assume(s, turn->assumed);
}

/* Rounds of growing effort, in which each way that has not retired takes a turn. */
static Answer give_turns(Search *search, const TermVec *assumed, Budget budget) {
  const Way *const *ways = search->host->ways;
  Turn turns[MOST_WAYS];
  size_t active = 0;
  for (size_t i = 0; ways[i]; i++) {
    turns[i] = (Turn){search, assumed, budget, !ways[i]->applies(search)};
    active += !turns[i].is_retired;
  }
  const unsigned most = budget.effort ? budget.effort : LARGEST_EFFORT;
  for (unsigned effort = FIRST_EFFORT;;
       effort = effort < most / EFFORT_GROWTH ? effort * EFFORT_GROWTH : most) {
    for (size_t i = 0; ways[i]; i++) {
      if (turns[i].is_retired)
        continue;
      const bool is_final = ways[i]->is_last_resort && (active == 1 || effort >= most);
      turns[i].budget.effort = is_final ? budget.effort : effort;
      search->verdict = (Verdict){.way = ways[i]};
      const Answer answer = ways[i]->take_turn(&turns[i]);
      if (answer != ANSWER_UNKNOWN || is_final || alarm_due(&search->host->alarm, budget.deadline))
        return answer;
      active -= turns[i].is_retired;
    }
  }
}

Answer search_decide(Search *search, const TermVec *assumed, Budget budget) {
  search->host->unfinished++;
  for (size_t i = 0; i < assumed->count; i++)
    search->assumed_needs |= assumed->at[i]->flags;
  search_choose_route(search);
  const Answer answer = give_turns(search, assumed, budget);
  search->host->unfinished--;
  return search->verdict.answer = answer;
}

void search_core(const Search *search, bool *used) {
  backend_core(search->verdict.session->backend, search->verdict.literals, used);
}
