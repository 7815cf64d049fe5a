#include "reply/report.h"

#include <stdio.h>
#include <string.h>

void reporter_init(Reporter *r, Terms *terms) {
  *r = (Reporter){terms, .error.pool = &terms->env->kept, .source_name = "input"};
  output_init(&r->output, r->error.pool);
}

void respond(Reporter *r, const Text *reply) {
  output_write(&r->output, answers_in_json(r) ? CHANNEL_DIAGNOSTIC : CHANNEL_REGULAR, reply);
}

void write_place(const Reporter *r, Text *out, Position at) {
  text_add(out, r->source_name);
  if (r->problems && r->problems->problem) {
    text_add(out, ": ");
    problem_describe_place(r->problems, at, out);
  } else if (at.line) {
    text_format(out, ":%u:%u", at.line, at.column);
  }
  text_add(out, ": ");
}

void start_json_answer(const Reporter *r, Text *out, const char *status) {
  const char *id = r->problems ? problem_id(r->problems) : NULL;
  text_char(out, '{');
  if (id)
    text_format(out, "\"id\": %s, ", id);
  text_format(out, "\"status\": \"%s\"", status);
}

void report_warning(void *reporter, Position at, const char *message) {
  Reporter *r = reporter;
  Text line = scratch_text(r->terms->env);
  write_place(r, &line, at);
  text_format(&line, "warning: %s\n", message);
  output_write(&r->output, CHANNEL_DIAGNOSTIC, &line);
}

static void show_line(Reporter *r, Position at) {
  enum { MARGIN = 60, WIDTH = 160 };
  const Memory line = source_line(r->source, at.line);
  Text shown = scratch_text(r->terms->env);
  Text caret = scratch_text(r->terms->env);
  for (size_t i = 0, column = 0; i < line.size && shown.count < WIDTH; i++) {
    const char c = line.bytes[i];
    const bool starts_character = (c & 0xC0) != 0x80;
    column += starts_character;
    if (column + MARGIN < at.column)
      continue;
    text_char(&shown, (char)((unsigned char)c < ' ' ? ' ' : c));
    if (starts_character && column < at.column)
      text_char(&caret, ' ');
  }
  if (shown.count)
    text_format(&shown, "\n%s^\n", text_string(&caret));
  output_write(&r->output, CHANNEL_DIAGNOSTIC, &shown);
}

static void write_failure(void *reporter) {
  Reporter *r = reporter;
  const Failure failure = r->terms->env->failure;
  Text place = scratch_text(r->terms->env);
  write_place(r, &place, failure.at);
  Text message = scratch_text(r->terms->env);
  text_one_line(&message, text_string(&place));
  text_one_line(&message, failure.message);
  if (!r->error.count)
    text_add(&r->error, text_string(&message));
  Text out = scratch_text(r->terms->env);
  const bool is_smtlib = r->language != LANGUAGE_INFIX && r->language != LANGUAGE_JSON;
  if (answers_in_json(r)) {
    start_json_answer(r, &out, "error");
    text_add(&out, ", \"message\": ");
    text_json(&out, text_string(&message));
    text_add(&out, "}\n");
  } else if (is_smtlib) {
    text_add(&out, "(error ");
    text_quoted(&out, text_string(&message));
    text_add(&out, ")\n");
  } else {
    text_format(&out, "error: %s\n", text_string(&message));
  }
  const bool is_response = answers_in_json(r) || (is_smtlib && !r->dumps);
  output_write(&r->output, is_response ? CHANNEL_REGULAR : CHANNEL_DIAGNOSTIC, &out);
  if (r->source && !r->problems && failure.at.line)
    show_line(r, failure.at);
}

/* The last resort needs no memory. */
static void write_bare_failure(Reporter *r) {
  char line[sizeof r->terms->env->failure.message + 16];
  const int size = snprintf(line, sizeof line, "error: %s\n", r->terms->env->failure.message);
  if (r->output.write)
    r->output.write(r->output.state, "stderr", line, (size_t)size);
}

bool report_failure(Reporter *r) {
  if (env_try(r->terms->env, write_failure, r))
    return true;
  write_bare_failure(r);
  return false;
}

/* Not %f, whose decimal point depends on the locale. */
static void write_seconds(Text *out, const char *name, double seconds, const char *separator) {
  const uint64_t micros = (uint64_t)(seconds * 1e6);
  text_format(out, "%s:%s-seconds %llu.%06llu", separator, name,
              (unsigned long long)(micros / 1000000), (unsigned long long)(micros % 1000000));
}

void write_statistics(Text *out, const Problem *p, Counts counts, Work work,
                      const char *separator) {
  const struct {
    const char *name;
    size_t count;
  } rows[] = {{"commands", counts.commands},
              {"assertions", counts.assertions},
              {"terms", p->terms->all.count},
              {"helpers", work.helpers},
              {"lowered-assertions", work.plain_assertions},
              {"checks", counts.checks},
              {"solver-calls", work.solver_calls}};
  text_format(out, "(:encoding %s", problem_encoding(p)->name);
  if (problem_tzdata(p))
    text_format(out, "%s:tzdata \"%s\"", separator, problem_tzdata(p));
  for (size_t i = 0; i < COUNT_OF(rows); i++)
    text_format(out, "%s:%s %zu", separator, rows[i].name, rows[i].count);
  text_format(out, "%s:decided-by (%s)", separator, work.deciders);
  write_seconds(out, "parse", counts.parsing_seconds, separator);
  write_seconds(out, "lower", work.lowering_seconds, separator);
  write_seconds(out, "solve", work.solving_seconds, separator);
  text_add(out, ")\n");
}
