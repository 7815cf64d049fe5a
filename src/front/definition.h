/* What definitions, recursive or not, share. */
#pragma once

#include "front/scope.h"

/* Completes a declared or recursive function, and puts it in scope. */
const Decl *add_function(Front *front, Decl *function, const Sexp *name);

/* Reads `name ((x S) ...) sort`, and leaves the parameters bound. */
Decl *read_heading(Front *front, DeclKind kind, const Sexp *name, Term binder);

/* Returns HAS_DATES when the body has dates, even behind a call. Unbinds the parameters. */
Flags read_body(Front *front, Decl *function, const Sexp *body);

/* Reads the body of a macro whose heading has been read, and puts the macro in scope. */
const Decl *add_macro(Front *front, Decl *macro, const Sexp *name, const Sexp *body);
