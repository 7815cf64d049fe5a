#include "reply/answer.h"

#include "reply/caveat.h"
#include "reply/listing.h"
#include "reply/ordering.h"
#include "term/real.h"
#include "term/value.h"

static const char *const STATUSES[] = {
    [ANSWER_UNKNOWN] = "unknown", [ANSWER_SAT] = "sat", [ANSWER_UNSAT] = "unsat"};

void write_value(Text *out, Value value) {
  if (value.term)
    value_write(out, value.term);
  else
    text_add(out, value.text);
}

void write_model(Text *out, Terms *t, const Interpretation *model) {
  Text lines = scratch_text(t->env);
  bool has_text = *model->extras;
  for (size_t i = 0; i < model->assignments.count; i++) {
    const Decl *decl = model->assignments.at[i].decl;
    text_add(&lines, "  (define-fun ");
    text_symbol(&lines, text_of(decl->name));
    text_char(&lines, ' ');
    if (!decl->arity)
      text_format(&lines, "() %s ", sort_name(t, decl->result));
    write_value(&lines, model->assignments.at[i].value);
    text_add(&lines, ")\n");
    has_text |= !model->assignments.at[i].value.term;
  }
  text_add(&lines, model->extras);
  text_add(out, "(\n");
  if (has_text)
    write_in_order_of_use(out, t, &lines);
  else
    text_append(out, lines.at, lines.count);
  text_add(out, ")\n");
}

/* The two spell an objective that has no end. */
static Value optimum_or(const Optimum *optimum, const char *highest, const char *lowest) {
  const bool exists = optimum->value.term || optimum->value.text;
  return exists ? optimum->value : (Value){NULL, optimum->is_maximum ? highest : lowest};
}

void write_objectives(Text *out, const Optima *optima) {
  text_add(out, "(objectives\n");
  for (size_t i = 0; i < optima->count; i++) {
    text_format(out, " (%s ", optima->at[i].name);
    write_value(out, optimum_or(&optima->at[i], "oo", "(- oo)"));
    text_add(out, ")\n");
  }
  text_add(out, ")\n");
}

void write_core(Text *out, const Causes *core) {
  text_char(out, '(');
  for (size_t i = 0; i < core->count; i++) {
    text_add(out, i ? " " : "");
    if (core->at[i].item)
      text_symbol(out, text_of(core->at[i].item->decl->name));
    else
      text_add(out, core->at[i].text);
  }
  text_add(out, ")\n");
}

/* A Real keeps SMT-LIB's spelling if the input has that too. */
static void write_plain(const Reporter *r, Text *out, Value value, bool is_json) {
  const bool is_string =
      is_json && (!value.term || value.term->count || value.term->op == OP_BITS ||
                  value.term->op == OP_STRING_VALUE);
  Text plain = {.pool = out->pool};
  if (value.term && is_real_value(value.term) && r->language != LANGUAGE_SMT2)
    real_write_plain(&plain, r->terms, value.term);
  else if (value.term)
    value_write_plain(&plain, value.term);
  const char *text = value.term ? text_string(&plain) : value.text;
  (is_string ? text_json : text_add)(out, text);
  RELEASE(&plain);
}

static void write_json_model(const Reporter *r, Text *out, const Interpretation *model) {
  text_add(out, ", \"model\": {");
  for (size_t i = 0; i < model->assignments.count; i++) {
    text_add(out, i ? ", " : "");
    text_json(out, text_of(model->assignments.at[i].decl->name));
    text_add(out, ": ");
    write_plain(r, out, model->assignments.at[i].value, true);
  }
  text_char(out, '}');
}

static void write_optima(const Reporter *r, Text *out, const Optima *optima, bool is_json) {
  for (size_t i = 0; i < optima->count; i++) {
    if (is_json) {
      text_add(out, i ? ", {\"term\": " : ", \"objectives\": [{\"term\": ");
      text_json(out, optima->at[i].name);
    } else {
      text_one_line(out, optima->at[i].name);
    }
    text_add(out, is_json ? ", \"value\": " : " = ");
    write_plain(r, out, optimum_or(&optima->at[i], "oo", "-oo"), is_json);
    text_add(out, !is_json ? "\n" : i + 1 < optima->count ? "}" : "}]");
  }
}

