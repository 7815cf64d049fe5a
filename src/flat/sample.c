#include "flat/variables.h"

#include "lower/encoding/cycle.h"
#include "term/times.h"
#include "zone/rule.h"

/* Near the start of a month: most often of March, and often in a year that ends a century. */
static Wide some_day(Dice *dice) {
  static const int64_t YEARS_AWAY[] = {40, 400, 3000, 1000000};
  const int64_t most = YEARS_AWAY[roll(dice, COUNT_OF(YEARS_AWAY))];
  int64_t year = roll(dice, 2 * most) - most;
  year -= roll(dice, 3) ? 0 : year % 100;
  const int64_t month = 12 * year + (roll(dice, 3) ? roll(dice, 12) : 0);
  const int64_t offset = roll(dice, 3) ? roll(dice, 4) - 3 : roll(dice, 28);
  return EPOCH_DAY + first_day_of(month) + offset;
}

/* One that may be a month, a day of the month, an amount or a year. */
static Wide some_number(Dice *dice) {
  static const Range KINDS[] = {{1, 12},   {1, 12},      {26, 31},
                                {-40, 40}, {1890, 2110}, {-99999, 99999}};
  const Range kind = KINDS[roll(dice, COUNT_OF(KINDS))];
  return kind.lo + roll(dice, kind.hi - kind.lo + 1);
}

/* On a whole half hour or just before one, or else anywhere in a day. */
static Wide some_time(Dice *dice) {
  return roll(dice, 3) ? roll(dice, 48) * (NANOS_A_DAY / 48) - roll(dice, 2)
                       : roll(dice, NANOS_A_DAY);
}

static Wide usual_value(Dice *dice, Term variable) {
  switch (role_of(variable)) {
  case STANDS_FOR_DATE: return some_day(dice);
  case STANDS_FOR_ZONE: return roll(dice, (int64_t)domain_of(variable).hi + 1);
  case STANDS_FOR_MOMENT: {
    const Wide midnight = some_day(dice) * NANOS_A_DAY;
    return midnight + some_time(dice);
  }
  default: return variable->flags & HAS_TIMES ? some_time(dice) : some_number(dice);
  }
}

Wide sample_change(Dice *dice, Term variable, const Zone *zone) {
  const size_t place = (size_t)roll(dice, (int64_t)zone->changes.count);
  const ZoneChange change = zone->rule && roll(dice, 2)
                                ? rule_change(zone->rule, roll(dice, 3 * (int64_t)RULE_CHANGES))
                                : zone->changes.at[place];
  const int32_t offsets[] = {0, change.before, change.after};
  const Wide edge = (Wide)(change.at + offsets[roll(dice, COUNT_OF(offsets))]) * NANOS_A_SECOND;
  return stands_for_date(variable) ? wide_floor(edge, NANOS_A_DAY) : edge - roll(dice, 2);
}

Wide sample_value(Dice *dice, Term variable, Interval values, size_t sample) {
  enum { EDGE_ODDS = 8, WIDEST = 1 << 24 };
  const size_t edge = sample < 2 ? sample : (size_t)roll(dice, EDGE_ODDS);
  if (edge == 0 && values.lo > -ENDLESS)
    return values.lo;
  if (edge == 1 && values.hi < ENDLESS)
    return values.hi;
  const Wide usual = usual_value(dice, variable);
  if (lies_within((Interval){usual, usual}, values))
    return usual;
  const Wide distance = roll(dice, (int64_t)wide_min(values.hi - values.lo + 1, WIDEST));
  return usual < values.lo ? values.lo + distance : values.hi - distance;
}
