#include "front/remedies.h"

#include "syntax/clock_hint.h"
#include "term/sort.h"
#include "term/theory.h"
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
      {t->duration_sort, t->period_sort,
       "a day is not always 24 hours; write (duration.hours 24) for that length, or add each to a "
       "DateTime",
       "a day is not always 24 hours; write hours(24) for that length, or add each to a DateTime"},
      {t->zone_sort, NULL, "zones can only be equal or not", "zones can only be equal or not"},
      {t->string_sort, NULL,
       "text needs its reader, as in (instant.iso ...) or, for 17:00, (duration.iso \"PT17H\")",
       "a string stands only inside a sort's name"},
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
    return front->infix ? "a Duration, such as hours(24), is exact and a Period counts days of the "
                          "calendar, so neither is the other"
                        : "a Duration, such as (duration.hours 24), is exact and a Period counts "
                          "days of the calendar, so neither is the other";
  const bool is_mixed_up = (is_bounded_sort(t, given) && is_bounded_sort(t, wanted)) ||
                           (given == t->int_sort && wanted == t->duration_sort);
  return is_mixed_up ? time_remedy(front, OP_EQ, given, wanted) : NULL;
}

Op reader_of_text(const char *text) {
  const char *rest = text + (*text == '-' || *text == '+');
  if (starts_with(rest, "PT"))
    return OP_DURATION_ISO;
  /* A zone's name may start with P too. */
  if (*rest == 'P')
    return strspn(rest + 1, "-0123456789") ? OP_PERIOD_ISO : OP_COUNT;
  const size_t year = strspn(rest, "0123456789");
  if (year < 4 || strspn(rest + year, "-0123456789") != strlen("-01-01"))
    return OP_COUNT;
  rest += year + strlen("-01-01");
  if (!*rest)
    return OP_DATE_ISO;
  if (!strchr("Tt ", *rest) || !clock_size(rest + 1))
    return OP_COUNT;
  return strpbrk(rest, "Zz+-") ? OP_INSTANT_ISO : OP_DATETIME_ISO;
}

const char *reader_name(const Front *front, Op reader) {
  const Symbol *symbol = symbol_of(reader);
  return front->infix ? text_of(sort_of_letter(front->terms, symbol->signature[2])->data)
                      : symbol->name;
}

const char *literal_hint(const Front *front, Op reader, const char *text) {
  if (*text && clock_size(text) == strlen(text))
    return clock_hint(front->env, text, front->infix);
  const Op fitting = reader_of_text(text);
  Text hint = scratch_text(front->env);
  if (fitting == OP_PERIOD_ISO && strchr(text, 'T'))
    text_add(&hint,
             "; the days are a Period and the part from T on is a Duration, so add each by itself");
  else if (fitting != OP_COUNT && fitting != reader && front->infix)
    text_format(&hint, "; write %s(\"%.80s\")", reader_name(front, fitting), text);
  else if (fitting != OP_COUNT && fitting != reader)
    text_format(&hint, "; for the %s write (%s \"%.80s\")",
                text_of(sort_of_letter(front->terms, symbol_of(fitting)->signature[2])->data),
                reader_name(front, fitting), text);
  return text_string(&hint);
}
