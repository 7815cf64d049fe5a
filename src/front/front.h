/* From syntax trees to sort-checked terms and declarations. */
#pragma once

#include "syntax/sexp.h"
#include "term/business.h"
#include "term/sort.h"

/* The two name spaces. */
enum { NAME_FUNCTION, NAME_SORT };

typedef struct {
  Env *env;
  Terms *terms;
  Map builtins;      /* name to its row in the table of symbols */
  Map names;         /* name to Decl; truncating it undoes declarations */
  Map locals;        /* name to Term or Sort, inside one command */
  Range bounds;      /* in day numbers, for the warning on literals outside them */
  bool is_arbitrary; /* an undefined term is some date; so a literal that is none is no error */
  bool infix;        /* the trees come from the DateSAT language */
  bool strict;       /* no solver will judge unknown names */
  bool binds;        /* a declaration of a name of the theory means the built-in */
  bool saw_dates, saw_times, saw_zones, has_warned_of_hiding, has_sort_parameters;
  Position bound_time_sort; /* the first such declaration, until its use has been looked at */
  Term doubted; /* the latest name that was left to the solver but looks like a misspelling */
  Failure doubt;
  void (*warn)(void *listener, Position at, const char *message);
  void *listener;
  void (*learn)(void *learner, Business *business); /* works out a new calendar */
  void *learner;
} Front;

static inline void note_sorts(Front *front, Flags flags) {
  front->saw_dates |= (flags & HAS_DATES) != 0;
  front->saw_times |= (flags & HAS_TIMES) != 0;
  front->saw_zones |= (flags & HAS_ZONES) != 0;
}

void front_init(Front *front, Terms *terms);

/* A term of any sort. */
Term elaborate(Front *front, const Sexp *syntax);

/* A term of the given sort; `what` names it in the error. */
Term elaborate_as(Front *front, const Sexp *syntax, Sort sort, const char *what);

/* Each takes its whole command. The first three give NULL for a name that is bound. */
const Decl *declare_const(Front *front, const Sexp *command);
const Decl *declare_fun(Front *front, const Sexp *command);
const Decl *declare_sort(Front *front, const Sexp *command);
const Decl *declare_datatypes(Front *front, const Sexp *command); /* the first of the group */
const Decl *define_recursive(Front *front,
                             const Sexp *command); /* likewise; NULL if none recurses */
const Decl *define_macro(Front *front, const Sexp *command);
const Decl *define_sort(Front *front, const Sexp *command);

/* A variable of the DateSAT language, which may have any name. */
const Decl *declare_variable(Front *front, const Sexp *name, const char *sort, Position sort_at);

/* A definition of that language; see Statement. */
void define_function(Front *front, const Sexp *heading, const Sexp *body);

/* Whether that language has a function of the name, and whether it may take so many arguments. */
bool is_infix_builtin(const char *name);
bool infix_builtin_takes(const char *name, size_t count);

/* NULL when the script has not declared the name. */
const Decl *find_declared(const Front *front, const char *name, uint32_t space);
