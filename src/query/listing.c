/* Lists a constant's values in the way that suits its sort. */
#include "query/lister.h"
#include "term/times.h"

Listing list_values(Host *host, const Problem *p, const Causes *assumed, Term constant,
                    Budget budget) {
  Terms *t = host->terms;
  Listing listing = {text_of(decl_of(constant)->name), .sort = constant->sort};
  Lister l = {host,
              p,
              formulas_under(p, assumed),
              constant,
              number_term(t, constant),
              budget,
              .listing = &listing};
  const size_t opened = host->opened;
  l.onward = open_copy(&l, ITEM_MINIMIZE);
  void (*const list)(void *) = constant->sort == t->zone_sort    ? list_zones
                               : is_time_sort(t, constant->sort) ? list_times
                                                                 : list_days;
  if (!search_in_time(l.onward, budget.deadline, list, &l))
    give_up(&l, "timeout");
  while (host->newest && host->newest->serial > opened)
    search_close(host->newest);
  return listing;
}
