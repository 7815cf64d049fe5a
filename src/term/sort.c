#include "term/sort.h"

#include "term/times.h"

#include <string.h>

void sorts_init(Terms *t) {
  t->date_sort = sort_builtin(t, "Date", NULL, 0);
  t->period_sort = sort_builtin(t, "Period", NULL, 0);
  t->instant_sort = sort_builtin(t, "Instant", NULL, 0);
  t->datetime_sort = sort_builtin(t, "DateTime", NULL, 0);
  t->duration_sort = sort_builtin(t, "Duration", NULL, 0);
  t->zone_sort = sort_builtin(t, "Zone", NULL, 0);
  t->bool_sort = sort_builtin(t, "Bool", NULL, 0);
  t->int_sort = sort_builtin(t, "Int", NULL, 0);
  t->real_sort = sort_builtin(t, "Real", NULL, 0);
  t->string_sort = sort_builtin(t, "String", NULL, 0);
  t->unknown_sort = sort_builtin(t, "a sort of another theory", NULL, 0);
}

Flags builtin_sort_flags(const char *name) {
  static const struct {
    const char *names;
    Flags flags;
  } rows[] = {{"Bool Int", 0},
              {"Date Period", HAS_DATES},
              {"Instant DateTime Duration", HAS_DATES | HAS_TIMES},
              {"Zone", HAS_DATES | HAS_TIMES | HAS_ZONES},
              {"Real", HAS_REALS},
              {"String RegLan", HAS_STRINGS},
              {"Array", HAS_ARRAYS}};
  for (size_t i = 0; i < COUNT_OF(rows); i++)
    if (is_listed(name, rows[i].names))
      return rows[i].flags;
  return HAS_OTHER | HAS_FOREIGN;
}

/* The upper end of a sort's range is its size when written out. */
static Sort make_sort(Terms *t, Op op, const void *data, const Sort *args, size_t count) {
  int64_t size = 1;
  for (size_t i = 0; i < count; i++)
    size += args[i]->range.hi;
  if (size > LARGEST_SORT)
    fail(t->env, NOWHERE, "this sort is past the limit of %d parts", LARGEST_SORT);
  return term_make(t, (Shape){op, NULL, data, {0, size}}, args, count);
}

Sort sort_builtin(Terms *t, const char *name, const Sort *args, size_t count) {
  return make_sort(t, OP_SORT, term_text(t, name), args, count);
}

Sort sort_declared(Terms *t, const Decl *decl, const Sort *args, size_t count) {
  return make_sort(t, OP_SORT_DECLARED, decl, args, count);
}

Sort sort_parameter(Terms *t, size_t index) {
  return term_make(t, (Shape){OP_SORT_PARAMETER, NULL, NULL, {(int64_t)index, 1}}, NULL, 0);
}

bool is_array_sort(Sort sort) {
  return sort->op == OP_SORT && !strcmp(text_of(sort->data), "Array");
}

bool is_datatype_sort(Sort sort) {
  return sort->op == OP_SORT_DECLARED && decl_of(sort)->kind == DECL_DATATYPE;
}

bool is_uninterpreted_sort(Sort sort) {
  return sort->op == OP_SORT_DECLARED && decl_of(sort)->kind == DECL_SORT;
}

bool stores_dates(const Terms *t, Sort sort) {
  bool has_any = is_bounded_sort(t, sort) || sort == t->zone_sort ||
                 (is_datatype_sort(sort) && decl_of(sort)->stores_dates);
  for (size_t i = 0; i < sort->count && !has_any && !is_uninterpreted_sort(sort); i++)
    has_any = stores_dates(t, sort->args[i]);
  return has_any;
}

Sort sort_instantiate(Terms *t, Sort pattern, const Sort *args) {
  if (pattern->op == OP_SORT_PARAMETER)
    return args[sort_parameter_index(pattern)];
  if (!pattern->count)
    return pattern;
  const size_t base = t->operands.count;
  for (size_t i = 0; i < pattern->count; i++)
    push_operand(t, sort_instantiate(t, pattern->args[i], args));
  t->operands.count = base;
  return make_sort(t, pattern->op, pattern->data, t->operands.at + base, pattern->count);
}

bool sort_match(Sort pattern, Sort sort, Sort *args) {
  if (pattern->op == OP_SORT_PARAMETER) {
    Sort *slot = &args[sort_parameter_index(pattern)];
    *slot = *slot ? *slot : sort;
    return *slot == sort;
  }
  if (pattern->op != sort->op || pattern->data != sort->data || pattern->count != sort->count)
    return false;
  for (size_t i = 0; i < pattern->count; i++)
    if (!sort_match(pattern->args[i], sort->args[i], args))
      return false;
  return true;
}

void sort_write(Text *out, Sort sort) {
  text_add(out, sort->count ? "(" : "");
  if (sort->op == OP_SORT_PARAMETER)
    text_format(out, "T%zu", sort_parameter_index(sort));
  else if (sort->op == OP_SORT)
    text_add(out, text_of(sort->data));
  else
    text_symbol(out, text_of(decl_of(sort)->name));
  for (size_t i = 0; i < sort->count; i++) {
    text_char(out, ' ');
    sort_write(out, sort->args[i]);
  }
  text_add(out, sort->count ? ")" : "");
}

const char *sort_name(Terms *t, Sort sort) {
  Text name = {.pool = &t->env->scratch};
  sort_write(&name, sort);
  return text_string(&name);
}

Term datatype_select(Terms *t, const Decl *selector, Term value) {
  Sort sort = sort_instantiate(t, selector->result, value->sort->args);
  return term_apply(t, OP_APPLY, sort, selector, ARGS(value));
}

Term datatype_test(Terms *t, const Decl *constructor, Term value) {
  return decl_apply(t, constructor->tester, ARGS(value));
}

bool is_polymorphic(Sort sort) {
  bool has_any = sort->op == OP_SORT_PARAMETER ||
                 (sort->op == OP_SORT_DECLARED && decl_of(sort)->is_sort_parameter);
  for (size_t i = 0; i < sort->count && !has_any; i++)
    has_any = is_polymorphic(sort->args[i]);
  return has_any;
}
