#include "app/solve_tool.h"

#include "app/json_text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char DEFAULT_SECONDS[] = "10";
enum { MOST_SECONDS = 600 };

static const char DESCRIPTION[] =
    "Solves constraints over calendar dates, times and time zones exactly. Use it to compute a "
    "date or a time, to find dates that meet some rules, or to prove a claim by showing that its "
    "negation is unsat.\n\n"
    "Give `declarations` and `constraints`, for example\n"
    "  declarations: [\"start: date\", \"due: date\"]\n"
    "  constraints: [\"start == Date(2024, 1, 31)\", \"due == start + Period(0, 1, 0)\"]\n"
    "which answers {\"status\": \"sat\", \"model\": {\"start\": \"2024-01-31\", \"due\": "
    "\"2024-02-29\"}}.\n\n"
    "Sorts: date, int, real, bool, period. Date(year, month, day); Period(years, months, days). "
    "date + period moves by months, lowers the day to the month's last if needed, then moves by "
    "days. date - period; date - date is a number of days; 3 * period. Comparisons: == != < <= > "
    ">= and x.month in (3, 6). Logic: && || ! -> True False ite(c, a, b). Fields: x.year x.month "
    "x.day x.weekday (Monday 1 .. Sunday 7) x.day_of_year x.quarter x.iso_week x.days_in_month "
    "x.in_leap_year. Functions: month_start(x) month_end(x) min(a, b) max(a, b) "
    "add_workdays(x, n) diff_workdays(a, b) diff_months(a, b) diff_years(a, b) valid(y, m, d) "
    "add_up(x, p) add_over(x, p) rounds(x, p). The constraint minimize(x) or maximize(x) asks for "
    "the earliest or latest. Dates lie in 1900-03-01..2100-02-28 unless `bounds` says "
    "otherwise.\n\n"
    "Numbers are exact: + - * / with decimals such as 365.25, where 7 / 2 is 3.5; div(a, b) and "
    "a % b of ints; floor(r) ceil(r) abs(n) min(a, b) max(a, b). Over a range of dates or ints, "
    "with both ends included: count(d in a..b: d.weekday <= 5), sum(d in a..b: term), "
    "forall(d in a..b: test), exists(k in 0..11: test). They may nest. Among the declarations, "
    "EPOCH = Date(2000, 1, 1) names a constant, and f(d, n: int) = term defines a function; "
    "equality is always ==.\n\n"
    "For business days, define a calendar among the declarations, such as\n"
    "  open(d) = d.weekday <= 5 && !(d.month == 12 && d.day == 25)\n"
    "and use next(x, open), previous(x, open), add(x, n, open) and diff(a, b, open).\n\n"
    "Times, to the nanosecond, have four more sorts. An instant is a point in time: "
    "Instant(\"2024-03-10T07:00:00Z\"). A datetime is what a wall clock shows: "
    "DateTime(\"2024-03-10T02:30\") or DateTime(d, 2, 30, 0). A duration is an exact length: "
    "Duration(\"PT1H30M\"), hours(n), minutes(n), seconds(n). A zone is one of the tz database: "
    "Zone(\"America/New_York\"); a zone variable ranges over all of them. Times compare, move by "
    "+ or - a duration, and subtract to a duration; a datetime also moves by a period. For an "
    "instant t: t.local(z) t.offset(z) t.add(period, z) t.to_seconds. For a datetime w: w.date "
    "w.hour w.minute w.second w.floor(minutes(15)) w.instant(z) w.earlier(z) w.later(z), and "
    "w.occurrences(z), which is 0 if clocks skip w and 2 if they repeat it. For a date: "
    "d.start(z). For a duration: u.to_hours u.to_minutes u.to_seconds.\n\n"
    "Or give `problem`: the same as one text, a statement a line; or an SMT-LIB 2 script with the "
    "sorts Date, Period, Instant, DateTime, Duration and Zone, for all years, for example\n"
    "  (declare-const x Date) (assert (= (date.add x (period.mk 0 1 0)) (date.mk 2024 2 29))) "
    "(check-sat)\n"
    "There the fields and functions above are date.year, date.weekday, date.diff, date.<, "
    "instant.local, datetime.hour, duration.hours and so on, and the literals of times are "
    "instant.iso, datetime.iso, duration.iso and zone.named.\n\n"
    "The result has `status` (sat, unsat, unknown or error); after sat a `model`, with free dates "
    "near today; after unsat the `conflict`, a list of the constraints that cannot hold together, "
    "and `warnings` if that rests on a date that does not exist or on the default bounds. An "
    "integer past 2^53 comes as a string of its digits. Times come as ISO 8601 text, instants in "
    "UTC, and zones by name; `tzdata` is the release of the tz database that was used.";

