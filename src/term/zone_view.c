#include "term/zone_view.h"

#include "term/build.h"
#include "term/times.h"

static const char VIEW_MARKS[ZONE_VIEWS] = {0};

ZoneView view_of_term(Term term) { return (ZoneView)((const char *)term->data - VIEW_MARKS); }

/* A time too far for a small numeral is brought nearer by whole cycles of the rules. */
static int32_t view_at(Terms *t, ZoneView view, const Zone *zone, Term nanos) {
  Term seconds = t_div(t, nanos, term_int(t, NANOS_A_SECOND));
  const int64_t far = seconds->range.lo < 0 ? -BEYOND_CHANGES : BEYOND_CHANGES;
  if (!is_small(seconds))
    seconds = t_plus(t, t_mod(t, seconds, term_int(t, RULE_CYCLE)), far);
  return zone_piece(zone, view, small_value(seconds)).value;
}

Term zone_view(Terms *t, ZoneView view, Term zone, Term nanos) {
  if (!is_numeral(zone) ||
      !range_contains((Range){0, (int64_t)t->zones.zones.count - 1}, zone->range))
    all_zones(&t->zones);
  const Zone *known = is_numeral(zone) ? nearest_zone(&t->zones, zone->range.lo) : NULL;
  if (known && (is_numeral(nanos) || !known->changes.count))
    return term_int(t, view_at(t, view, known, is_numeral(nanos) ? nanos : term_int(t, 0)));
  const Range range = view_range(view, known ? known->offsets : t->zones.offsets);
  return term_make(t, (Shape){OP_ZONE_VIEW, t->int_sort, &VIEW_MARKS[view], range},
                   ARGS(zone, nanos));
}
