/* What a script declares or defines. Declarations live in the arena of the terms. */
#pragma once

#include "term/term.h"

typedef enum {
  DECL_SORT,
  DECL_SORT_ALIAS,
  DECL_DATATYPE,
  DECL_FUNCTION, /* constants too */
  DECL_RECURSIVE,
  DECL_MACRO,
  DECL_CONSTRUCTOR,
  DECL_SELECTOR,
  DECL_TESTER,
} DeclKind;

typedef struct Decl {
  DeclKind kind;
  uint32_t serial;
  Term name;             /* NULL for a function that the lowering adds */
  Flags flags;           /* what each use adds to its term */
  bool is_label;         /* a macro made by :named */
  bool hides_parameters; /* a datatype that puts them where a Date cannot be */
  bool tags_parameters;  /* a datatype that passes them to a declared sort; see plain_sorts.h */
  bool stores_dates;     /* a datatype with such a field, whatever its parameters are */
  bool is_unspecified;   /* see unspecified_function */
  /* A recursive function in which a quantified variable decides whether a parameter is used. */
  bool guards_by_quantifier;
  bool is_sort_parameter;        /* a sort that declare-sort-parameter made */
  const struct Decl *overloaded; /* an older function with the same name */
  const char *origin, *role;     /* of one without a name: what a dump calls it after */
  size_t arity;
  Sort *parameters;
  Sort result;              /* or what an alias stands for */
  const struct Decl *next;  /* in its group, or among its datatype's constructors */
  const struct Decl *group; /* the first of the datatypes or recursive functions declared with it */

  const struct Decl *constructors; /* of a datatype */
  const struct Decl *constructor;  /* of a tester */
  const struct Decl *tester;       /* of a constructor */
  const struct Decl **selectors;   /* of a constructor */

  const struct Decl *parts[3]; /* the Int functions that stand for one that returns a Period */

  Term variables, body;             /* of a recursive function; a macro has a body too */
  const struct Decl *definedness;   /* of a recursive function: where a call is defined */
  const struct Decl *subject;       /* the function that a part or a definedness belongs to */
  const struct Template *expansion; /* of a macro with parameters */
} Decl;

static inline const Decl *decl_of(Term term) { return term->data; }

static inline bool is_declared_constant(Term term) {
  return is_constant(term) && decl_of(term)->kind == DECL_FUNCTION;
}

static inline bool is_recursive_call(Term term) {
  return term->op == OP_APPLY && decl_of(term)->kind == DECL_RECURSIVE;
}

/* The function that gives the term's value where its operator leaves that open. There is one for
 * each operator and sorts of arguments. */
const Decl *unspecified_function(Terms *t, Term term);

/* Those of all the bodies in a group of recursive functions. */
Flags group_flags(const Decl *group);

/* Has room for the parameter sorts of a function, or counts the parameters of a sort. */
Decl *decl_new(Terms *t, DeclKind kind, Term name, size_t arity);

/* Once its sorts are set, gives a function its flags and the functions that lower it. */
void decl_complete(Terms *t, Decl *function);

Term decl_apply(Terms *t, const Decl *function, const Term *args, size_t count);
