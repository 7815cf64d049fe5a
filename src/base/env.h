/* What every part of a context shares: its memory and its way of failing.
 *
 * A failure unwinds to the nearest env_try. Memory belongs to pools, so unwinding leaks nothing. */
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* A checked build also tests the rules that cost too much to test always. */
#ifdef DATESAT_CHECKED
enum { IS_CHECKED = true };
#else
enum { IS_CHECKED = false };
#endif

/* Where the program gives up on work in its own process by the clock, a checked build waits this
 * many times longer. A user's limit, and the wait for another solver, stay as they are. */
enum { SLOWDOWN = IS_CHECKED ? 5 : 1 };

/* Counted from 1, columns in characters. Line 0 means that the place is not known. */
typedef struct {
  uint32_t line, column;
} Position;

#define NOWHERE ((Position){0, 0})

typedef enum {
  FAILURE_INPUT,    /* the text is wrong, unsupported or past a limit */
  FAILURE_QUERY,    /* a question has no answer; the problem is intact */
  FAILURE_REJECTED, /* the solver refused a command */
  FAILURE_SOLVER,   /* the solver is missing, died or cannot be believed */
  FAILURE_UNSOUND,  /* a self-check failed; see try_self_checked in flat/table.h */
  FAILURE_LATE,     /* the alarm came in the middle of the work */
  FAILURE_FATAL,    /* memory, input or output is gone; nothing can go on */
} FailureKind;

typedef struct {
  FailureKind kind;
  Position at;
  char message[768];
} Failure;

typedef struct Block {
  struct Block *previous, *next;
} Block;

typedef struct {
  struct Env *env;
  Block blocks;
} Pool;

typedef struct Env {
  Pool kept;    /* lives as long as the problem */
  Pool scratch; /* emptied after each command */
  struct Handler *handler;
  Failure failure;
} Env;

void env_init(Env *env);

/* Runs the action; false when it failed, with the cause in env->failure. */
bool env_try(Env *env, void (*action)(void *), void *argument);

_Noreturn void fail(Env *env, Position at, const char *format, ...) PRINTF_LIKE(3);
_Noreturn void fail_as(Env *env, FailureKind kind, const char *format, ...) PRINTF_LIKE(3);
_Noreturn void fail_out_of_memory(Env *env);

/* A self-check. The text says what is wrong if it does not hold. */
static inline void verify(Env *env, bool holds, const char *fault) {
  if (!holds)
    fail_as(env, FAILURE_UNSOUND, "%s", fault);
}

/* Passes env->failure on to the next handler. */
_Noreturn void fail_again(Env *env);

void failure_set(Failure *failure, FailureKind kind, Position at, const char *format, ...)
    PRINTF_LIKE(4);

void pool_init(Pool *pool, Env *env);

/* Zeroed memory. */
void *pool_alloc(Pool *pool, size_t size);

/* Like realloc; the try form returns NULL where the other fails. */
void *pool_resize(Pool *pool, void *memory, size_t size);
void *pool_try_resize(Pool *pool, void *memory, size_t size);

void pool_free(void *memory);
void pool_empty(Pool *pool);

/* Seconds on a clock that never steps back. */
double seconds_now(void);

/* Those that all the threads of this process have worked for. */
double processor_seconds(void);
