/* A view is level before the zone's first change. After the last it is level too, or else repeats
 * with the cycle of the closing rule. So the days up to the end of one such cycle stand for all.
 * Within a day the view has a few pieces, and each gets a table of its start and one of its value.
 */
#include "series/zone_tables.h"

#include "base/dice.h"
#include "lower/encoding/helpers.h"
#include "lower/units.h"
#include "term/times.h"
#include "term/walk.h"

enum { MOST_PIECES = 4, LONGEST_HISTORY = 1 << 20, MARGIN_DAYS = 3, CHECKED_TIMES = 8 };

typedef struct {
  TableStore *store;
  const Zone *zone;
  ZoneView view;
  Range seconds;             /* of a day, at which the view is read */
  int64_t first, last, days; /* the last is the first day of the cycle, which has so many */
  Table *starts[MOST_PIECES], *values[MOST_PIECES];
  size_t pieces;
} DayTables;

/* A day that lacks the piece has it start after its end. */
static void add_piece(DayTables *d) {
  Terms *t = d->store->terms;
  const int64_t length = d->last + d->days - d->first;
  Table *values = d->values[d->pieces] = table_new(t, &d->store->arena, length, 0);
  Table *starts = d->starts[d->pieces] =
      d->pieces ? table_new(t, &d->store->arena, length, 0) : NULL;
  for (int64_t place = 0; place < length; place++) {
    values->values[place] = d->view == VIEW_OCCURRENCES ? 1 : d->zone->first_offset;
    if (starts)
      starts->values[place] = SECONDS_A_DAY;
  }
  d->pieces++;
}

/* False if a day has too many pieces. */
static bool fill_tables(DayTables *d) {
  ZonePiece piece = {.times = {1, 0}};
  for (int64_t day = d->first; day < d->last + d->days; day++) {
    const int64_t midnight = day * SECONDS_A_DAY;
    int64_t time = midnight + d->seconds.lo;
    for (size_t i = 0; time <= midnight + d->seconds.hi; i++, time = piece.times.hi + 1) {
      if (i == MOST_PIECES)
        return false;
      if (i == d->pieces)
        add_piece(d);
      if (time < piece.times.lo || time > piece.times.hi)
        piece = zone_piece(d->zone, d->view, time);
      d->values[i]->values[day - d->first] = piece.value;
      if (i)
        d->starts[i]->values[day - d->first] = (int32_t)(time - midnight);
    }
  }
  for (size_t i = 0; i < d->pieces; i++) {
    table_measure(d->values[i]);
    if (i)
      table_measure(d->starts[i]);
  }
  return true;
}

static Term read_tables(const DayTables *d, Units time) {
  Terms *t = d->store->terms;
  Term since_cycle = t_plus(t, time.whole, -d->last);
  Term in_cycle = t_plus(t, t_mod(t, since_cycle, term_int(t, d->days)), d->last);
  Term day = t_ite(t, t_at_least(t, since_cycle, 0), in_cycle,
                   clamped(t, time.whole, (Range){d->first, d->last}));
  Term place = t_plus(t, day, -d->first);
  Term value = flat_table(t, d->values[0], place);
  for (size_t i = 1; i < d->pieces; i++)
    value = t_ite(t, t_le(t, flat_table(t, d->starts[i], place), time.rest),
                  flat_table(t, d->values[i], place), value);
  return value;
}

/* Near a listed change, and near the same time some cycles earlier or later. */
static void check_tables(const DayTables *d) {
  Terms *t = d->store->terms;
  Dice dice = {0};
  for (int64_t i = 0; i < CHECKED_TIMES; i++) {
    const size_t change = d->zone->changes.count - 1 - (size_t)i / 4 % d->zone->changes.count;
    const int64_t day =
        floor_div(d->zone->changes.at[change].at + (i % 4 - 1) * RULE_CYCLE, SECONDS_A_DAY);
    const int64_t second = d->seconds.lo + roll(&dice, d->seconds.hi - d->seconds.lo + 1);
    verify(t->env,
           is_int(read_tables(d, (Units){term_int(t, day), term_int(t, second)}),
                  zone_piece(d->zone, d->view, day * SECONDS_A_DAY + second).value),
           "a zone's table differs from its steps");
  }
}

static Term tabled_if_view(void *context, Term like, const Term *args) {
  TableStore *store = context;
  Terms *t = store->terms;
  Term term = flat_rebuild(t, like, args);
  if (like->op != OP_ZONE_VIEW || term->op != OP_ZONE_VIEW || !is_numeral(args[0]))
    return term;
  const Zone *zone = nearest_zone(&t->zones, args[0]->range.lo);
  Term seconds = split_units(t, args[1], term_int(t, NANOS_A_SECOND)).whole;
  const Units time = split_units(t, seconds, term_int(t, SECONDS_A_DAY));
  DayTables d = {store,
                 zone,
                 view_of_term(term),
                 range_meet(time.rest->range, (Range){0, SECONDS_A_DAY - 1}),
                 floor_div(zone->changes.at[0].at, SECONDS_A_DAY) - MARGIN_DAYS,
                 floor_div(LAST(&zone->changes).at, SECONDS_A_DAY) + MARGIN_DAYS,
                 .days = zone->rule ? RULE_CYCLE / SECONDS_A_DAY : 1};
  if (d.last - d.first > LONGEST_HISTORY || !fill_tables(&d))
    return term;
  check_tables(&d);
  return read_tables(&d, time);
}

Term with_zone_tables(TableStore *store, Term term) {
  if (!(term->flags & HAS_ZONES))
    return term;
  Map memo = {.pool = &store->terms->env->scratch};
  term = rewrite(&(Rewrite){store->terms, &memo, 0, store, NULL, tabled_if_view}, term);
  map_release(&memo);
  return term;
}
