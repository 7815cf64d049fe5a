/* What the caller or the script can choose about a problem and its solving. */
#pragma once

#include "base/text.h"
#include "lower/encoding/encoding.h"
#include "term/theory.h"

/* The ways of deciding, in the order of their turns; see search/way.h. */
typedef enum {
  WAY_EXTENSION,
  WAY_PREVIOUS,
  WAY_QUANTIFIERS,
  WAY_UNFOLDING,
  WAY_PURIFICATION,
  WAY_PROPAGATION,
  WAY_SWEEP,
  WAY_INSTANCES,
  WAY_RANKS,
  WAY_GUESS,
  WAY_SKETCH,
  WAY_LONG_SWEEP,
  WAY_WINDOW,
  WAY_TABLES,
  WAY_EXACT,
  WAY_COUNT
} WayId;

const char *way_name(WayId way);

typedef struct {
  const Encoding *encoding; /* NULL until chosen, as the next five are unless `has` says so */
  Range bounds;             /* in day numbers */
  double timeout;           /* in seconds; 0 for none */
  double time_limit;        /* the same, for all the checks of one input */
  int64_t near;             /* a day number */
  UndefinedRule undefined;
  bool has_bounds, has_timeout, has_near, has_undefined;
  unsigned ways;      /* a bit for each that may take turns; 0 for all */
  const char *solver; /* NULL for Z3 in process */
  const char *listed; /* the constant whose values follow sat; or NULL */
  size_t most_ranges; /* in that list; 0 for the usual limit */
  size_t threads;     /* for a long sweep; 0 for one */
  Text z3_parameters; /* as set-option commands */
} Settings;

static inline bool allows_way(const Settings *settings, WayId way) {
  return !settings->ways || (settings->ways & 1U << way);
}

/* Whether only the lowering and the solver decide. */
static inline bool is_exact_search(const Settings *settings) {
  return settings->ways == 1U << WAY_EXACT;
}

enum { USUAL_MOST_RANGES = 1000000 };

/* 1900-03-01..2100-02-28. */
#define PAPER_BOUNDS ((Range){-25508, 47540})

/* Fails, changing nothing, on an unknown name or a bad value. */
void settings_set(Settings *settings, Terms *t, const char *name, const char *value);

const Encoding *read_encoding(Env *env, const char *name);
UndefinedRule read_undefined(Env *env, const char *name);
Range read_bounds(Terms *t, const char *text);

/* Appends the command that sets a parameter of Z3. False, and nothing is appended, for any other
 * name. Some of them write files. */
bool write_z3_parameter(Text *out, const char *name, const char *value);
