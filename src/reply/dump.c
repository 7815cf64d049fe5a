#include "reply/dump.h"

#include "backend/backend.h"
#include "backend/layout.h"
#include "backend/logic.h"
#include "backend/print_dump.h"
#include "lower/emit.h"
#include "lower/remarks.h"
#include "lower/times.h"
#include "reply/output.h"

#include <stdio.h>
#include <string.h>

/* In the order of their bits. Everything is produced anyway; a dump passes them on. */
static const char *const PRODUCE_OPTIONS[] = {":produce-models", ":produce-unsat-cores",
                                              ":produce-unsat-assumptions", ":produce-assignments",
                                              ":produce-assertions"};

static void write_produce_options(Text *out, unsigned bits) {
  for (size_t i = 0; i < COUNT_OF(PRODUCE_OPTIONS); i++)
    if (bits & 1U << i)
      text_format(out, "(set-option %s true)\n", PRODUCE_OPTIONS[i]);
}

unsigned produce_bit(const Sexp *keyword) {
  for (size_t i = 0; i < COUNT_OF(PRODUCE_OPTIONS); i++)
    if (sexp_is(keyword, PRODUCE_OPTIONS[i]))
      return 1U << i;
  return sexp_is(keyword, ":interactive-mode") ? PRODUCE_ASSERTIONS : 0;
}

static Terms *terms_of(const Dump *d) { return d->problem->terms; }
static Env *env_of(const Dump *d) { return terms_of(d)->env; }

void dump_init(Dump *d, const Problem *problem) {
  *d = (Dump){problem, .names.pool = problem->pool};
  store_init(&d->store, problem->terms);
  Text *texts[] = {&d->options, &d->logic, &d->verbatim, &d->lowered, &d->finished};
  for (size_t i = 0; i < COUNT_OF(texts); i++)
    texts[i]->pool = problem->pool;
}

void dump_stop(Dump *d) {
  if (d->is_following)
    follower_destroy(&d->follower);
  store_forget(&d->store);
  d->is_following = false;
}

void dump_reset(Dump *d) {
  dump_stop(d);
  d->commands.count = d->check = d->asks = d->produces = d->needs = 0;
  d->options.count = d->logic.count = d->verbatim.count = d->lowered.count = 0;
  map_truncate(&d->names, 0);
}

static Lowering *lowering_of(Dump *d) {
  if (!d->is_following) {
    follower_init(&d->follower, d->problem, problem_encoding(d->problem), &d->work);
    preprocessor_start(&d->follower.preprocessor, d->problem, &d->store);
    d->follower.lowering.encoder.is_for_dump = true;
    d->follower.lowering.keeps_stated_ranges = is_exact_search(&d->problem->given);
  }
  d->is_following = d->follower.keeps_labels = d->follower.states_objectives = true;
  return &d->follower.lowering;
}

/* Moves what has been lowered to that place among the commands. */
static void collect(Dump *d, size_t place) {
  Plains *commands = &d->commands;
  Plains *out = &lowering_of(d)->out;
  d->has_open_zone |= lowering_of(d)->has_open_zone;
  if (!out->count)
    return;
  RESERVE(&env_of(d)->kept, commands, commands->count + out->count);
  memmove(commands->at + place + out->count, commands->at + place,
          (commands->count - place) * sizeof(Plain));
  memcpy(commands->at + place, out->at, out->count * sizeof(Plain));
  commands->count += out->count;
  d->check = place < d->check ? d->check + out->count : 0;
  out->count = 0;
}

static void dump_sync(Dump *d) {
  lowering_of(d);
  follower_sync(&d->follower);
  collect(d, d->commands.count);
}

static void append(Dump *d, Term command) {
  PUSH(&env_of(d)->kept, &d->commands, (Plain){PLAIN_COMMAND, command, NULL});
}

/* The text is printed at the end, from its terms. */
void dump_before_pop(Dump *d) {
  dump_sync(d);
  follower_pop(&d->follower, LAST(&d->problem->levels).items);
  terms_keep(terms_of(d));
}

void dump_check(Dump *d, const TermVec *assumed) {
  Terms *t = terms_of(d);
  dump_sync(d);
  Term literals = follower_assume(&d->follower, assumed);
  collect(d, d->commands.count);
  append(d, literals->count ? plain_command(t, "check-sat-assuming", ARGS(literals))
                            : term_text(t, "(check-sat)"));
  d->check = d->commands.count;
}

/* cvc5 cannot read a set-info of several lines from a pipe. */
static const char *command_text(Dump *d, const Sexp *command) {
  Text text = scratch_text(env_of(d));
  (sexp_starts(command, "set-info") ? text_one_line : text_add)(&text,
                                                                sexp_text(env_of(d), command));
  return text_string(&text);
}

