/* In place of z3: until a script mentions dates, its commands go to Z3 as they are. */
#pragma once

#include "backend/transport.h"
#include "script/history.h"
#include "script/script.h"

typedef struct {
  Script *script;
  Source *source;
  Cursor cursor;
  Transport *z3;
  bool is_running;
  History history;
  /* Where the script has made Date and Period names of its own, in the history, plus 1; else 0. */
  size_t declared_at[2];
  bool needs_model; /* the command that ended the relay may ask about the last check */
} Relay;

/* Whether nothing that the caller has asked for needs this program's own reading. */
bool can_relay(const Script *s);

void relay_init(Relay *r, Script *s, Source *source);
void relay_stop(Relay *r);

/* Passes one command on. False, with nothing taken from the source, if the rest is not for Z3. */
bool relay_command(Relay *r);
