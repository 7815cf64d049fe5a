/* Writes plain commands, each after the helpers and definitions that it reaches. */
#pragma once

#include "lower/lowering.h"

void emit(Lowering *l, Plain command);

/* Writes nothing for a formula that is true or already asserted. */
void emit_assertion(Lowering *l, Term formula);

/* Declares a helper with its range, once. */
void emit_helper(Lowering *l, Term constant);

/* Writes what the term needs, and not the term. */
void emit_needs(Lowering *l, Term term);

/* A sort, a group of datatypes, or the plain functions that stand for a function. */
void emit_declaration(Lowering *l, const Decl *decl);

/* Defines a group of recursive functions now, and not when they are first called. */
void emit_recursive(Lowering *l, const Decl *group);

/* An assertion whose helpers the caller has seen to. */
void emit_bare_assertion(Lowering *l, Term formula);