void dump_command(Dump *d, const Sexp *command) {
  /* These two may come early, which leaves the assertions around them in one batch. */
  if (!sexp_starts(command, "set-info") && !sexp_starts(command, "echo"))
    dump_sync(d);
  append(d, term_text(terms_of(d), command_text(d, command)));
}

static bool names_an_assertion(const Dump *d, const Decl *label) {
  for (size_t i = 0; i < d->problem->items.count && label->is_label; i++)
    if (d->problem->items.at[i].decl == label)
      return true;
  return false;
}

/* The reply to get-value repeats the terms, so each gets a name that a person can read. */
static Term alias(Dump *d, const char *name, const char *suffix, Term term) {
  Terms *t = terms_of(d);
  Lowering *l = lowering_of(d);
  Text text = scratch_text(env_of(d));
  text_format(&text, "%s%s", name, suffix);
  Term key = term_text(t, text_string(&text));
  Term known = map_get(&l->memo, key, MEMO_OWNER + term->id);
  if (known)
    return known;
  const Decl *macro = *suffix ? NULL : find_declared(d->problem->front, name, NAME_FUNCTION);
  macro = macro && macro->kind == DECL_MACRO && macro->body == term ? macro : NULL;
  if (macro && names_an_assertion(d, macro))
    return decl_apply(t, macro, NULL, 0);
  Term plain = lower_value(l, term)->args[0]; /* of a zone, perhaps a choice; see narrow_zone */
  if (term->sort == t->unknown_sort ||
      (!macro && (is_constant(term) || !(term->flags & HAS_DATES))))
    return is_constant(term) && term->sort == t->zone_sort ? plain_constant(t, term) : plain;
  Decl *decl = decl_new(t, DECL_MACRO, key, 0);
  decl->result = plain->sort;
  decl->subject = macro; /* which is not in the dump, so that its name is free */
  emit(l, (Plain){PLAIN_DEFINE, plain, decl});
  known = decl_apply(t, decl, NULL, 0);
  map_put(&l->memo, key, MEMO_OWNER + term->id, known);
  return known;
}

static void push_aliases(Dump *d, Term term, const char *text) {
  static const char *const suffixes[2][3] = {{".year", ".month", ".day"},
                                             {".years", ".months", ".days"}};
  Terms *t = terms_of(d);
  const bool is_period = term->sort == t->period_sort;
  if (!is_period && term->sort != t->date_sort) {
    push_operand(t, alias(d, text, "", term));
    return;
  }
  for (Op part = 0; part < 3; part++) {
    Term field = term_apply(t, (is_period ? OP_PERIOD_YEARS : OP_DATE_YEAR) + part, t->int_sort,
                            NULL, ARGS(term));
    push_operand(t, alias(d, text, suffixes[is_period][part], field));
  }
}

/* Their helpers go before the check: a definition never changes its answer. */
void dump_values(Dump *d, const TermVec *terms, const TermVec *texts) {
  Terms *t = terms_of(d);
  dump_sync(d);
  const size_t base = t->operands.count;
  start_optional_part(lowering_of(d), "for the values that are asked for");
  for (size_t i = 0; i < terms->count; i++)
    push_aliases(d, terms->at[i], text_of(texts->at[i]));
  Term list = term_tuple_since(t, base);
  end_optional_part(lowering_of(d));
  collect(d, d->check ? d->check - 1 : d->commands.count);
  append(d, list->count ? plain_command(t, "get-value", ARGS(list))
                        : term_text(t, "(get-assignment)"));
}

void dump_note(Dump *d, const Sexp *command, size_t names) {
  for (size_t i = names; i < map_count(&d->problem->front->names); i++) {
    const MapEntry *entry = &d->problem->front->names.entries.at[i];
    const Decl *decl = entry->value;
    map_put(&d->names, entry->key, 0, entry->key);
    d->needs |=
        decl->body && !problem_has_dates(d->problem) ? decl->body->flags | decl->result->flags : 0;
  }
  if (command && !problem_has_dates(d->problem))
    text_format(&d->verbatim, "%s\n", command_text(d, command));
}

void dump_option(Dump *d, const Sexp *command) {
  if (!d->problem->items.count && !d->check) {
    text_format(&d->options, "%s\n", command_text(d, command));
    return;
  }
  dump_command(d, command);
  dump_note(d, command, SIZE_MAX);
}

static void write_header(Dump *d, Text *out, const char *logic) {
  write_produce_options(out, d->asks | d->produces);
  text_format(out, "%s(set-logic %s)\n", text_string(&d->options), logic);
}

