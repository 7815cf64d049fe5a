#include "backend/layout.h"

/* The limit on indenting keeps the text of a deep term linear. */
enum { WIDTH = 100, INDENT = 2, DEEPEST_INDENT = 32 };

/* A list that is too long for the rest of its line. */
typedef struct {
  const char *head;
  size_t indent;  /* of the line that it starts on */
  size_t written; /* of its arguments */
} OpenList;

typedef struct {
  const char *next; /* in a text that ends with a line end and a NUL */
  Text *out;
  size_t line_start, indent;
  bool ends_long_list; /* the latest argument took several lines */
  VEC(OpenList) lists;
} Layout;

/* The last character of the string or quoted symbol that opens there. */
static const char *closing_quote(const char *opening) {
  const char *closing = strchr(opening + 1, *opening);
  return closing ? closing : opening;
}

static const char *end_of_token(const char *c) {
  for (; *c && *c != ' ' && *c != '(' && *c != ')' && *c != '\n'; c++)
    if (*c == '"' || *c == '|')
      c = closing_quote(c);
  return c;
}

/* NULL for a list that is longer than the room. */
static const char *end_within(const char *start, size_t room) {
  if (*start != '(')
    return end_of_token(start);
  size_t depth = 0;
  for (const char *c = start; *c && (size_t)(c - start) < room; c++) {
    if (*c == '(')
      depth++;
    else if (*c == ')' && !--depth)
      return c + 1;
    else if (*c == '"' || *c == '|')
      c = closing_quote(c);
  }
  return NULL;
}

static size_t room_left(const Layout *l) {
  const size_t column = l->out->count - l->line_start;
  return column < WIDTH ? WIDTH - column : 0;
}

static void copy_to(Layout *l, const char *end) {
  text_append(l->out, l->next, (size_t)(end - l->next));
  l->next = end;
}

static void new_line(Layout *l, size_t indent) {
  text_char(l->out, '\n');
  l->line_start = l->out->count;
  l->indent = indent < DEEPEST_INDENT ? indent : DEEPEST_INDENT;
  for (size_t i = 0; i < l->indent; i++)
    text_char(l->out, ' ');
}

/* A chain of lets, or of cases, reads best as one column. */
static size_t indent_within(const OpenList *list, const char *argument) {
  const bool is_else = list->written == 2 && starts_with(list->head, "(ite ");
  const bool is_chained =
      starts_with(list->head, "(let ") || (is_else && starts_with(argument, "(ite "));
  return is_chained && list->indent ? list->indent : list->indent + INDENT;
}

/* Its first argument is nearly all of it, and may as well start on its line. */
static bool is_wrapper(const OpenList *list) {
  return !list->written && (starts_with(list->head, "(assert ") ||
                            starts_with(list->head, "(not ") || starts_with(list->head, "(let "));
}

/* An argument stays on the line if it fits there whole. */
static void separate(Layout *l) {
  OpenList *list = &LAST(&l->lists);
  const char *argument = ++l->next;
  const size_t room = room_left(l);
  const char *end = end_within(argument, room);
  const bool fits = end && (size_t)(end - argument) < room;
  if (!l->ends_long_list && (fits || (is_wrapper(list) && room > WIDTH / 2))) {
    text_char(l->out, ' ');
    copy_to(l, fits ? end : argument);
  } else {
    new_line(l, indent_within(list, argument));
  }
  list->written++;
  l->ends_long_list = false;
}

static void lay_out_next(Layout *l) {
  if (*l->next == ' ' && l->lists.count) {
    separate(l);
    return;
  }
  if (*l->next == ')' && l->lists.count) {
    l->lists.count--;
    l->ends_long_list = true;
  }
  const char *end = end_within(l->next, room_left(l));
  if (!end)
    PUSH(l->out->pool, &l->lists, (OpenList){l->next, l->indent, 0});
  copy_to(l, end && end > l->next ? end : l->next + 1);
}

void break_lines(Text *text, size_t start, Text *spare) {
  if (text->count - start <= WIDTH + 1)
    return;
  spare->count = 0;
  text_append(spare, text->at + start, text->count - start);
  text->count = start;
  Layout layout = {text_string(spare), text, .line_start = start};
  while (layout.next < spare->at + spare->count)
    lay_out_next(&layout);
  RELEASE(&layout.lists);
}

void write_comment_line(Text *out, const char *label, const char *text) {
  const size_t start = out->count;
  text_add(out, "; ");
  text_add(out, label);
  const char *end = text + strnlen(text, (size_t)64 * WIDTH);
  while (text < end && out->count - start < WIDTH - strlen("...")) {
    const size_t length = utf8_length(text, (size_t)(end - text));
    if (!length)
      text_char(out, '?');
    else if ((unsigned char)*text > ' ' && *text != '\x7F')
      text_append(out, text, length);
    else if (out->at[out->count - 1] != ' ')
      text_char(out, ' ');
    text += length ? length : 1;
  }
  text_add(out, *text ? "...\n" : "\n");
}
