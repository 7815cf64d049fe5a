#include "engine/dump.h"

#include "backend/logic.h"
#include "backend/printer.h"
#include "engine/options.h"
#include "engine/session.h"
#include "lower/emit.h"

#include <string.h>

static Lowering *lowering_of(Engine *e) {
  if (!e->dump.session)
    session_open(e, &e->dump.session, engine_encoding(e), engine_bounds(e));
  return &e->dump.session->lowering;
}

/* Moves what has been lowered to that place among the commands. */
static void collect(Engine *e, size_t place) {
  Plains *commands = &e->dump.commands;
  Plains *out = &lowering_of(e)->out;
  if (!out->count)
    return;
  RESERVE(&e->env.kept, commands, commands->count + out->count);
  memmove(commands->at + place + out->count, commands->at + place,
          (commands->count - place) * sizeof(Plain));
  memcpy(commands->at + place, out->at, out->count * sizeof(Plain));
  commands->count += out->count;
  e->dump.check = place < e->dump.check ? e->dump.check + out->count : 0;
  out->count = 0;
}

void dump_sync(Engine *e) {
  lowering_of(e);
  session_sync(e, e->dump.session);
  collect(e, e->dump.commands.count);
}

static void append(Engine *e, Term command) {
  PUSH(&e->env.kept, &e->dump.commands, (Plain){PLAIN_COMMAND, command, NULL});
}

void dump_check(Engine *e) {
  Terms *t = &e->terms;
  dump_sync(e);
  Term literals = session_assume(e, e->dump.session, &e->result.assumed);
  collect(e, e->dump.commands.count);
  append(e, literals->count ? plain_command(t, "check-sat-assuming", ARGS(literals))
                            : term_text(t, "(check-sat)"));
  e->dump.check = e->dump.commands.count;
}

/* cvc5 cannot read a set-info of several lines from a pipe. */
static const char *command_text(Engine *e, const Sexp *command) {
  Text text = engine_text(e);
  (sexp_starts(command, "set-info") ? text_one_line : text_add)(&text, sexp_text(&e->env, command));
  return text_string(&text);
}

void dump_command(Engine *e, const Sexp *command) {
  /* These two may come early, which leaves the assertions around them in one batch. */
  if (!sexp_starts(command, "set-info") && !sexp_starts(command, "echo"))
    dump_sync(e);
  append(e, term_text(&e->terms, command_text(e, command)));
}

static bool names_an_assertion(const Engine *e, const Decl *label) {
  for (size_t i = 0; i < e->items.count && label->is_label; i++)
    if (e->items.at[i].decl == label)
      return true;
  return false;
}

/* The reply to get-value repeats the terms, so each gets a name that a person can read. */
static Term alias(Engine *e, const char *name, const char *suffix, Term term) {
  Terms *t = &e->terms;
  Lowering *l = lowering_of(e);
  Text text = engine_text(e);
  text_format(&text, "%s%s", name, suffix);
  Term key = term_text(t, text_string(&text));
  Term known = map_get(&l->memo, key, MEMO_OWNER + term->id);
  if (known)
    return known;
  const Decl *macro = *suffix ? NULL : find_declared(&e->front, name, NAME_FUNCTION);
  macro = macro && macro->kind == DECL_MACRO && macro->body == term ? macro : NULL;
  if (macro && names_an_assertion(e, macro))
    return decl_apply(t, macro, NULL, 0);
  Term plain = lower_value(l, term)->args[0];
  if (term->sort == t->unknown_sort ||
      (!macro && (is_constant(term) || !(term->flags & HAS_DATES))))
    return plain;
  Decl *decl = decl_new(t, DECL_MACRO, key, 0);
  decl->result = plain->sort;
  decl->subject = macro; /* which is not in the dump, so that its name is free */
  emit(l, (Plain){PLAIN_DEFINE, plain, decl});
  known = decl_apply(t, decl, NULL, 0);
  map_put(&l->memo, key, MEMO_OWNER + term->id, known);
  return known;
}

static void push_aliases(Engine *e, Term term, const char *text) {
  static const char *const suffixes[2][3] = {{".year", ".month", ".day"},
                                             {".years", ".months", ".days"}};
  Terms *t = &e->terms;
  const bool is_period = term->sort == t->period_sort;
  if (!is_period && term->sort != t->date_sort) {
    push_operand(t, alias(e, text, "", term));
    return;
  }
  for (Op part = 0; part < 3; part++) {
    Term field = term_apply(t, (is_period ? OP_PERIOD_YEARS : OP_DATE_YEAR) + part, t->int_sort,
                            NULL, ARGS(term));
    push_operand(t, alias(e, text, suffixes[is_period][part], field));
  }
}