static void write_json_conflict(Text *out, const Conflict *conflict) {
  text_add(out, ", \"conflict\": [");
  for (size_t i = 0; i < conflict->causes.count; i++) {
    text_add(out, i ? ", " : "");
    text_json(out, conflict->causes.at[i].text);
  }
  text_format(out, "], \"bounds_in_conflict\": %s", conflict->needs_bounds ? "true" : "false");
}

static void write_json_answer(const Reporter *r, Text *out, const Outcome *outcome) {
  start_json_answer(r, out, STATUSES[outcome->answer]);
  text_add(out, ", \"bounds\": \"");
  bounds_write(out, r->terms, outcome->bounds);
  text_char(out, '"');
  if (outcome->tzdata)
    text_format(out, ", \"tzdata\": \"%s\"", outcome->tzdata);
  if (outcome->answer == ANSWER_SAT) {
    write_json_model(r, out, &outcome->model);
    write_optima(r, out, &outcome->optima, true);
  } else if (outcome->answer == ANSWER_UNKNOWN) {
    text_add(out, ", \"reason\": ");
    text_json(out, outcome->reason);
  } else if (outcome->conflict) {
    write_json_conflict(out, outcome->conflict);
  }
  if (outcome->listing)
    write_json_listing(out, r->terms, outcome->listing);
  if (outcome->conflict && outcome->caveats.undefined) {
    text_add(out, ", \"undefined_in_conflict\": ");
    text_json(out, undefined_cause(r, &outcome->caveats));
  }
  write_json_warnings(r, out, outcome);
  text_add(out, "}\n");
}

/* In SMT-LIB the lines after an answer are comments, so that the check still has one response. */
static const char *margin_of(const Reporter *r) {
  return r->language == LANGUAGE_INFIX ? "" : "; ";
}

static void write_conflict(const Reporter *r, Text *out, const Outcome *outcome) {
  const char *margin = margin_of(r);
  text_format(out, "%sconflict:\n", margin);
  for (size_t i = 0; i < outcome->conflict->causes.count; i++) {
    const Cause *cause = &outcome->conflict->causes.at[i];
    Text line = {.pool = out->pool};
    if (cause->item)
      write_place(r, &line, cause->item->at);
    text_format(&line, "%s%s", cause->item ? "" : "assumed: ", cause->text);
    text_format(out, "%s  ", margin);
    text_one_line(out, text_string(&line));
    text_char(out, '\n');
  }
  if (outcome->caveats.undefined) {
    text_format(out, "%s  ", margin);
    text_one_line(out, undefined_cause(r, &outcome->caveats));
    text_char(out, '\n');
  }
  if (outcome->conflict->needs_bounds) {
    text_format(out, "%s  the bounds ", margin);
    bounds_write(out, r->terms, outcome->bounds);
    text_char(out, '\n');
  }
}

static void write_infix_details(const Reporter *r, Text *out, const Outcome *outcome) {
  if (outcome->answer == ANSWER_UNKNOWN) {
    text_format(out, "reason: %s\n", outcome->reason);
    return;
  }
  if (outcome->answer == ANSWER_UNSAT) {
    text_add(out, "bounds: ");
    bounds_write(out, r->terms, outcome->bounds);
    text_char(out, '\n');
    return;
  }
  for (size_t i = 0; i < outcome->model.assignments.count; i++) {
    const Assignment *assignment = &outcome->model.assignments.at[i];
    text_format(out, "%s = ", text_of(assignment->decl->name));
    write_plain(r, out, assignment->value, false);
    text_char(out, '\n');
  }
  write_optima(r, out, &outcome->optima, false);
}

void write_answer(Reporter *r, const Outcome *outcome) {
  Text out = scratch_text(r->terms->env);
  if (answers_in_json(r)) {
    write_json_answer(r, &out, outcome);
  } else {
    text_format(&out, "%s\n", STATUSES[outcome->answer]);
    if (r->language == LANGUAGE_INFIX)
      write_infix_details(r, &out, outcome);
    if (outcome->conflict)
      write_conflict(r, &out, outcome);
    if (outcome->listing)
      write_listing(&out, r->terms, outcome->listing, outcome->bounds, margin_of(r));
  }
  output_write(&r->output, CHANNEL_REGULAR, &out);
}
