#include "problem/settings.h"

#include "backend/transport.h"
#include "backend/z3_process.h"
#include "term/value.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

const Encoding *read_encoding(Env *env, const char *name) {
  if (encoding_named(name))
    return encoding_named(name);
  Text names = {.pool = &env->scratch};
  for (size_t i = 0; encoding_at(i); i++)
    text_format(&names, "%s%s", i ? ", " : "", encoding_at(i)->name);
  fail(env, NOWHERE, "unknown encoding '%.80s'; the encodings are %s", name, text_string(&names));
}

UndefinedRule read_undefined(Env *env, const char *name) {
  if (!is_listed(name, "excluded arbitrary"))
    fail(env, NOWHERE, "undefined terms are excluded or arbitrary, not '%.80s'", name);
  return strcmp(name, "excluded") ? UNDEFINED_ARBITRARY : UNDEFINED_EXCLUDED;
}

const char *way_name(WayId way) {
  static const char *const NAMES[WAY_COUNT] = {[WAY_EXTENSION] = "extension",
                                               [WAY_PREVIOUS] = "previous",
                                               [WAY_QUANTIFIERS] = "quantifiers",
                                               [WAY_UNFOLDING] = "unfolding",
                                               [WAY_PURIFICATION] = "purification",
                                               [WAY_PROPAGATION] = "propagation",
                                               [WAY_SWEEP] = "sweep",
                                               [WAY_INSTANCES] = "instances",
                                               [WAY_RANKS] = "ranks",
                                               [WAY_GUESS] = "guess",
                                               [WAY_SKETCH] = "sketch",
                                               [WAY_LONG_SWEEP] = "long-sweep",
                                               [WAY_WINDOW] = "window",
                                               [WAY_TABLES] = "tables",
                                               [WAY_EXACT] = "exact"};
  return NAMES[way];
}

static WayId read_way(Env *env, const char *name, size_t size) {
  Text names = scratch_text(env);
  for (WayId way = 0; way < WAY_COUNT; way++) {
    if (strlen(way_name(way)) == size && !strncmp(way_name(way), name, size))
      return way;
    text_format(&names, "%s%s", way ? "," : "", way_name(way));
  }
  fail(env, NOWHERE, "the search is auto, or one or more of %s; not '%.*s'", text_string(&names),
       size < 80 ? (int)size : 80, name);
}

static unsigned read_ways(Env *env, const char *list) {
  unsigned ways = 0;
  for (const char *name = list;; name++) {
    const size_t size = strcspn(name, ",");
    ways |= 1U << read_way(env, name, size);
    name += size;
    if (!*name)
      return ways;
  }
}

static int64_t read_day(Terms *t, const char *text, size_t size) {
  const Range reach = {-((int64_t)1 << 39), (int64_t)1 << 39};
  Term day = value_to_days(t, value_from_iso(t, text, size, NOWHERE));
  if (!range_contains(reach, day->range))
    fail(t->env, NOWHERE, "a date in an option is limited to a billion years from now");
  return small_value(day);
}

Range read_bounds(Terms *t, const char *text) {
  if (!strcmp(text, "none") || !strcmp(text, "paper"))
    return !strcmp(text, "none") ? EVERYTHING : PAPER_BOUNDS;
  const char *dots = strstr(text, "..");
  if (!dots)
    fail(t->env, NOWHERE, "bounds are none, paper or FIRST..LAST, not '%.80s'", text);
  const int64_t first = read_day(t, text, (size_t)(dots - text));
  const int64_t last = read_day(t, dots + 2, strlen(dots + 2));
  if (first > last)
    fail(t->env, NOWHERE, "the bounds %.80s end before they start", text);
  return (Range){first, last};
}

