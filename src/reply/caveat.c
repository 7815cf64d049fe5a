#include "reply/caveat.h"

#include "term/business.h"
#include "term/value.h"

/* The term that is no date, in the input's language. */
static void write_undefined(const Reporter *r, Text *out, Term date) {
  const bool is_smtlib = r->language != LANGUAGE_INFIX && r->language != LANGUAGE_JSON;
  if (date->op == OP_OPEN_DATE) {
    text_format(out, "one beyond the open dates of '%.80s'", business_of(date)->name);
    return;
  }
  if (is_smtlib)
    value_write(out, date);
  for (size_t i = 0; i < date->count && !is_smtlib; i++) {
    const bool is_date = date->args[i]->sort == r->terms->date_sort;
    text_format(out, i ? ", " : "%s(", text_of(date->sort->data));
    text_add(out, is_date ? "Date(\"" : "");
    value_write_plain(out, date->args[i]);
    text_add(out, is_date ? "\")" : "");
  }
  text_add(out, is_smtlib ? "" : ")");
}

typedef struct {
  Position at;
  Text message;
} Warning;

enum { MOST_WARNINGS = 2 };

static size_t list_warnings(const Reporter *r, const Outcome *outcome, Warning *warnings) {
  const Caveats *caveats = &outcome->caveats;
  size_t count = 0;
  if (caveats->undefined) {
    warnings[count] = (Warning){caveats->undefined_at, scratch_text(r->terms->env)};
    Text *message = &warnings[count++].message;
    text_format(message, "unsat may prove nothing: this %s can be ",
                caveats->undefined->op == OP_DATETIME_MK ? "time" : "date");
    write_undefined(r, message, caveats->undefined);
    text_add(message, ", which does not exist, and such cases are left out; "
                      "--undefined=arbitrary keeps them, and finds a model");
  }
  if (caveats->rests_on_default_bounds) {
    warnings[count] = (Warning){NOWHERE, scratch_text(r->terms->env)};
    Text *message = &warnings[count++].message;
    const bool is_sat = outcome->answer == ANSWER_SAT;
    text_format(message, "%s holds only within the default bounds ", is_sat ? "sat" : "unsat");
    bounds_write(message, r->terms, outcome->bounds);
    text_add(message, is_sat ? ", where a date beyond them stands for any date; "
                               "--bounds=none finds no model"
                             : "; --bounds=none finds a model");
  }
  return count;
}

void report_caveats(Reporter *r, const Outcome *outcome) {
  Warning warnings[MOST_WARNINGS];
  for (size_t i = 0, count = list_warnings(r, outcome, warnings); i < count; i++)
    report_warning(r, warnings[i].at, text_string(&warnings[i].message));
}

void write_json_warnings(const Reporter *r, Text *out, const Outcome *outcome) {
  Warning warnings[MOST_WARNINGS];
  for (size_t i = 0, count = list_warnings(r, outcome, warnings); i < count; i++) {
    Text line = {.pool = out->pool};
    write_place(r, &line, warnings[i].at);
    text_add(&line, text_string(&warnings[i].message));
    text_add(out, i ? ", " : ", \"warnings\": [");
    text_json(out, text_string(&line));
    text_add(out, i + 1 < count ? "" : "]");
  }
}

const char *undefined_cause(const Reporter *r, const Caveats *caveats) {
  Text line = scratch_text(r->terms->env);
  write_place(r, &line, caveats->undefined_at);
  text_add(&line, "undefined as ");
  write_undefined(r, &line, caveats->undefined);
  return text_string(&line);
}
