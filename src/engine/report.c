#include "engine/report.h"

#include "engine/answer.h"
#include "syntax/problems.h"

#include <stdio.h>
#include <string.h>

void respond(Engine *e, const Text *reply) {
  output_write(&e->output, answers_in_json(e) ? CHANNEL_DIAGNOSTIC : CHANNEL_REGULAR, reply);
}

void write_place(const Engine *e, Text *out, Position at) {
  text_add(out, e->source_name);
  if (e->problems && e->problems->problem) {
    text_add(out, ": ");
    problem_describe_place(e->problems, at, out);
  } else if (at.line) {
    text_format(out, ":%u:%u", at.line, at.column);
  }
  text_add(out, ": ");
}

void report_warning(void *engine, Position at, const char *message) {
  Engine *e = engine;
  Text line = engine_text(e);
  write_place(e, &line, at);
  text_format(&line, "warning: %s\n", message);
  output_write(&e->output, CHANNEL_DIAGNOSTIC, &line);
}

static void show_line(Engine *e, Position at) {
  enum { MARGIN = 60, WIDTH = 160 };
  const Memory line = source_line(e->source, at.line);
  Text shown = engine_text(e);
  Text caret = engine_text(e);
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
  output_write(&e->output, CHANNEL_DIAGNOSTIC, &shown);
}

static void write_failure(void *engine) {
  Engine *e = engine;
  const Failure failure = e->env.failure;
  Text place = engine_text(e);
  write_place(e, &place, failure.at);
  Text message = engine_text(e);
  text_one_line(&message, text_string(&place));
  text_one_line(&message, failure.message);
  if (!e->error.count)
    text_add(&e->error, text_string(&message));
  Text out = engine_text(e);
  const bool is_smtlib = e->language != LANGUAGE_INFIX && e->language != LANGUAGE_JSON;
  if (answers_in_json(e)) {
    start_json_answer(e, &out, "error");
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
  const bool is_response = answers_in_json(e) || (is_smtlib && !e->settings.dump);
  output_write(&e->output, is_response ? CHANNEL_REGULAR : CHANNEL_DIAGNOSTIC, &out);
  if (e->source && !e->problems && failure.at.line)
    show_line(e, failure.at);
}

/* The last resort needs no memory. */
static void write_bare_failure(Engine *e) {
  char line[sizeof e->env.failure.message + 16];
  const int size = snprintf(line, sizeof line, "error: %s\n", e->env.failure.message);
  if (e->output.write)
    e->output.write(e->output.state, "stderr", line, (size_t)size);
}

void report_failure(Engine *e) {
  e->failed = true;
  e->broken |= e->env.failure.kind == FAILURE_FATAL;
  if (env_try(&e->env, write_failure, e))
    return;
  e->broken = true;
  write_bare_failure(e);
}

/* Not %f, whose decimal point depends on the locale. */
static void write_seconds(Text *out, const char *name, double seconds, const char *separator) {
  const uint64_t micros = (uint64_t)(seconds * 1e6);
  text_format(out, "%s:%s-seconds %llu.%06llu", separator, name,
              (unsigned long long)(micros / 1000000), (unsigned long long)(micros % 1000000));
}

void write_statistics(const Engine *e, Text *out, const char *separator) {
  const Stats *s = &e->stats;
  const struct {
    const char *name;
    size_t count;
  } counts[] = {{"commands", s->commands},
                {"assertions", s->assertions},
                {"terms", e->terms.all.count},
                {"helpers", s->helpers},
                {"lowered-assertions", s->plain_assertions},
                {"checks", s->checks},
                {"solver-calls", s->solver_calls}};
  text_format(out, "(:encoding %s", engine_encoding(e)->name);
  for (size_t i = 0; i < COUNT_OF(counts); i++)
    text_format(out, "%s:%s %zu", separator, counts[i].name, counts[i].count);
  write_seconds(out, "parse", s->parse, separator);
  write_seconds(out, "lower", s->lower, separator);
  write_seconds(out, "solve", s->solve, separator);
  text_add(out, ")\n");
}