typedef struct {
  const char *name, *type, *description;
  const char *option; /* that it sets, if any */
} Parameter;

static const Parameter PARAMETERS[] = {
    {"declarations", "array", "Variables, each as \"name: sort\".", NULL},
    {"constraints", "array", "Constraints that must all hold.", NULL},
    {"problem", "string", "A whole problem as text, in place of the two lists.", NULL},
    {"language", "string", "Of `problem`: smt2, datesat or json. Found by itself if left out.",
     "lang"},
    {"bounds", "string", "none, paper, or FIRST..LAST such as 2000-01-01..2030-12-31.", "bounds"},
    {"undefined", "string",
     "excluded (default): a constraint is false where one of its dates does not exist. arbitrary: "
     "such a date is some unknown date; use it to prove a claim.",
     "undefined"},
    {"near", "string", "Prefer models close to this date, YYYY-MM-DD. Default: today.", "near"},
    {"all", "string",
     "A date, int, instant, datetime, duration or zone variable. The result then has `all` the "
     "values that it can take, as ranges or as names of zones, and their `count`; for a time, that "
     "counts the ranges. At most 500 ranges are given; `incomplete` says when there may be more.",
     "all"},
    {"encoding", "string", "Changes speed only. Default: march.", "encoding"},
    {"timeout", "number", "Seconds for the whole call, at most 600. Default: 10.", "time-limit"},
};

enum { PARAMETER_COUNT = sizeof PARAMETERS / sizeof PARAMETERS[0] };

json_t *describe_solve_tool(void) {
  json_t *properties = json_object();
  for (const Parameter *p = PARAMETERS; p < PARAMETERS + PARAMETER_COUNT; p++) {
    json_t *items = strcmp(p->type, "array") ? NULL : json_pack("{s:s}", "type", "string");
    json_object_set_new(properties, p->name,
                        json_pack("{s:s, s:s, s:o*}", "type", p->type, "description",
                                  p->description, "items", items));
  }
  return json_pack("{s:s, s:s, s:{s:s, s:o, s:b}, s:{s:b, s:b}}", "name", "solve", "description",
                   DESCRIPTION, "inputSchema", "type", "object", "properties", properties,
                   "additionalProperties", false, "annotations", "readOnlyHint", true,
                   "openWorldHint", false);
}

/* A message may quote a name that was cut in the middle of a character. */
static json_t *text_block(const char *text) {
  json_t *string = json_string(text);
  char *ascii = string ? NULL : strdup(text);
  for (char *c = ascii; c && *c; c++)
    *c = (char)(*c & 0x80 ? '?' : *c);
  json_t *block =
      json_pack("{s:s, s:o}", "type", "text", "text", ascii ? json_string(ascii) : string);
  free(ascii);
  return block;
}

static json_t *tool_error(const char *format, const char *detail) {
  char message[1024];
  (void)snprintf(message, sizeof message, format, detail);
  json_t *block = text_block(message);
  json_t *answer =
      json_pack("{s:s, s:O}", "status", "error", "message", json_object_get(block, "text"));
  json_decref(block);
  char *text = json_dumps(answer, 0);
  json_t *result =
      text ? json_pack("{s:[o], s:b}", "content", text_block(text), "isError", true) : NULL;
  free(text);
  json_decref(answer);
  return result;
}

