#include "script/commands.h"

#include "script/check.h"
#include "script/options.h"
#include "script/queries.h"
#include "script/stack.h"

#include <string.h>

/* The name that the outermost annotation gives to an assertion. */
static const Decl *label_of(Script *s, const Sexp *syntax) {
  for (; sexp_starts(syntax, "!") && syntax->first->kind == SEXP_RESERVED;
       syntax = syntax->first->next)
    for (const Sexp *item = sexp_at(syntax, 2); item; item = item->next)
      if (item->kind == SEXP_KEYWORD && sexp_is(item, ":named"))
        return find_declared(&s->front, item->next->text, NAME_FUNCTION);
  return NULL;
}

static void run_assert(Script *s, const Sexp *command, Text *reply) {
  const Sexp *syntax = sexp_at(command, 1);
  (void)reply;
  Term formula = elaborate_as(&s->front, syntax, s->terms.bool_sort, "an assertion");
  stack_assert(s, formula, label_of(s, syntax), sexp_text(&s->env, syntax), command->at);
}

static void run_objective(Script *s, const Sexp *command, Text *reply) {
  const Sexp *syntax = sexp_at(command, 1);
  (void)reply;
  Item item = {.text = sexp_text(&s->env, syntax), .at = command->at};
  item.kind = sexp_starts(command, "minimize")   ? ITEM_MINIMIZE
              : sexp_starts(command, "maximize") ? ITEM_MAXIMIZE
                                                 : ITEM_SOFT;
  item.objective = item.kind == ITEM_SOFT
                       ? elaborate_as(&s->front, syntax, s->terms.bool_sort, "a soft assertion")
                       : elaborate(&s->front, syntax);
  Text attributes = scratch_text(&s->env);
  item.group = item.kind == ITEM_SOFT ? term_text(&s->terms, "") : NULL;
  for (const Sexp *part = syntax->next; part && item.kind == ITEM_SOFT; part = part->next) {
    text_format(&attributes, "%s%s", attributes.count ? " " : "", sexp_text(&s->env, part));
    if (sexp_is(part, ":id") && part->next)
      item.group = term_text(&s->terms, sexp_text(&s->env, part->next));
  }
  item.attributes = attributes.count ? term_text(&s->terms, text_string(&attributes)) : NULL;
  stack_add_objective(s, item);
}

/* A tactic is advice on how to solve, and the answer does not depend on it. */
Causes read_assumptions(Script *s, const Sexp *command) {
  const Sexp *first = sexp_at(command, 1);
  if (!sexp_starts(command, "check-sat"))
    first = sexp_starts(command, "check-sat-assuming") ? first->first : NULL;
  Causes assumed = {0};
  for (const Sexp *syntax = first; syntax; syntax = syntax->next) {
    Term formula = elaborate_as(&s->front, syntax, s->terms.bool_sort, "an assumption");
    PUSH(&s->env.scratch, &assumed, (Cause){.formula = formula});
  }
  for (size_t i = 0; i < assumed.count; i++, first = first->next)
    assumed.at[i].text = text_of(term_text(&s->terms, sexp_text(&s->env, first)));
  return assumed;
}

static void run_check(Script *s, const Sexp *command, Text *reply) {
  const Causes assumed = read_assumptions(s, command);
  (void)reply;
  check_and_answer(s, &assumed);
}

static void run_level(Script *s, const Sexp *command, Text *reply) {
  const Sexp *numeral = sexp_at(command, 1);
  const uint64_t count = numeral ? read_count(s, numeral) : 1;
  (void)reply;
  if (sexp_starts(command, "pop"))
    stack_pop(s, count);
  else if (s->problem.depth + count < s->problem.depth)
    fail(&s->env, command->at, "the stack is past the limit of 2^64 levels");
  else
    stack_push(s, count);
}

static void run_reset(Script *s, const Sexp *command, Text *reply) {
  if (sexp_starts(command, "reset-assertions")) {
    stack_clear(s, s->problem.global_declarations || s->manner.habits.reset_keeps_declarations);
    return;
  }
  if (is_dumping(s))
    dump_end_problem(&s->dump);
  /* A client that waits for each success is still waiting for this one. */
  text_add(reply, s->conduct.print_success ? "success\n" : "");
  script_reset(s);
}

static void run_echo(Script *s, const Sexp *command, Text *reply) {
  (s->manner.habits.echoes_without_quotes && !is_compliant(s) ? text_add : text_quoted)(
      reply, sexp_at(command, 1)->text);
  text_char(reply, '\n');
}

