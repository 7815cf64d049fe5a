/* The state of one problem, which the files of this folder share. */
#pragma once

#include "backend/z3_terms.h"
#include "engine/output.h"
#include "engine/settings.h"
#include "front/front.h"
#include "lower/lower.h"
#include "syntax/source.h"
#include "term/eval.h"
#include "version.h"

typedef enum {
  ITEM_DECLARATION,
  ITEM_ASSERTION,
  ITEM_MINIMIZE,
  ITEM_MAXIMIZE,
  ITEM_SOFT,
  ITEM_PUSH,
} ItemKind;

/* An entry of the assertion stack. */
typedef struct {
  ItemKind kind;
  const Decl *decl; /* declared, or the name of an assertion */
  Term formula;     /* what must hold: for an objective, that it is defined */
  Term objective;
  Term attributes, group; /* of a soft assertion, as text */
  const char *text;       /* of the term, as the user wrote it */
  Position at;
  int64_t
      last_value[3]; /* of a constant, roughly: a day number, an integer, a truth, or a period */
} Item;

typedef struct {
  uint64_t count; /* how many pushes this one record stands for */
  size_t items, names;
  TermsMark terms;
} Level;

/* Which assertions a session leaves out, for the caller to assume one by one. */
typedef enum { TRACK_NONE, TRACK_NAMED, TRACK_ALL } Tracking;

/* A lowering and a solver that follow the assertion stack. */
typedef struct {
  Pool pool;
  Lowering lowering;
  Backend *backend; /* NULL in a dump */
  size_t synced;    /* items */
  Tracking tracking;
  bool temporary; /* closed before the stack changes */
} Session;

typedef enum { STAGE_SKETCH, STAGE_WINDOW, STAGE_EXACT, STAGES } Stage;

/* The sessions that together decide a problem; each is opened when first needed. */
typedef struct {
  Session *stages[STAGES];
  Range bounds;
  Tracking tracking;
  bool temporary;
  Session *decider; /* of the latest answer */
  Term literals;    /* that it was asked to assume */
} Search;

/* How the problem reaches a solver. */
typedef struct {
  bool by_text;
  bool verbatim;          /* it has no dates */
  bool native_objectives; /* the solver optimises, since some objective is no Date or Int */
} Route;

/* Of the latest check, until the stack changes. */
typedef struct {
  bool exists;
  bool has_model;
  bool stale; /* the solver has been asked something else since the model was read */
  Answer answer;
  double deadline;
  char reason[128];
  TermVec assumed, assumed_texts;
  TermVec optima; /* for each objective; NULL where there is none */
} Result;

/* What the script has set. */
typedef struct {
  const Encoding *encoding;
  Range bounds;
  double timeout;
  bool has_bounds;
  bool print_success, global_declarations, has_logic, is_horn;
  unsigned produces; /* a bit for each :produce-... option */
  uint64_t seed, verbosity;
} ScriptOptions;

typedef struct {
  double parse, lower, solve; /* seconds */
  size_t commands, assertions, checks, solver_calls, helpers, plain_assertions;
} Stats;

typedef struct {
  Session *session;
  Plains commands;
  size_t check;  /* where the latest check is in the commands, plus 1; else 0 */
  Map names;     /* all that the script has declared, popped or not */
  unsigned asks; /* the :produce-... bits that the script's questions need */
  Text options;  /* that must come before the logic */
  Text logic, verbatim, lowered;
  Text finished; /* earlier problems */
} Dump;

typedef struct {
  Env env;
  Terms terms;
  Front front;
  Evaluator model, trial;
  Alarm alarm;
  Z3Host z3;
  Output output;
  Settings settings;
  TermsMark empty;

  /* One problem. */
  ScriptOptions options;
  Text solver_options;
  VEC(Item) items;
  VEC(Level) levels;
  uint64_t depth;
  TermsMark floor; /* terms that no pop may free */
  Flags needs;
  bool wants_native_objectives;
  Route route;
  Search search, side_search;
  Session *side_session;
  bool in_solver; /* a failure now may leave the sessions out of step */
  Result result;
  Dump dump;
  Stats stats;

  /* One input. */
  const char *source_name;
  const struct Problems *problems; /* when it is JSON */
  const Source *source;
  Language language;
  double time_is_up; /* 0 for never */
  Text error;        /* the first */
  bool failed, exited, broken;
} Engine;

/* engine_destroy is due even when engine_init fails. Both need env_init first. */
void engine_init(Engine *e);
void engine_destroy(Engine *e);

/* Forgets the problem, and keeps the settings. */
void engine_reset(Engine *e);

/* The caller's choice, else the script's, else the default. */
const Encoding *engine_encoding(const Engine *e);
Range engine_bounds(const Engine *e);
double engine_timeout(const Engine *e);

/* Scratch text for a response. */
static inline Text engine_text(Engine *e) { return (Text){.pool = &e->env.scratch}; }