static bool has_type(const json_t *value, const char *type) {
  return !strcmp(type, "array")    ? json_is_array(value)
         : !strcmp(type, "number") ? json_is_number(value)
                                   : json_is_string(value);
}

/* Returns the tool error, or NULL. */
static json_t *apply_argument(datesat *context, const char *name, const json_t *value) {
  const Parameter *p = PARAMETERS;
  while (p < PARAMETERS + PARAMETER_COUNT && strcmp(p->name, name) != 0)
    p++;
  if (p == PARAMETERS + PARAMETER_COUNT)
    return tool_error("unknown argument '%s'; give problem, or declarations and constraints", name);
  if (!has_type(value, p->type))
    return tool_error("the argument '%s' has the wrong type", name);
  char seconds[32];
  if (json_is_number(value) &&
      (json_number_value(value) < 0.001 || json_number_value(value) > MOST_SECONDS))
    return tool_error("%s is a number of seconds above 0 and at most 600", name);
  (void)snprintf(seconds, sizeof seconds, "%.3f", json_number_value(value));
  if (p->option &&
      datesat_set_option(context, p->option,
                         json_is_number(value) ? seconds : json_string_value(value)) != DATESAT_OK)
    return tool_error("%s", datesat_error(context));
  return NULL;
}

/* One answer is also given as an object. */
static json_t *tool_result(datesat *context, bool failed) {
  char *output = *datesat_output(context) ? with_safe_integers(datesat_output(context))
                                          : strdup(datesat_error(context));
  json_t *content = output ? json_pack("[o]", text_block(output)) : NULL;
  if (*datesat_diagnostics(context))
    json_array_append_new(content, text_block(datesat_diagnostics(context)));
  json_t *result = json_pack("{s:o, s:o*, s:b}", "content", content, "structuredContent",
                             output ? json_loads(output, 0, NULL) : NULL, "isError", failed);
  free(output);
  return result;
}

static json_t *solve(datesat *context, const json_t *arguments) {
  const json_t *problem = json_object_get(arguments, "problem");
  const bool has_lists =
      json_object_get(arguments, "constraints") || json_object_get(arguments, "declarations");
  if (!problem == !has_lists)
    return tool_error("%s", "give either problem, or declarations and constraints");
  char *lists = has_lists ? json_dumps(arguments, 0) : NULL;
  if (has_lists && (!lists || datesat_set_option(context, "lang", "json") != DATESAT_OK)) {
    free(lists);
    return NULL;
  }
  datesat_status status =
      datesat_run_text(context, "problem", lists ? lists : json_string_value(problem),
                       lists ? strlen(lists) : json_string_length(problem));
  free(lists);
  if (status == DATESAT_OK && !*datesat_output(context) && problem &&
      strchr(json_string_value(problem), '('))
    status = datesat_feed(context, "(check-sat)");
  if (status == DATESAT_OK && !*datesat_output(context))
    return tool_error("%s", "the problem has nothing to check");
  return tool_result(context, status != DATESAT_OK);
}

json_t *call_solve_tool(const Arguments *defaults, const json_t *arguments, Watch watch) {
  static const Setting own[] = {{"json", "true"},
                                {"explain", "true"},
                                {"near", "today"},
                                {"time-limit", DEFAULT_SECONDS},
                                {"all-limit", "500"}};
  datesat *context = datesat_new();
  if (!context)
    return NULL;
  for (size_t i = 0; i < sizeof own / sizeof own[0]; i++)
    datesat_set_option(context, own[i].name, own[i].value);
  apply_settings(context, defaults);
  datesat_set_option(context, "z3-habits", "false"); /* some of Z3's parameters name files */
  json_t *result = NULL;
  for (void *at = json_object_iter((json_t *)arguments); at && !result;
       at = json_object_iter_next((json_t *)arguments, at))
    result = apply_argument(context, json_object_iter_key(at), json_object_iter_value(at));
  watch.note(watch.watcher, context);
  result = result ? result : solve(context, arguments);
  watch.note(watch.watcher, NULL);
  datesat_free(context);
  return result;
}
