/* From the kernel to flat terms.
 *
 * Whatever has no flat form, such as a declared function or a quantifier, is a value that is not
 * known, and the logic has three values. So a formula gives two: one that implies it, and one that
 * it implies. Without such parts they are the same. */
#pragma once

#include "flat/flat.h"

typedef struct {
  Term must, may;
} Truth;

/* A date is its day number, and a bit-vector its word. */
typedef struct {
  Term value, is_known;
} Quantity;

typedef struct {
  Atlas *atlas;
  Map memo;
  Map confined;       /* a variable, to one with a narrower range that stands for it */
  TermVec word_facts; /* that the variables for bit-vectors are in range */
} Flattener;

Truth flatten_formula(Flattener *f, Term kernel);
Quantity flatten_value(Flattener *f, Term kernel);

/* The variable for a constant of the kernel; NULL for any other term, or a sort that has none. */
Term flattened_variable(Terms *t, Term kernel);

/* Lets a constant stand for another term of the kernel, unless it has been met already or nothing
 * is known of that term. A Period is a constant too. */
bool flatten_as(Flattener *f, Term constant, Term definition);
