/* Sorts. Their size is limited, so the functions here may recurse. */
#pragma once

#include "base/text.h"
#include "term/decl.h"

enum { LARGEST_SORT = 1000 };

void sorts_init(Terms *t);
Flags builtin_sort_flags(const char *name);

Sort sort_builtin(Terms *t, const char *name, const Sort *args, size_t count);
Sort sort_declared(Terms *t, const Decl *decl, const Sort *args, size_t count);
Sort sort_parameter(Terms *t, size_t index);

static inline size_t sort_parameter_index(Sort parameter) { return (size_t)parameter->range.lo; }

bool is_array_sort(Sort sort);
bool is_datatype_sort(Sort sort);

/* Made by declare-sort. Its arguments tell it from its other instances, and that is all they do. */
bool is_uninterpreted_sort(Sort sort);

/* Whether a Date, Instant, DateTime or Zone can be read out of a value of the sort. */
bool stores_dates(const Terms *t, Sort sort);

/* Replaces the sort parameters. */
Sort sort_instantiate(Terms *t, Sort pattern, const Sort *args);

/* Whether the pattern can become the sort; fills in the parameters that were NULL. */
bool sort_match(Sort pattern, Sort sort, Sort *args);

/* As the user writes it. */
void sort_write(Text *out, Sort sort);

/* The same, in scratch memory, for a message. */
const char *sort_name(Terms *t, Sort sort);

/* A field of a value of the datatype, and whether that constructor made it. */
Term datatype_select(Terms *t, const Decl *selector, Term value);
Term datatype_test(Terms *t, const Decl *constructor, Term value);

/* Whether it has a parameter of a datatype, or one that declare-sort-parameter made. */
bool is_polymorphic(Sort sort);