static int64_t read_near(Terms *t, const char *text) {
  enum { SECONDS_A_DAY = 86400 };
  if (strcmp(text, "today") != 0)
    return read_day(t, text, strlen(text));
  const time_t now = time(NULL);
  struct tm local;
  return floor_div(now + (localtime_r(&now, &local) ? local.tm_gmtoff : 0), SECONDS_A_DAY);
}

/* Not strtod, whose decimal point depends on the locale. */
static double read_seconds(Env *env, const char *text) {
  double seconds = 0;
  const char *c = text;
  for (; *c >= '0' && *c <= '9'; c++)
    seconds = 10 * seconds + (*c - '0');
  double place = 0.1;
  for (c += *c == '.'; *c >= '0' && *c <= '9'; c++) {
    seconds += place * (*c - '0');
    place /= 10;
  }
  if (*c || !strpbrk(text, "0123456789"))
    fail(env, NOWHERE, "a timeout is a number of seconds, not '%.80s'", text);
  return seconds;
}

static void keep_string(Env *env, const char **place, const char *text) {
  Text copy = {.pool = &env->kept};
  text_add(&copy, text);
  const char *kept = text_string(&copy);
  pool_free((void *)*place);
  *place = kept;
}

static bool is_count(const char *text) {
  return strlen(text) <= 9 && !text[strspn(text, "0123456789")] && strtoul(text, NULL, 10);
}

static size_t read_count(Env *env, const char *text) {
  if (!is_count(text))
    fail(env, NOWHERE, "a limit is a whole number from 1 to 999999999, not '%.80s'", text);
  return strtoul(text, NULL, 10);
}

static size_t read_threads(Env *env, const char *text) {
  if (!strcmp(text, "all"))
    return count_processors();
  if (!is_count(text))
    fail(env, NOWHERE, "the threads are all, or a whole number from 1 on; not '%.80s'", text);
  return strtoul(text, NULL, 10);
}

bool write_z3_parameter(Text *out, const char *name, const char *value) {
  const size_t start = out->count;
  text_add(out, "(set-option :");
  const bool is_known =
      z3_parameter_name(out, name, strlen(name)) && *value && !strpbrk(value, " \t\n()|\";");
  text_format(out, " %s)\n", value);
  out->count = is_known ? out->count : start;
  return is_known;
}

void settings_set(Settings *s, Terms *t, const char *name, const char *value) {
  const char *z3_name = starts_with(name, "z3.") ? name + strlen("z3.") : name;
  if (!strcmp(name, "encoding")) {
    s->encoding = read_encoding(t->env, value);
  } else if (!strcmp(name, "bounds")) {
    s->bounds = read_bounds(t, value);
    s->has_bounds = true;
  } else if (!strcmp(name, "undefined")) {
    s->undefined = read_undefined(t->env, value);
    s->has_undefined = true;
  } else if (!strcmp(name, "search")) {
    s->ways = strcmp(value, "auto") ? read_ways(t->env, value) : 0;
  } else if (!strcmp(name, "timeout")) {
    s->timeout = read_seconds(t->env, value);
    s->has_timeout = true;
  } else if (!strcmp(name, "time-limit")) {
    s->time_limit = read_seconds(t->env, value);
  } else if (!strcmp(name, "near")) {
    s->near = read_near(t, value);
    s->has_near = true;
  } else if (!strcmp(name, "solver")) {
    split_command_line(&t->env->scratch, value);
    keep_string(t->env, &s->solver, value);
  } else if (!strcmp(name, "all")) {
    keep_string(t->env, &s->listed, value);
  } else if (!strcmp(name, "all-limit")) {
    s->most_ranges = read_count(t->env, value);
  } else if (!strcmp(name, "threads")) {
    s->threads = read_threads(t->env, value);
  } else if (!write_z3_parameter(&s->z3_parameters, z3_name, value)) {
    fail(t->env, NOWHERE,
         name == z3_name ? "unknown option '%.80s'"
                         : "Z3 takes no such parameter or value: '%.80s'",
         z3_name);
  }
}
