/* One lowering and one solver, kept in step with the assertion stack. */
#pragma once

#include "engine/engine.h"

/* Stores the session in the slot before anything can fail, so that closing it is always possible.
 */
Session *session_open(Engine *e, Session **slot, const Encoding *encoding, Range bounds);

/* Gives it the solver that the engine's route calls for. */
void session_connect(Engine *e, Session *s);
void session_connect_by_text(Engine *e, Session *s);

void session_close(Session **slot);

/* Lowers the items that are new to it. */
void session_sync(Engine *e, Session *s);

/* Passes what has been lowered on to the solver, if there is one. */
void session_drain(Engine *e, Session *s);

/* Follows the pop of the level that started at that item. */
void session_pop(Engine *e, Session *s, size_t item);

Answer session_check(Engine *e, Session *s, Term literals, Budget budget);

/* The tuple of literals that stand for the formulas. */
Term session_assume(Engine *e, Session *s, const TermVec *formulas);
