/* Reads DateSAT problems from JSON: one object, an array of them, or one a line. */
#pragma once

#include "syntax/infix.h"

typedef struct Problems {
  Source *source;
  struct json_t *document; /* the latest value at the top level */
  const struct json_t *problem;
  Text numbers; /* of the document, as they were written, each with a NUL */
  size_t next_in_array;
  size_t number; /* of the problem, from 1 */
  uint32_t line; /* where the source stands */
  size_t declarations;
  bool has_begun;
  bool lost; /* in the middle of broken JSON */
} Problems;

void problems_init(Problems *problems, Source *source);
void problems_destroy(Problems *problems);

/* Moves to the next problem; false at the end. After broken JSON it fails, and the next call goes
 * on at the next line that starts an object. */
bool problems_next(Problems *problems);

/* The problem's id as JSON text, in scratch memory; NULL when it has none. */
const char *problem_id(const Problems *problems);

/* Each string of the problem counts as one line, the declarations first. */
void problem_read(Problems *problems, Infix *infix);

/* Appends such a position in the user's terms: problem "p1", constraint 2, column 7. */
void problem_describe_place(const Problems *problems, Position at, Text *out);
