/* What stands for Date and Period inside another sort, once they are lowered.
 *
 * In an array or a datatype a Date or a time is an Int, and a Period is a record of three. Two
 * instances of a datatype may thus become one, which is harmless since their values correspond.
 * That is not so for a declared sort: (Box Date) and (Box Int) may differ in size. So its arguments
 * are *tags*, in which Date is a sort of its own. A datatype that passes a parameter to a declared
 * sort needs it in both forms, and so takes all its arguments a second time, as tags.
 *
 * Lowered terms keep the script's sorts for arrays, datatypes and declared sorts; the printer
 * writes them so, and declares the names below before their first use. A script's names never start
 * with their prefix in plain SMT-LIB. */
#pragma once

#include "term/sort.h"

#define PLAIN_PREFIX "datesat!"
#define TAGGED_SORTS                                                                               \
  "DNWUZ" /* as letters of a signature; a tag has the sort's name after the prefix */
#define PERIOD_RECORD PLAIN_PREFIX "Period"

/* The record's constructor and selectors have the theory's names after the prefix. */
Sort period_record_sort(Terms *t);
bool is_period_record(Sort sort);
Term period_record(Terms *t, const Term parts[3]);
Term period_record_part(Terms *t, Term record, size_t part);

extern const char PERIOD_RECORD_DECLARATION[];
