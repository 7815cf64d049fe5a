/* libdatesat: reasoning about dates and times in SMT-LIB and in the DateSAT language.
 *
 * A context holds one problem. Contexts share nothing, so each thread may have its own. A string
 * that a function returns belongs to the context, and lasts until the next call on it.
 *
 * The library never prints or exits, but GMP aborts when memory runs out. On problems with other
 * theories, Z3 takes over SIGINT while it checks, and its parameters hold for the whole process
 * until the text that set them ends; an unsat core turns on its `unsat_core` for a moment. With a
 * timeout, or while it races the other ways of deciding, Z3 runs on a thread of its own, which is
 * left to end by itself if it does not stop. */
#ifndef DATESAT_H
#define DATESAT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct datesat datesat;

/* After DATESAT_ERROR, datesat_error gives the cause. */
typedef enum {
  DATESAT_ERROR = -1,
  DATESAT_OK = 0,
  DATESAT_SAT = 10,
  DATESAT_UNSAT = 20,
  DATESAT_UNKNOWN = 30
} datesat_status;

typedef struct {
  int64_t year; /* astronomical: year 0 exists */
  int month, day;
} datesat_date;

typedef struct {
  int64_t years, months, days;
} datesat_period;

/* As in a timespec, the seconds are rounded down and nanos is in 0..999999999. So half a second
 * below zero is {-1, 500000000}. */
typedef struct {
  int64_t seconds;
  int32_t nanos;
} datesat_duration;

typedef struct {
  int64_t seconds; /* since 1970-01-01T00:00Z, rounded down, and without leap seconds */
  int32_t nanos;
} datesat_instant;

typedef struct {
  datesat_date date;
  int hour, minute, second;
  int32_t nanos;
} datesat_datetime;

const char *datesat_version(void);
const char *datesat_z3_version(void); /* of the library in use, such as "4.8.12.0" */

/* Writes the release of the tz database, such as "2025b", or else "unknown". 32 bytes will do. */
void datesat_tzdata_version(char *version, size_t size);

/* NULL when memory is short. */
datesat *datesat_new(void);
void datesat_free(datesat *context);

/* The names and values are those of the program's long options: "encoding", "bounds", "undefined",
 * "solver", "search", "timeout", "time-limit", "near", "lang", "all", "all-limit", "threads" (1
 * unless it is set); and, "true" or "false", "dump", "bind", "plot", "json", "explain",
 * "keep-going", "stats", "carets", "z3-habits". "last-model" is z3's -model. "advice" adds the
 * program's notes after unknown to the diagnostics. A parameter of Z3 is "z3.NAME". Set "bounds"
 * and "dump" before feeding any text. */
datesat_status datesat_set_option(datesat *context, const char *name, const char *value);

/* Adds whole commands, or declarations and constraints, to the problem. The first error ends the
 * text; the command that failed has no effect. */
datesat_status datesat_feed(datesat *context, const char *text);

/* DATESAT_SAT, DATESAT_UNSAT, DATESAT_UNKNOWN or DATESAT_ERROR. An unsat that may prove nothing
 * leaves a warning in datesat_diagnostics. */
datesat_status datesat_check(datesat *context);

/* After sat, the value of a constant by its name, or of an SMT-LIB term. A value of another sort,
 * or too large for its type, is an error; datesat_get_text takes any, and is NULL after an error.
 */
datesat_status datesat_get_date(datesat *context, const char *term, datesat_date *value);
datesat_status datesat_get_period(datesat *context, const char *term, datesat_period *value);
datesat_status datesat_get_instant(datesat *context, const char *term, datesat_instant *value);
datesat_status datesat_get_datetime(datesat *context, const char *term, datesat_datetime *value);
datesat_status datesat_get_duration(datesat *context, const char *term, datesat_duration *value);
datesat_status datesat_get_zone(datesat *context, const char *term, const char **name);
datesat_status datesat_get_int(datesat *context, const char *term, int64_t *value);
datesat_status datesat_get_bool(datesat *context, const char *term, bool *value);
const char *datesat_get_text(datesat *context, const char *term);

/* The problem as plain SMT-LIB that ends in a check-sat; with "dump", every input so far, whole.
 * NULL after an error. */
const char *datesat_lower(datesat *context);

/* Ends a running check, which then answers unknown. Returns whether one was running. This alone may
 * be called from another thread, or from a signal handler. */
bool datesat_interrupt(datesat *context);

/* The first error, the responses and the warnings of the latest call. Never NULL. */
const char *datesat_error(datesat *context);
const char *datesat_output(datesat *context);
const char *datesat_diagnostics(datesat *context);

/* Returns how many bytes it read, 0 at the end, or a negative number after an error. */
typedef long (*datesat_reader)(void *state, char *buffer, size_t size);

/* The channel is "stdout", "stderr", or a file that the script names. Returns 0, or an errno. */
typedef int (*datesat_writer)(void *state, const char *channel, const char *bytes, size_t size);

/* Sends responses and warnings to the writer as they arise, and not to datesat_output. */
void datesat_set_writer(datesat *context, datesat_writer write, void *state);

/* Does what the program does with one file: forgets the problem in hand, reads the input, and
 * answers each check. The name is for messages, and its extension may tell the language. */
datesat_status datesat_run(datesat *context, const char *name, datesat_reader read, void *state);
datesat_status datesat_run_text(datesat *context, const char *name, const char *text, size_t size);

/* With the options "all" and "plot": the dates that the latest answered check listed, as an SVG
 * picture; "" if it listed none. */
const char *datesat_plot(datesat *context);

typedef struct {
  char best[32]; /* the best value so far of the objective in hand; or "" */
  double swept;  /* how much of the sweep in hand is done, from 0 to 1; negative if there is none */
} datesat_progress;

/* Safe from any thread, while a check runs. */
datesat_progress datesat_get_progress(datesat *context);

#ifdef __cplusplus
}
#endif

#endif
