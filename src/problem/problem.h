/* The assertion stack, and the options in force. */
#pragma once

#include "front/front.h"
#include "problem/settings.h"

typedef enum {
  ITEM_DECLARATION,
  ITEM_ASSERTION,
  ITEM_MINIMIZE,
  ITEM_MAXIMIZE,
  ITEM_SOFT,
  ITEM_PUSH,
} ItemKind;

/* An entry of the stack. */
typedef struct {
  ItemKind kind;
  const Decl *decl; /* declared, or the name of an assertion */
  Term formula;     /* what must hold: for an objective, that it is defined */
  Term objective;
  Term attributes, group; /* of a soft assertion, as text */
  Term definition;        /* commands that stand for a declared function, in a solver's own words */
  const char *text;       /* of the term, as the user wrote it */
  Position at;
  uint32_t constraint; /* its number in a JSON problem, whose lines mean nothing; else 0 */
} Item;

typedef struct {
  uint64_t count; /* how many pushes this one record stands for */
  size_t items, names;
  TermsMark terms;
} Level;

typedef struct {
  Terms *terms;
  Front *front; /* has the names in scope */
  Pool *pool;
  Settings given;  /* by the caller, which wins */
  Settings chosen; /* by the script */
  uint64_t seed;
  bool is_horn, global_declarations;
  const char *first_check; /* for Z3, while there are no dates; see check_for_logic */
  bool has_default_bounds; /* the chosen ones are the language's, not the user's */

  /* Of a derived problem: what has been tried on its quantifiers, and is not to be tried again. */
  enum { QUANTIFIERS_AS_GIVEN, QUANTIFIERS_EXPANDED, QUANTIFIERS_LEFT } quantifiers;
  bool is_purified; /* likewise; see way/purification.c */

  VEC(Item) items;
  VEC(Level) levels;
  uint64_t depth;
  Flags needs;                  /* of every item since the last reset */
  bool has_had_objectives;      /* since then */
  bool wants_native_objectives; /* some objective is no Date or Int */
  TermsMark empty;
} Problem;

void problem_init(Problem *p, Front *front);

/* Forgets all but the caller's settings. */
void problem_reset(Problem *p);

/* What a solver must offer to take the item. A recursive function goes to it only once it is
 * called, unless it has symbols that only the solver can judge. */
Flags item_needs(const Item *item);

void problem_add(Problem *p, Item item);
void problem_push(Problem *p, uint64_t count);

/* Removes the newest record of `levels`, and frees its terms. */
void problem_pop(Problem *p);

/* Empties the stack, but for the declarations if they are to stay. */
void problem_clear(Problem *p, bool keep_declarations);

/* A problem with the same options and declarations, and no assertions yet. It lives in the pool,
 * and must go before the original changes. */
Problem *problem_derive(const Problem *p, Pool *pool);

/* Adds a plain assertion. */
void problem_require(Problem *p, Term formula, Position at);

/* Declares a constant that has no name. */
Term problem_new_constant(Problem *p, Sort sort);

/* The caller's choice, else the script's, else the default. */
const Encoding *problem_encoding(const Problem *p);
Range problem_bounds(const Problem *p);
UndefinedRule problem_undefined(const Problem *p);
double problem_timeout(const Problem *p);

static inline bool problem_has_dates(const Problem *p) { return p->front->saw_dates; }
/* The release of the tz database, if the problem has zones; else NULL. */
static inline const char *problem_tzdata(const Problem *p) {
  return p->front->saw_zones ? zones_version(&p->terms->zones) : NULL;
}

static inline bool is_objective(const Item *item) { return item->objective; }

static inline bool declares_function(const Item *item) {
  return item->kind == ITEM_DECLARATION && item->decl->kind == DECL_FUNCTION;
}

bool is_asserted(const Problem *p, Term formula);

/* The constant that the item declares, or NULL. */
Term declared_constant(Terms *t, const Item *item);
