#include "syntax/problems.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

static Env *env_of(const Problems *problems) { return problems->source->raw.pool->env; }

void problems_init(Problems *problems, Source *source) {
  *problems = (Problems){.source = source, .line = 1, .numbers.pool = source->raw.pool};
}

void problems_destroy(Problems *problems) {
  json_decref(problems->document);
  problems->document = NULL;
  problems->problem = NULL;
}

static void skip(Problems *problems, size_t count) {
  for (char c = 0; count-- && source_take(problems->source, &c, 1);)
    problems->line += c == '\n';
}

static void skip_to_next_object(Problems *problems) {
  Source *source = problems->source;
  while (source_peek(source, 0) >= 0 &&
         (source_peek(source, 0) != '\n' || source_peek(source, 1) != '{'))
    skip(problems, 1);
  problems->lost = false;
}

typedef struct {
  Source *source;
  size_t offset;
  int byte;
  bool failed;
  bool in_string, is_escaped;
  size_t number_end;
  Problems *problems;
} Feeding;

static bool is_digit(int c) { return c >= '0' && c <= '9'; }

static size_t digits_end(Source *source, size_t offset) {
  while (is_digit(source_peek(source, offset)))
    offset++;
  return offset;
}

/* Of the longest JSON number that starts there; the offset itself if none does. */
static size_t number_end(Source *source, size_t offset) {
  const size_t first = offset + (source_peek(source, offset) == '-');
  if (!is_digit(source_peek(source, first)))
    return offset;
  size_t end = source_peek(source, first) == '0' ? first + 1 : digits_end(source, first);
  if (source_peek(source, end) == '.' && is_digit(source_peek(source, end + 1)))
    end = digits_end(source, end + 1);
  if ((source_peek(source, end) | ' ') != 'e')
    return end;
  const size_t exponent =
      end + 1 + (source_peek(source, end + 1) == '+' || source_peek(source, end + 1) == '-');
  return is_digit(source_peek(source, exponent)) ? digits_end(source, exponent) : end;
}

/* Jansson would round a number or refuse it. So it gets a 0 and blanks, and the text is kept. */
static void peek_next(void *argument) {
  Feeding *f = argument;
  Text *numbers = &f->problems->numbers;
  const int byte = f->byte = source_peek(f->source, f->offset);
  if (f->offset < f->number_end) {
    f->byte = ' ';
  } else if (!f->in_string && (f->number_end = number_end(f->source, f->offset)) > f->offset) {
    text_append(numbers, bytes_ahead(f->source) + f->offset, f->number_end - f->offset);
    text_char(numbers, '\0');
    f->byte = '0';
  }
  f->in_string ^= byte == '"' && !f->is_escaped;
  f->is_escaped = byte == '\\' && !f->is_escaped;
}

/* Makes each number the place of its text. Jansson keeps the order of members, and limits depth. */
static void place_numbers(json_t *value, const Text *numbers, size_t *place) {
  if (json_is_integer(value)) {
    json_integer_set(value, (json_int_t)*place);
    *place += strlen(numbers->at + *place) + 1;
  }
  for (size_t i = 0; i < json_array_size(value); i++)
    place_numbers(json_array_get(value, i), numbers, place);
  for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at))
    place_numbers(json_object_iter_value(at), numbers, place);
}

/* One byte at a time, so that a problem on a pipe is answered before the next arrives. A failure
 * must not unwind through Jansson. */
static size_t feed_jansson(void *buffer, size_t size, void *argument) {
  Feeding *feeding = argument;
  feeding->failed = !env_try(feeding->source->raw.pool->env, peek_next, feeding);
  if (feeding->failed || feeding->byte < 0 || !size)
    return 0;
  feeding->offset++;
  *(char *)buffer = (char)feeding->byte;
  return 1;
}

/* Jansson has read up to the end of the character that it could not take. */
static const char *culprit(const Feeding *feeding, const json_error_t *error) {
  const Source *source = feeding->source;
  const char *bytes = bytes_ahead(source);
  size_t start = feeding->offset - 1;
  while (start && (bytes[start] & 0xC0) == 0x80)
    start--;
  const bool is_cut_short = json_error_code(error) == json_error_premature_end_of_input;
  if (bytes[start] && (!(bytes[start] & 0x80) || is_cut_short))
    return error->text;
  Text text = {.pool = &source->raw.pool->env->scratch};
  text_format(&text, "cannot read %s",
              describe_character(text.pool->env, bytes + start, feeding->offset - start));
  return text_string(&text);
}