/* Their helpers go before the check: a definition never changes its answer. */
void dump_values(Engine *e, const TermVec *terms, const TermVec *texts) {
  Terms *t = &e->terms;
  dump_sync(e);
  const size_t base = t->operands.count;
  for (size_t i = 0; i < terms->count; i++)
    push_aliases(e, terms->at[i], text_of(texts->at[i]));
  Term list = term_tuple_since(t, base);
  collect(e, e->dump.check ? e->dump.check - 1 : e->dump.commands.count);
  append(e, list->count ? plain_command(t, "get-value", ARGS(list))
                        : term_text(t, "(get-assignment)"));
}

void dump_note(Engine *e, const Sexp *command, size_t names) {
  for (size_t i = names; i < map_count(&e->front.names); i++) {
    const MapEntry *entry = &e->front.names.entries.at[i];
    const Decl *decl = entry->value;
    map_put(&e->dump.names, entry->key, 0, entry->key);
    e->needs |= decl->body && !e->front.saw_dates ? decl->body->flags | decl->result->flags : 0;
  }
  if (command && !e->front.saw_dates)
    text_format(&e->dump.verbatim, "%s\n", command_text(e, command));
}

void dump_option(Engine *e, const Sexp *command) {
  text_format(&e->dump.options, "%s\n", command_text(e, command));
}

static void write_header(Engine *e, Text *out, const char *logic) {
  write_produce_options(out, e->dump.asks | e->options.produces);
  text_format(out, "%s(set-logic %s)\n", text_string(&e->dump.options), logic);
}

static const char *free_prefix(Engine *e) {
  size_t marks = 0;
  for (size_t i = 0; i < map_count(&e->dump.names); i++) {
    const char *name = text_of(e->dump.names.entries.at[i].key);
    const size_t taken = name[0] == 't' ? strspn(name + 1, "!") : 0;
    marks = taken > marks && taken < 8 ? taken : marks;
  }
  Text prefix = engine_text(e);
  text_format(&prefix, "t!%.*s", (int)marks, "!!!!!!!!");
  return text_string(&prefix);
}

static void free_alias_name(Engine *e, Decl *alias_decl) {
  Text name = engine_text(e);
  text_add(&name, text_of(alias_decl->name));
  while (!alias_decl->subject && map_get(&e->dump.names, alias_decl->name, 0)) {
    text_char(&name, '!');
    alias_decl->name = term_text(&e->terms, text_string(&name));
  }
  RELEASE(&name);
}

static void print_segment(Engine *e, Text *out) {
  const Plains *commands = &e->dump.commands;
  Flags needs = engine_encoding(e)->needs;
  for (size_t i = 0; i < commands->count; i++) {
    needs |= plain_needs(commands->at[i]);
    e->stats.helpers += commands->at[i].kind == PLAIN_HELPER;
    e->stats.plain_assertions += commands->at[i].kind == PLAIN_ASSERT;
  }
  text_add(out, out->count ? "(reset)\n" : "");
  write_header(e, out, smallest_logic(needs));
  Printer printer;
  printer_init(&printer, &e->terms, &e->env.scratch, out);
  printer.naming.prefix = free_prefix(e);
  for (size_t i = 0; i < commands->count; i++) {
    if (commands->at[i].kind == PLAIN_DEFINE)
      free_alias_name(e, (Decl *)commands->at[i].decl);
    print_plain(&printer, commands->at[i]);
  }
}

static void end_segment_into(Engine *e, Text *out) {
  dump_sync(e);
  session_close(&e->dump.session); /* first, since the text needs its memory */
  const double start = seconds_now();
  print_segment(e, out);
  e->stats.lower += seconds_now() - start;
  e->dump.commands.count = e->dump.check = 0;
  map_truncate(&e->dump.names, 0);
  dump_note(e, NULL, 0);
}

/* Solvers disagree on what reset-assertions keeps, so the dump resets and declares again. */
void dump_end_segment(Engine *e) { end_segment_into(e, &e->dump.lowered); }

void dump_end_problem(Engine *e) {
  Dump *dump = &e->dump;
  if (!e->front.saw_dates && e->language == LANGUAGE_SMT2) {
    text_add(&dump->finished, dump->finished.count ? "(reset)\n" : "");
    write_header(e, &dump->finished,
                 dump->logic.count ? text_string(&dump->logic) : smallest_logic(e->needs));
    text_add(&dump->finished, text_string(&dump->verbatim));
    return;
  }
  text_add(&dump->finished, dump->finished.count && dump->lowered.count ? "(reset)\n" : "");
  text_add(&dump->finished, text_string(&dump->lowered));
  end_segment_into(e, &dump->finished);
}

void dump_stack(Engine *e) {
  e->dump.finished.count = e->dump.commands.count = 0;
  session_close(&e->dump.session);
  dump_note(e, NULL, 0);
  dump_sync(e);
  append(e, term_text(&e->terms, "(check-sat)"));
  end_segment_into(e, &e->dump.finished);
  map_truncate(&e->dump.names, 0);
}
