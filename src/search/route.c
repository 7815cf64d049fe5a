/* How a search reaches its solvers: its route, and its sessions. */
#include "search/search.h"

static void close_sessions(Search *search, const void *owner, bool is_theirs) {
  for (size_t i = search->sessions.count; i-- > 0;) {
    Session *s = search->sessions.at[i];
    if ((owner && s->owner == owner) != is_theirs)
      continue;
    Session *last = POP(&search->sessions);
    search->sessions.at[i] = last;
    session_destroy(s);
    pool_free(s);
  }
}

void search_close_sessions_of(Search *search, const void *owner) {
  close_sessions(search, owner, true);
}

void search_close_sessions_but(Search *search, const void *owner) {
  close_sessions(search, owner, false);
  search->verdict = (Verdict){0};
}

Flags search_needs(const Search *search) { return search->problem->needs | search->assumed_needs; }

bool may_need_all_zones(const Search *search) {
  return search->host->terms->zones.is_whole && (search_needs(search) & HAS_ZONES);
}

/* A script without dates goes to Z3's own parser and strategy, and so gets Z3's answers. */
void search_choose_route(Search *search) {
  const Problem *p = search->problem;
  const bool verbatim = !problem_has_dates(p);
  const Route route = {p->given.solver || verbatim || (search_needs(search) & NOT_PURE), verbatim,
                       p->wants_native_objectives, search->route.wants_cores};
  if (memcmp(&route, &search->route, sizeof route) != 0)
    search_close_sessions_but(search, NULL);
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

void search_sync(void *argument) {
  Search *search = argument;
  search_choose_route(search);
  for (size_t i = 0; i < search->sessions.count; i++)
    session_sync(search->sessions.at[i]);
}