static const char *free_prefix(Dump *d) {
  size_t marks = 0;
  for (size_t i = 0; i < map_count(&d->names); i++) {
    const char *name = text_of(d->names.entries.at[i].key);
    const size_t taken = name[0] == 't' ? strspn(name + 1, "!") : 0;
    marks = taken > marks && taken < 8 ? taken : marks;
  }
  Text prefix = scratch_text(env_of(d));
  text_format(&prefix, "t!%.*s", (int)marks, "!!!!!!!!");
  return text_string(&prefix);
}

static void free_alias_name(Dump *d, Decl *alias_decl) {
  Text name = scratch_text(env_of(d));
  text_add(&name, text_of(alias_decl->name));
  while (!alias_decl->subject && map_get(&d->names, alias_decl->name, 0)) {
    text_char(&name, '!');
    alias_decl->name = term_text(terms_of(d), text_string(&name));
  }
  RELEASE(&name);
}

/* Past this many commands nobody reads the whole, and size matters more than telling names. */
enum { MOST_COMMANDS_FOR_LONG_NAMES = 50000 };

static void reserve_script_names(Dump *d, LegibleNames *names) {
  for (size_t i = 0; i < map_count(&d->names); i++)
    take_name(&names->taken, text_of(d->names.entries.at[i].key));
  for (size_t i = 0; i < d->commands.count; i++) {
    const Plain command = d->commands.at[i];
    if (command.kind != PLAIN_DEFINE)
      continue;
    free_alias_name(d, (Decl *)command.decl);
    take_name(&names->taken, text_of(command.decl->name));
  }
}

/* The numbers show only if some zone is unknown, which has made the database whole. */
static void write_zone_legend(Dump *d, Text *out) {
  const Zones *zones = &terms_of(d)->zones;
  write_comment_line(out, "tzdata: ", problem_tzdata(d->problem));
  for (size_t i = 0; i < zones->zones.count && zones->is_whole; i++) {
    char label[32];
    (void)snprintf(label, sizeof label, "zone %zu: ", i);
    if (zones->zones.at[i]->is_named || d->has_open_zone)
      write_comment_line(out, label, zones->zones.at[i]->name);
  }
}

static void print_segment(Dump *d, Text *out) {
  const Plains *commands = &d->commands;
  Flags needs = problem_encoding(d->problem)->needs;
  bool has_proved_facts = false;
  for (size_t i = 0; i < commands->count; i++) {
    needs |= plain_needs(commands->at[i]);
    has_proved_facts |= marks_proved_fact(commands->at[i]);
    count_command(&d->work, commands->at[i]);
  }
  text_add(out, out->count ? "(reset)\n" : "");
  write_header(d, out, smallest_logic(needs));
  if (has_proved_facts)
    text_add(out,
             "; datesat-smt proved some facts here by itself, and a solver takes them on trust.\n"
             "; Each is marked below. --dump --search=exact leaves them out.\n");
  if (problem_tzdata(d->problem))
    write_zone_legend(d, out);
  LegibleNames names;
  legible_init(&names, terms_of(d), &env_of(d)->scratch);
  names.numbers_dates = commands->count > MOST_COMMANDS_FOR_LONG_NAMES;
  reserve_script_names(d, &names);
  Printer printer;
  printer_init(&printer, terms_of(d), &env_of(d)->scratch, out);
  printer.naming.prefix = free_prefix(d);
  print_dump(&printer, &names, commands);
}

static void end_segment_into(Dump *d, Text *out) {
  dump_sync(d);
  dump_stop(d); /* first, since the text needs its memory */
  const double start = seconds_now();
  print_segment(d, out);
  d->work.lowering_seconds += seconds_now() - start;
  d->commands.count = d->check = 0;
  d->has_open_zone = false;
  map_truncate(&d->names, 0);
  dump_note(d, NULL, 0);
}

/* Solvers disagree on what reset-assertions keeps, so the dump resets and declares again. */
void dump_end_segment(Dump *d, bool keep_declarations) {
  end_segment_into(d, &d->lowered);
  if (!keep_declarations)
    map_truncate(&d->names, 0);
}

void dump_end_problem(Dump *d) {
  if (!problem_has_dates(d->problem)) {
    text_add(&d->finished, d->finished.count ? "(reset)\n" : "");
    write_header(d, &d->finished,
                 d->logic.count ? text_string(&d->logic)
                                : plain_script_logic(d->problem->needs | d->needs));
    text_add(&d->finished, text_string(&d->verbatim));
    return;
  }
  text_add(&d->finished, d->finished.count && d->lowered.count ? "(reset)\n" : "");
  text_add(&d->finished, text_string(&d->lowered));
  end_segment_into(d, &d->finished);
}

void dump_stack(Dump *d) {
  d->finished.count = d->commands.count = 0;
  dump_stop(d);
  dump_note(d, NULL, 0);
  dump_sync(d);
  append(d, term_text(terms_of(d), "(check-sat)"));
  end_segment_into(d, &d->finished);
  map_truncate(&d->names, 0);
}
