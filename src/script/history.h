/* The commands that make up a solver's state, for another to start from.
 *
 * Entries move and vanish, so nothing may keep an index into them while commands are noted. What
 * depends on the commands in force is kept in their entries, and goes with them. */
#pragma once

#include "base/text.h"

typedef enum {
  PAST_STATE,  /* a declaration or an assertion */
  PAST_OPTION, /* outlasts a pop */
  PAST_PUSH,   /* of one level */
} PastKind;

/* A set of the names Date and Period. One more member stands for every sort and symbol of times. */
typedef enum { NO_NAMES = 0, NAME_DATE = 1, NAME_PERIOD = 2, NAME_OF_TIMES = 4 } SortNames;

typedef struct {
  PastKind kind;
  char *text;
  Position at;
  SortNames
      own_names; /* to which this command or an earlier entry gives the script's own meaning */
} PastCommand;

typedef struct {
  Pool *pool;
  VEC(PastCommand) commands;
  bool keeps_all; /* since a pop need not undo what came after its push */
} History;

/* Notes a command that succeeded, given its first two words. The text is copied. */
void history_note(History *h, const char *name, const char *argument, PastCommand command);

/* Those of the commands in force. */
SortNames history_own_names(const History *h);

/* Whether a command with these first words ends the verdict of the check before it. */
bool ends_verdict(const char *name, const char *argument);
