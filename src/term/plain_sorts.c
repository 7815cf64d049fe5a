#include "term/plain_sorts.h"

#define CONSTRUCTOR PLAIN_PREFIX "period.mk"
#define YEARS PLAIN_PREFIX "period.years"
#define MONTHS PLAIN_PREFIX "period.months"
#define DAYS PLAIN_PREFIX "period.days"

const char PERIOD_RECORD_DECLARATION[] =
    "(declare-datatypes ((" PERIOD_RECORD " 0)) (((" CONSTRUCTOR " (" YEARS " Int) (" MONTHS
    " Int) (" DAYS " Int)))))\n";

Sort period_record_sort(Terms *t) { return sort_builtin(t, PERIOD_RECORD, NULL, 0); }

bool is_period_record(Sort sort) {
  return sort && sort->op == OP_SORT && !strcmp(text_of(sort->data), PERIOD_RECORD);
}

Term period_record_part(Terms *t, Term record, size_t part) {
  static const char *const selectors[] = {YEARS, MONTHS, DAYS};
  return term_apply(t, OP_OPAQUE, t->int_sort, term_text(t, selectors[part]), ARGS(record));
}

/* A record that is taken apart and put together again stays itself, so that patterns match it. */
Term period_record(Terms *t, const Term parts[3]) {
  Term whole = parts[0]->op == OP_OPAQUE && parts[0]->count == 1 ? parts[0]->args[0] : NULL;
  bool is_whole = whole && is_period_record(whole->sort);
  for (size_t i = 0; i < 3 && is_whole; i++)
    is_whole = parts[i] == period_record_part(t, whole, i);
  return is_whole
             ? whole
             : term_apply(t, OP_OPAQUE, period_record_sort(t), term_text(t, CONSTRUCTOR), parts, 3);
}
