#include "front/remedies.h"

#include "term/times.h"

const char *time_remedy(const Front *front, Op op, Sort a, Sort b) {
  const Terms *t = front->terms;
  const struct {
    Sort one, other;
    const char *smtlib, *infix;
  } remedies[] = {
      {t->instant_sort, t->datetime_sort,
       "a zone joins them: write (instant.local t zone) or (datetime.instant w zone)",
       "a zone joins them: write t.local(zone) or w.instant(zone)"},
      {t->instant_sort, t->period_sort,
       "days differ in length, so write (instant.add t period zone), or add a Duration",
       "days differ in length, so write t.add(period, zone), or add a Duration"},
      {t->instant_sort, t->date_sort,
       "write (date.start d zone) or (datetime.date (instant.local t zone))",
       "write d.start(zone) or t.local(zone).date"},
      {t->datetime_sort, t->date_sort, "write (datetime.mk d 0 0 0) or (datetime.date w)",
       "write DateTime(d, 0, 0, 0) or w.date"},
      {t->duration_sort, t->date_sort,
       "a Date moves by a Period; for a time of day write (datetime.mk d 0 0 0)",
       "a Date moves by a Period; for a time of day write DateTime(d, 0, 0, 0)"},
      {t->duration_sort, t->period_sort, "a day is not always 24 hours; add each to a DateTime",
       "a day is not always 24 hours; add each to a DateTime"},
      {t->zone_sort, NULL, "zones can only be equal or not", "zones can only be equal or not"},
      {op == OP_MUL ? NULL : t->int_sort, NULL, "give the number a unit, as in (duration.hours 2)",
       "give the number a unit, as in hours(2)"},
  };
  for (size_t i = 0; i < COUNT_OF(remedies); i++)
    if ((remedies[i].one == a && (!remedies[i].other || remedies[i].other == b)) ||
        (remedies[i].one == b && (!remedies[i].other || remedies[i].other == a)))
      return front->infix ? remedies[i].infix : remedies[i].smtlib;
  return op == OP_MUL   ? "only a Duration can be multiplied, by an Int"
         : op <= OP_SUB ? "a time moves by a Duration, and two of one sort differ by one"
                        : "only two of one sort have an order";
}

const char *time_sort_hint(const Front *front, Sort given, Sort wanted) {
  const Terms *t = front->terms;
  if (given == t->duration_sort && (wanted == t->int_sort || wanted == t->real_sort))
    return front->infix ? "count its units, as in u.to_seconds"
                        : "count its units, as in (duration.to_seconds u)";
  if ((given == t->duration_sort && wanted == t->period_sort) ||
      (given == t->period_sort && wanted == t->duration_sort))
    return "a Duration is exact and a Period counts days of the calendar, so neither is the other";
  const bool is_mixed_up = (is_bounded_sort(t, given) && is_bounded_sort(t, wanted)) ||
                           (given == t->int_sort && wanted == t->duration_sort);
  return is_mixed_up ? time_remedy(front, OP_EQ, given, wanted) : NULL;
}
