#include "runs/piece.h"

#include "term/times.h"

enum { LONGEST_SCAN = 1024 };

Piece piece_of_division(Op op, Wide divisor, Wide argument) {
  const Wide size = divisor < 0 ? -divisor : divisor;
  const Wide whole = wide_floor(argument, size);
  const Wide growth = op == OP_MOD ? 0 : divisor < 0 ? -1 : 1;
  return (Piece){{whole * size, whole * size + size - 1},
                 whole * size,
                 whole * growth,
                 size,
                 growth,
                 -ENDLESS,
                 op == OP_MOD};
}

/* The places around this one, within the period, between which the values rise by that step. */
static Range stretch_around(const int32_t *values, int64_t period, int64_t place, int step) {
  Range places = {place, place};
  while (places.lo > max64(0, place - LONGEST_SCAN) &&
         (int64_t)values[places.lo] - values[places.lo - 1] == step)
    places.lo--;
  while (places.hi < min64(period - 1, place + LONGEST_SCAN) &&
         (int64_t)values[places.hi + 1] - values[places.hi] == step)
    places.hi++;
  return places;
}

Piece piece_of_table(TableStore *store, const Table *table, Wide argument) {
  const int32_t *values = table_values(store, table);
  const Wide periods = wide_floor(argument, table->period);
  const Wide first = periods * table->period;
  const int64_t place = (int64_t)(argument - first);
  const Range level = stretch_around(values, table->period, place, 0);
  const Range rising = stretch_around(values, table->period, place, 1);
  const bool rises = rising.hi - rising.lo > level.hi - level.lo;
  const Range places = rises ? rising : level;
  const Wide grown = wide_product(periods, table->growth);
  return (Piece){{first + places.lo, first + places.hi},
                 argument,
                 is_finite((Interval){grown, grown}) ? grown + values[place] : 2 * grown,
                 table->period,
                 table->growth,
                 -ENDLESS,
                 rises};
}

Piece piece_of_view(const Zone *zone, ZoneView view, Wide argument) {
  const ViewPiece piece = view_piece(zone, view, argument);
  return (Piece){piece.times,
                 argument,
                 piece.value,
                 piece.repeats ? (Wide)RULE_CYCLE * NANOS_A_SECOND : 0,
                 0,
                 piece.repeats ? (Wide)repeats_from(zone, view) * NANOS_A_SECOND : -ENDLESS,
                 0};
}