static void run_unsupported(Script *s, const Sexp *command, Text *reply) {
  (void)s;
  (void)command;
  text_add(reply, "unsupported\n");
}

enum {
  ASKS = 1 << 0,
  ANSWERS = 1 << 1, /* writes its own response */
  PASSES = 1 << 2,  /* into a dump as it is */
  HEADS = 1 << 3,   /* belongs to the start of a dump, not to its body */
};

typedef struct {
  const char *name;
  unsigned traits;
  unsigned produces; /* what another solver must be told beforehand */
  void (*run)(Script *s, const Sexp *command, Text *reply);
  const Decl *(*declare)(Front *front, const Sexp *command);
} Command;

static const Command COMMANDS[] = {
    {"assert", .run = run_assert},
    {"declare-const", .declare = declare_const},
    {"declare-fun", .declare = declare_fun},
    {"check-sat", ANSWERS, .run = run_check},
    {"push", .run = run_level},
    {"pop", .run = run_level},
    {"define-fun", .declare = define_macro},
    {"define-const", .declare = define_macro},
    {"define-fun-rec", .declare = define_recursive},
    {"define-funs-rec", .declare = define_recursive},
    {"declare-sort", .declare = declare_sort},
    {"declare-sort-parameter", .declare = declare_sort},
    {"define-sort", .declare = define_sort},
    {"declare-datatype", .declare = declare_datatypes},
    {"declare-datatypes", .declare = declare_datatypes},
    {"check-sat-assuming", ANSWERS, .run = run_check},
    {"check-sat-using", ANSWERS, .run = run_check},
    {"minimize", .run = run_objective},
    {"maximize", .run = run_objective},
    {"assert-soft", .run = run_objective},
    {"get-value", ASKS, PRODUCE_MODELS, .run = get_value},
    {"eval", ASKS, PRODUCE_MODELS, .run = get_value},
    {"get-assignment", ASKS, PRODUCE_MODELS | PRODUCE_ASSIGNMENTS, .run = get_assignment},
    {"get-model", ASKS | PASSES, PRODUCE_MODELS, .run = get_model},
    {"get-assertions", ASKS | PASSES, PRODUCE_ASSERTIONS, .run = get_assertions},
    {"get-objectives", ASKS | PASSES, .run = get_objectives},
    {"get-unsat-core", ASKS | PASSES, PRODUCE_UNSAT_CORES, .run = get_unsat_core},
    {"get-unsat-assumptions", ASKS | PASSES, PRODUCE_UNSAT_ASSUMPTIONS,
     .run = get_unsat_assumptions},
    {"get-proof", ASKS | PASSES, .run = run_unsupported},
    {"get-info", ASKS | PASSES, .run = get_info},
    {"get-option", ASKS | PASSES, .run = get_option},
    {"echo", PASSES, .run = run_echo},
    {"set-info", .traits = PASSES},
    {"exit", .traits = PASSES},
    {"set-option", HEADS, .run = set_option},
    {"set-logic", HEADS, .run = set_logic},
    {"reset", HEADS, .run = run_reset},
    {"reset-assertions", .run = run_reset},
};

/* The grammar lets no other name through. */
static const Command *command_of(const Sexp *command) {
  const Command *row = COMMANDS;
  while (row < COMMANDS + COUNT_OF(COMMANDS) - 1 && strcmp(row->name, command->first->text) != 0)
    row++;
  return row;
}

bool is_query(const Sexp *command) { return command_of(command)->traits & ASKS; }

void run_command(Script *s, const Sexp *command) {
  const Command *row = command_of(command);
  const size_t names = map_count(&s->front.names);
  Text reply = scratch_text(&s->env);
  s->counts.commands++;
  s->exited = sexp_starts(command, "exit");
  s->dump.asks |= is_dumping(s) ? row->produces : 0;
  const Decl *decl = row->declare ? row->declare(&s->front, command) : NULL;
  if (decl && decl->kind != DECL_MACRO && decl->kind != DECL_SORT_ALIAS)
    stack_add(s, (Item){ITEM_DECLARATION, decl, .at = command->at});
  if (is_dumping(s) && (row->traits & PASSES))
    dump_command(&s->dump, command);
  else if (row->run)
    row->run(s, command, &reply);
  if (is_dumping(s)) {
    dump_note(&s->dump, row->traits & HEADS ? NULL : command, names);
    return;
  }
  if (!reply.count && !(row->traits & ANSWERS) && s->conduct.print_success)
    text_add(&reply, "success\n");
  respond(&s->reporter, &reply);
}
