#include "backend/print_dump.h"

#include "backend/layout.h"
#include "term/rule.h"

static void define_rules(Printer *p, Term term);

static void define_rule(Printer *p, Term definition) {
  Term body = definition->args[RULE_BODY];
  set_mark(&p->marks, definition, MARK_DEFINED);
  define_rules(p, body);
  write_comment_line(p->out, "rule: ", text_of(definition->args[RULE_MEANING]));
  const size_t start = p->out->count;
  text_add(p->out, "(define-fun ");
  write_shared_name(&p->naming, p->out, definition);
  text_char(p->out, ' ');
  print_variables(p, definition->args[RULE_PARAMETERS]);
  text_char(p->out, ' ');
  write_plain_sort(&p->naming, p->out, body->sort);
  text_char(p->out, ' ');
  print_term(p, body, MACRO_BINDER);
  end_command(p, start);
}

static bool define_if_called(void *printer, Term term) {
  Printer *p = printer;
  if (is_leaf(term) || has_mark(&p->marks, term, MARK_RULES_DEFINED))
    return false;
  set_mark(&p->marks, term, MARK_RULES_DEFINED);
  if (term->op == OP_RULE && !has_mark(&p->marks, definition_of(term), MARK_DEFINED))
    define_rule(p, definition_of(term));
  return true;
}

/* Those that the term calls, and that are not yet defined. */
static void define_rules(Printer *p, Term term) {
  walk(p->naming.terms, term, define_if_called, NULL, p);
}

static void print_bound(Printer *p, int64_t bound) {
  text_char(p->out, ' ');
  write_leaf(&p->naming, p->out, term_int(p->naming.terms, bound));
}

static bool is_bounded(Term helper) { return has_lo(helper->range) || has_hi(helper->range); }

static void print_ranges(Printer *p, const Plain *helpers, size_t count) {
  const size_t start = p->out->count;
  size_t bounded = 0;
  for (size_t i = 0; i < count; i++)
    bounded += is_bounded(helpers[i].term);
  if (!bounded)
    return;
  text_add(p->out, bounded > 1 ? "(assert (and" : "(assert");
  for (size_t i = 0; i < count; i++) {
    Term helper = helpers[i].term;
    if (!is_bounded(helper))
      continue;
    text_add(p->out, " (<=");
    if (has_lo(helper->range))
      print_bound(p, helper->range.lo);
    text_char(p->out, ' ');
    write_leaf(&p->naming, p->out, helper);
    if (has_hi(helper->range))
      print_bound(p, helper->range.hi);
    text_char(p->out, ')');
  }
  text_add(p->out, bounded > 1 ? ")" : "");
  end_command(p, start);
}

void print_dump(Printer *p, LegibleNames *names, const Plains *commands) {
  p->naming.legible = names;
  for (size_t i = 0; i < commands->count; i++)
    if (commands->at[i].kind != PLAIN_HELPER && commands->at[i].term)
      define_rules(p, commands->at[i].term);
  for (size_t i = 0, helpers = 0; i < commands->count; i++) {
    const Plain *command = &commands->at[i];
    print_plain(p, *command);
    helpers = command->kind == PLAIN_HELPER ? helpers + 1 : 0;
    if (helpers && (i + 1 == commands->count || command[1].kind != PLAIN_HELPER))
      print_ranges(p, command + 1 - helpers, helpers);
  }
}
