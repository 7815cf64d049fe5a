#include "lower/remarks.h"

#include "base/text.h"

static void write_comment(Lowering *l, PlainKind kind, Term text) {
  PUSH(l->pool, &l->out, (Plain){kind, text, NULL});
}

void start_part(Lowering *l, Term heading) {
  const bool is_new = heading && heading != l->written_heading;
  l->heading = l->written_heading = heading;
  if (!is_new)
    return;
  set_mark(&l->marks, heading, MARK_DECLARED);
  write_comment(l, PLAIN_COMMENT, heading);
  Term remarks = map_get(&l->memo, heading, MEMO_REMARKS);
  for (size_t i = 0; remarks && i < remarks->count; i++)
    write_comment(l, PLAIN_REMARK, remarks->args[i]);
}

void mention_part(Lowering *l, Term heading) {
  if (heading && !has_mark(&l->marks, heading, MARK_DECLARED))
    start_part(l, heading);
}

void start_optional_part(Lowering *l, const char *heading) {
  start_part(l, NULL);
  if (l->encoder.is_for_dump)
    write_comment(l, PLAIN_COMMENT, term_text(l->terms, heading));
}

void end_optional_part(Lowering *l) {
  if (l->out.count && LAST(&l->out).kind == PLAIN_COMMENT)
    l->out.count--;
}

/* A batch is reduced before any of it is written, so these wait for their heading. */
static void keep_for_heading(Lowering *l, Term remark) {
  Terms *t = l->terms;
  Term earlier = map_get(&l->memo, l->heading, MEMO_REMARKS);
  const size_t base = t->operands.count;
  for (size_t i = 0; earlier && i < earlier->count; i++)
    if (earlier->args[i] != remark)
      push_operand(t, earlier->args[i]);
  push_operand(t, remark);
  map_put(&l->memo, l->heading, MEMO_REMARKS, term_tuple_since(t, base));
}

static const char PROVED[] = "proved: ";

static void add_remark(Lowering *l, const char *label, const char *description, const char *name) {
  if (!l->encoder.is_for_dump)
    return;
  Text text = scratch_text(l->terms->env);
  text_format(&text, "%s%s%s%s", label, description, name ? " " : "", name ? name : "");
  Term remark = term_text(l->terms, text_string(&text));
  RELEASE(&text);
  if (l->heading != l->written_heading && l->heading)
    keep_for_heading(l, remark);
  else if (!l->out.count || LAST(&l->out).term != remark)
    write_comment(l, PLAIN_REMARK, remark);
}

void remark_proved(Lowering *l, const char *description, const char *name) {
  add_remark(l, PROVED, description, name);
}

bool marks_proved_fact(Plain command) {
  return command.kind == PLAIN_REMARK && starts_with(text_of(command.term), PROVED);
}

void remark_calendar(Lowering *l, const char *name) {
  l->has_studied_calendar = true;
  add_remark(l, "computed: ", "a formula, from a table of its days, for the calendar", name);
}