static void load_document(Problems *problems) {
  Env *env = env_of(problems);
  Feeding feeding = {.source = problems->source, .problems = problems};
  problems->numbers.count = 0;
  json_error_t error;
  const size_t flags = JSON_DISABLE_EOF_CHECK | JSON_REJECT_DUPLICATES;
  problems->document = json_load_callback(feed_jansson, &feeding, flags, &error);
  problems->next_in_array = 0;
  if (feeding.failed)
    fail_again(env);
  if (problems->document) {
    place_numbers(problems->document, &problems->numbers, &(size_t){0});
    skip(problems, feeding.offset);
    return;
  }
  if (!error.text[0] || json_error_code(&error) == json_error_out_of_memory)
    fail_out_of_memory(env);
  problems->lost = true;
  problems->number++;
  const Position at = {problems->line + (uint32_t)error.line - 1, (uint32_t)error.column};
  const char *cause = culprit(&feeding, &error);
  /* An array is one piece, so nothing in a broken one can be trusted to be a whole problem. */
  if (source_peek(problems->source, 0) == '[')
    source_rest(problems->source);
  fail(env, at, "invalid JSON: %s", cause);
}

bool problems_next(Problems *problems) {
  while (problems->next_in_array >= json_array_size(problems->document)) {
    problems_destroy(problems);
    if (problems->lost)
      skip_to_next_object(problems);
    skip(problems, source_blank_ahead(problems->source));
    const bool is_first = !problems->has_begun;
    problems->has_begun = true;
    if (is_first && source_peek(problems->source, 0) < 0)
      fail(env_of(problems), NOWHERE, "the input is empty");
    if (source_peek(problems->source, 0) < 0)
      return false;
    load_document(problems);
    if (!json_is_array(problems->document))
      break;
  }
  problems->problem = json_is_array(problems->document)
                          ? json_array_get(problems->document, problems->next_in_array++)
                          : problems->document;
  problems->number++;
  return true;
}

const char *problem_id(const Problems *problems) {
  const json_t *id = json_object_get(problems->problem, "id");
  if (!id)
    return NULL;
  const size_t size = json_dumpb(id, NULL, 0, JSON_ENCODE_ANY);
  char *text = pool_alloc(&env_of(problems)->scratch, size + 1);
  if (!size || json_dumpb(id, text, size, JSON_ENCODE_ANY) != size)
    fail_out_of_memory(env_of(problems));
  Text given = scratch_text(env_of(problems));
  bool in_string = false;
  for (char *c = text; *c;)
    if (!in_string && is_digit(*c)) {
      text_add(&given, problems->numbers.at + strtoull(c, &c, 10));
    } else {
      const size_t length = *c == '\\' ? 2 : 1;
      in_string ^= *c == '"';
      text_append(&given, c, length);
      c += length;
    }
  return text_string(&given);
}

static void read_strings(const Problems *problems, Infix *infix, const json_t *list,
                         bool declares) {
  Env *env = env_of(problems);
  for (size_t i = 0; i < json_array_size(list); i++) {
    const char *string = json_string_value(json_array_get(list, i));
    const Position at = {(uint32_t)(i + 1 + (declares ? 0 : problems->declarations)), 1};
    if (!string)
      fail(env, at, "expected a string");
    infix_read_string(infix, string, at.line);
    if (declares && LAST(&infix->statements).text)
      fail(env, at, "expected a declaration, such as \"x: date\"");
    if (!declares && LAST(&infix->statements).text)
      LAST(&infix->statements).text = string;
  }
}

void problem_read(Problems *problems, Infix *infix) {
  Env *env = env_of(problems);
  const json_t *declarations = json_object_get(problems->problem, "declarations");
  const json_t *constraints = json_object_get(problems->problem, "constraints");
  if (!json_is_array(constraints))
    fail(env, NOWHERE, "a problem is an object with a list of strings under \"constraints\"");
  if (declarations && !json_is_array(declarations))
    fail(env, NOWHERE, "\"declarations\" must be a list of strings");
  problems->declarations = json_array_size(declarations);
  read_strings(problems, infix, declarations, true);
  read_strings(problems, infix, constraints, false);
}

void problem_describe_place(const Problems *problems, Position at, Text *out) {
  const char *id = problem_id(problems);
  if (id)
    text_format(out, "problem %.100s", id);
  else
    text_format(out, "problem %zu", problems->number);
  if (at.line > problems->declarations)
    text_format(out, ", constraint %zu, column %u", at.line - problems->declarations, at.column);
  else if (at.line)
    text_format(out, ", declaration %u, column %u", at.line, at.column);
}
