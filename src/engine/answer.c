#include "engine/answer.h"

#include "backend/dialogue.h"
#include "engine/conflict.h"
#include "engine/lift.h"
#include "engine/report.h"
#include "engine/stack.h"
#include "engine/values.h"
#include "syntax/problems.h"
#include "term/value.h"

static const char *const STATUSES[] = {
    [ANSWER_UNKNOWN] = "unknown", [ANSWER_SAT] = "sat", [ANSWER_UNSAT] = "unsat"};

static bool is_function(const Item *item) {
  return item->kind == ITEM_DECLARATION && item->decl->kind == DECL_FUNCTION;
}

/* Appends what follows the name in a define-fun; false if the model has nothing for it. */
static bool write_interpretation(SolverModel *solver, Text *out, const Item *item) {
  Engine *e = solver->engine;
  Term constant = declared_constant(e, item);
  if (!constant)
    return !e->result.stale && lift_function(solver, out, item->decl);
  text_format(out, "() %s ", sort_name(&e->terms, constant->sort));
  model_write_value(out, model_value(e, constant));
  return true;
}

void write_model(Engine *e, Text *out) {
  SolverModel solver = {.engine = e, .backend = e->search.decider->backend};
  text_add(out, "(\n");
  for (size_t i = 0; i < e->items.count; i++) {
    const size_t start = out->count;
    if (!is_function(&e->items.at[i]))
      continue;
    text_add(out, "  (define-fun ");
    text_symbol(out, text_of(e->items.at[i].decl->name));
    text_char(out, ' ');
    if (write_interpretation(&solver, out, &e->items.at[i]))
      text_add(out, ")\n");
    else
      out->count = start;
  }
  lift_extras(&solver, out);
  text_add(out, ")\n");
}

static void write_plain(Text *out, Value value, bool is_json) {
  const bool is_string = is_json && (!value.term || value.term->count);
  Text plain = {.pool = out->pool};
  if (value.term)
    value_write_plain(&plain, value.term);
  const char *text = value.term ? text_string(&plain) : value.text;
  (is_string ? text_json : text_add)(out, text);
}

static Value optimum_of(const Engine *e, const Item *objective, size_t index) {
  return (Value){e->result.optima.at[index], objective->kind == ITEM_MAXIMIZE ? "oo" : "-oo"};
}

static void write_json_model(Engine *e, Text *out) {
  SolverModel solver = {.engine = e, .backend = e->search.decider->backend};
  const char *separator = "";
  text_add(out, ", \"model\": {");
  for (size_t i = 0; i < e->items.count; i++) {
    const Item *item = &e->items.at[i];
    Term constant = declared_constant(e, item);
    Text function = engine_text(e);
    if (!is_function(item) || (!constant && !write_interpretation(&solver, &function, item)))
      continue;
    text_add(out, separator);
    text_json(out, text_of(item->decl->name));
    text_add(out, ": ");
    write_plain(out, constant ? model_value(e, constant) : (Value){NULL, text_string(&function)},
                true);
    separator = ", ";
  }
  text_char(out, '}');
}

static void write_optima(Engine *e, Text *out, bool is_json) {
  for (size_t i = 0, next = 0; i < e->items.count && next < e->result.optima.count; i++) {
    const Item *item = &e->items.at[i];
    if (!is_objective(item))
      continue;
    if (is_json) {
      text_add(out, next ? ", {\"term\": " : ", \"objectives\": [{\"term\": ");
      text_json(out, item->text);
    } else {
      text_one_line(out, item->text);
    }
    text_add(out, is_json ? ", \"value\": " : " = ");
    write_plain(out, optimum_of(e, item, next++), is_json);
    text_add(out, !is_json ? "\n" : next < e->result.optima.count ? "}" : "}]");
  }
}

static void write_json_conflict(Engine *e, Text *out) {
  const Conflict conflict = explain_conflict(e);
  text_add(out, ", \"conflict\": [");
  for (size_t i = 0; i < conflict.causes.count; i++) {
    text_add(out, i ? ", " : "");
    text_json(out, conflict.causes.at[i].text);
  }
  text_format(out, "], \"bounds_in_conflict\": %s", conflict.needs_bounds ? "true" : "false");
}

void start_json_answer(Engine *e, Text *out, const char *status) {
  const char *id = e->problems ? problem_id(e->problems) : NULL;
  text_char(out, '{');
  if (id)
    text_format(out, "\"id\": %s, ", id);
  text_format(out, "\"status\": \"%s\"", status);
}

static void write_json_answer(Engine *e, Text *out) {
  const Answer answer = e->result.answer;
  start_json_answer(e, out, STATUSES[answer]);
  text_add(out, ", \"bounds\": \"");
  bounds_write(out, &e->terms, engine_bounds(e));
  text_char(out, '"');
  if (answer == ANSWER_SAT) {
    write_json_model(e, out);
    write_optima(e, out, true);
  } else if (answer == ANSWER_UNKNOWN) {
    text_add(out, ", \"reason\": ");
    text_json(out, e->result.reason);
  } else if (e->settings.explain) {
    write_json_conflict(e, out);
  }
  text_add(out, "}\n");
}

/* In SMT-LIB the lines are comments, so that the check still has one response. */
static void write_conflict(Engine *e, Text *out) {
  const char *margin = e->language == LANGUAGE_INFIX ? "" : "; ";
  const Conflict conflict = explain_conflict(e);
  text_format(out, "%sconflict:\n", margin);
  for (size_t i = 0; i < conflict.causes.count; i++) {
    const Cause *cause = &conflict.causes.at[i];
    Text line = engine_text(e);
    if (cause->item)
      write_place(e, &line, cause->item->at);
    text_format(&line, "%s%s", cause->item ? "" : "assumed: ", cause->text);
    text_format(out, "%s  ", margin);
    text_one_line(out, text_string(&line));
    text_char(out, '\n');
  }
  if (conflict.needs_bounds) {
    text_format(out, "%s  the bounds ", margin);
    bounds_write(out, &e->terms, engine_bounds(e));
    text_char(out, '\n');
  }
}

static void write_infix_details(Engine *e, Text *out) {
  if (e->result.answer == ANSWER_UNKNOWN) {
    text_format(out, "reason: %s\n", e->result.reason);
    return;
  }
  if (e->result.answer == ANSWER_UNSAT) {
    text_add(out, "bounds: ");
    bounds_write(out, &e->terms, engine_bounds(e));
    text_char(out, '\n');
    return;
  }
  for (size_t i = 0; i < e->items.count; i++) {
    Term constant = declared_constant(e, &e->items.at[i]);
    if (!constant)
      continue;
    text_format(out, "%s = ", text_of(decl_of(constant)->name));
    write_plain(out, model_value(e, constant), false);
    text_char(out, '\n');
  }
  write_optima(e, out, false);
}

void write_answer(Engine *e) {
  Text out = engine_text(e);
  if (answers_in_json(e)) {
    write_json_answer(e, &out);
  } else {
    text_format(&out, "%s\n", STATUSES[e->result.answer]);
    if (e->language == LANGUAGE_INFIX)
      write_infix_details(e, &out);
    if (e->result.answer == ANSWER_UNSAT && e->settings.explain)
      write_conflict(e, &out);
  }
  output_write(&e->output, CHANNEL_REGULAR, &out);
}
