/* The commands that make up a solver's state, for another to start from. */
#pragma once

#include "base/text.h"

typedef enum {
  PAST_STATE,  /* a declaration or an assertion */
  PAST_OPTION, /* outlasts a pop */
  PAST_PUSH,   /* of one level */
  PAST_CHECK,  /* kept only while it is the newest */
} PastKind;

typedef struct {
  PastKind kind;
  char *text;
  Position at;
} PastCommand;

typedef struct {
  Pool *pool;
  VEC(PastCommand) commands;
  bool keeps_all; /* since a pop need not undo what came after its push */
} History;

/* Notes a command that succeeded, given its first two words. */
void history_note(History *h, const char *name, const char *argument, Text *text, Position at);
