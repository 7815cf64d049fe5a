/* The straight pieces of the functions that are not straight: division, tables and zones. */
#pragma once

#include "flat/flat.h"

/* For x among the arguments, f(x) = value + step * (x - start). If there is a period, adding it to
 * x adds the growth to that, as long as the sum is at least `repeats_from`. */
typedef struct {
  Interval arguments;
  Wide start, value;
  Wide period, growth, repeats_from; /* 0 for no period; -ENDLESS for no limit */
  int step;
} Piece;

/* Each gives the piece that holds the argument. */

/* For OP_DIV or OP_MOD, and a divisor other than 0. */
Piece piece_of_division(Op op, Wide divisor, Wide argument);

Piece piece_of_table(TableStore *store, const Table *table, Wide argument);
Piece piece_of_view(const Zone *zone, ZoneView view, Wide argument);
