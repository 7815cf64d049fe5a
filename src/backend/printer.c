#include "backend/printer.h"

#include "backend/layout.h"
#include "term/plain_sorts.h"
#include "term/theory.h"

#include <stdio.h>

void printer_init(Printer *p, Terms *terms, Pool *pool, Text *out) {
  *p = (Printer){.naming = {terms, DEFAULT_PREFIX, .renamed.pool = pool, .defined.pool = pool},
                 .pool = pool,
                 .out = out,
                 .marks.pool = pool,
                 .spare.pool = pool,
                 .lets.pool = pool};
}

void end_command(Printer *p, size_t start) {
  text_add(p->out, ")\n");
  if (is_for_people(p))
    break_lines(p->out, start, &p->spare);
}

static void print_sort(Printer *p, const char *before, Sort sort) {
  text_add(p->out, before);
  write_plain_sort(&p->naming, p->out, sort);
}

static void print_name(Printer *p, const char *before, const Decl *decl) {
  text_add(p->out, before);
  write_name(&p->naming, p->out, decl);
}

static void print_constructors(Printer *p, const Decl *datatype) {
  text_add(p->out, datatype->arity ? "(par (" : "");
  write_sort_parameters(&p->naming, p->out, datatype);
  text_add(p->out, datatype->arity ? ") (" : "(");
  for (const Decl *c = datatype->constructors; c; c = c->next) {
    print_name(p, c == datatype->constructors ? "(" : " (", c);
    for (size_t i = 0; i < c->arity; i++) {
      print_name(p, " (", c->selectors[i]);
      print_sort(p, " ", c->parameters[i]);
      text_char(p->out, ')');
    }
    text_char(p->out, ')');
  }
  text_add(p->out, datatype->arity ? "))" : ")");
}

/* A term that is left to the solver may have the sort's own name in its text. */
static void print_alias(Printer *p, const Decl *sort) {
  if (!has_stand_in(&p->naming, sort))
    return;
  text_add(p->out, "(define-sort ");
  text_symbol(p->out, text_of(sort->name));
  text_add(p->out, " (");
  write_sort_parameters(&p->naming, p->out, sort);
  print_name(p, sort->arity ? ") (" : ") ", sort);
  text_add(p->out, sort->arity ? " " : "");
  write_sort_parameters(&p->naming, p->out, sort);
  text_add(p->out, sort->arity ? "))\n" : ")\n");
}

static void print_datatypes(Printer *p, const Decl *group) {
  text_add(p->out, "(declare-datatypes (");
  for (const Decl *datatype = group; datatype; datatype = datatype->next) {
    print_name(p, datatype == group ? "(" : " (", datatype);
    text_format(p->out, " %zu)", plain_arity(&p->naming, datatype));
  }
  for (const Decl *datatype = group; datatype; datatype = datatype->next) {
    text_add(p->out, datatype == group ? ") (" : " ");
    print_constructors(p, datatype);
  }
  text_add(p->out, "))\n");
  for (const Decl *datatype = group; datatype; datatype = datatype->next)
    print_alias(p, datatype);
}

static void print_declaration(Printer *p, const Decl *decl) {
  const Terms *t = p->naming.terms;
  if (decl->kind == DECL_DATATYPE) {
    print_datatypes(p, decl);
    return;
  }
  if (decl->is_sort_parameter) {
    print_name(p, "(declare-sort-parameter ", decl);
    text_add(p->out, ")\n");
    return;
  }
  if (decl->kind == DECL_SORT) {
    print_name(p, "(declare-sort ", decl);
    text_format(p->out, " %zu)\n", decl->arity);
    print_alias(p, decl);
    return;
  }
  print_name(p, decl->arity ? "(declare-fun " : "(declare-const ", decl);
  for (size_t i = 0; i < decl->arity; i++) {
    text_add(p->out, i ? " " : " (");
    if (decl->parameters[i] == t->period_sort)
      text_add(p->out, "Int Int Int");
    else
      print_sort(p, "", decl->parameters[i]);
  }
  print_sort(p, decl->arity ? ") " : " ", decl->result);
  text_add(p->out, ")\n");
}

static bool can_define(const Printer *p, Term term) {
  return !term->free && term->sort != p->naming.terms->unknown_sort && term->op != OP_ASCRIBE;
}

typedef struct {
  Printer *printer;
  Map met;
} Sharing;

static bool is_unmet(void *context, Term term) {
  Sharing *sharing = context;
  if (is_short(term) || term->op == OP_ATTRIBUTE ||
      has_mark(&sharing->printer->marks, term, MARK_DEFINED) || map_get(&sharing->met, term, 0))
    return false;
  map_put(&sharing->met, term, 0, term);
  return true;
}

static void define_if_printed(void *context, Term term) {
  Printer *p = ((Sharing *)context)->printer;
  if (!term->sort || !can_define(p, term))
    return;
  if (!has_mark(&p->marks, term, MARK_PRINTED)) {
    set_mark(&p->marks, term, MARK_PRINTED);
    return;
  }
  const size_t start = p->out->count;
  text_add(p->out, "(define-fun ");
  write_shared_name(&p->naming, p->out, term);
  print_sort(p, " () ", term->sort);
  text_char(p->out, ' ');
  print_term(p, term, 0);
  end_command(p, start);
  set_mark(&p->marks, term, MARK_DEFINED);
}

/* A let cannot span commands, so a part that an earlier command had gets a define-fun. No part is
 * then written more than twice. */
static void share_with_earlier(Printer *p, Term term) {
  Sharing sharing = {p, {.pool = &p->naming.terms->env->scratch}};
  walk(p->naming.terms, term, is_unmet, define_if_printed, &sharing);
  map_release(&sharing.met);
}

static void print_recursive(Printer *p, Term definitions) {
  const size_t start = p->out->count;
  text_add(p->out, "(define-funs-rec (");
  for (size_t i = 0; i < definitions->count; i += 2) {
    Term call = definitions->args[i];
    print_name(p, i ? " (" : "(", decl_of(call));
    text_char(p->out, ' ');
    print_variables(p, call);
    print_sort(p, " ", call->sort);
    text_char(p->out, ')');
  }
  for (size_t i = 0; i < definitions->count; i += 2) {
    Term call = definitions->args[i];
    text_add(p->out, i ? " " : ") (");
    print_term(p, definitions->args[i + 1], call->free ? call->free->serial : 0);
  }
  text_char(p->out, ')');
  end_command(p, start);
}

/* Defines nothing, since a definition after a check would void its model. */
static void print_command(Printer *p, Term command) {
  const size_t start = p->out->count;
  text_add(p->out, command->count ? "(" : "");
  write_leaf(&p->naming, p->out, command);
  for (size_t i = 0; i < command->count; i++) {
    Term arg = command->args[i];
    const bool is_list = arg->op == OP_TUPLE;
    text_add(p->out, is_list ? " (" : " ");
    for (size_t j = 0; j < (is_list ? arg->count : 1); j++) {
      text_add(p->out, j ? " " : "");
      print_term(p, is_list ? arg->args[j] : arg, 0);
    }
    text_add(p->out, is_list ? ")" : "");
  }
  /* Tools drop a check or a question by its line, and those hold little but names. */
  if (command->count && command->args[0]->op != OP_TUPLE)
    end_command(p, start);
  else
    text_add(p->out, command->count ? ")\n" : "\n");
}

static void print_formula(Printer *p, Plain command) {
  share_with_earlier(p, command.term);
  const size_t start = p->out->count;
  if (command.kind == PLAIN_DEFINE) {
    print_name(p, "(define-fun ", command.decl);
    print_sort(p, " () ", command.term->sort);
  }
  text_add(p->out, command.kind == PLAIN_DEFINE ? " " : command.decl ? "(assert (! " : "(assert ");
  print_term(p, command.term, 0);
  if (command.kind == PLAIN_ASSERT && command.decl) {
    print_name(p, " :named ", command.decl);
    text_char(p->out, ')');
  }
  end_command(p, start);
}

static void print_by_kind(Printer *p, Plain command) {
  switch (command.kind) {
  case PLAIN_DECLARE: print_declaration(p, command.decl); break;
  case PLAIN_HELPER:
    text_add(p->out, "(declare-const ");
    write_leaf(&p->naming, p->out, command.term);
    print_sort(p, " ", command.term->sort);
    text_add(p->out, ")\n");
    break;
  case PLAIN_RECURSIVE: print_recursive(p, command.term); break;
  case PLAIN_DEFINE:
  case PLAIN_ASSERT: print_formula(p, command); break;
  case PLAIN_PUSH:
    marks_push(&p->marks);
    text_add(p->out, "(push 1)\n");
    break;
  case PLAIN_POP:
    marks_pop(&p->marks);
    text_add(p->out, "(pop 1)\n");
    break;
  case PLAIN_COMMAND: print_command(p, command.term); break;
  case PLAIN_COMMENT:
  case PLAIN_REMARK: write_comment_line(p->out, "", text_of(command.term)); break;
  }
}

/* Once in each scope; the sort's mark says whether it has been. */
static void declare_at(Printer *p, size_t offset, Sort sort, const char *declaration) {
  if (has_mark(&p->marks, sort, MARK_DEFINED))
    return;
  set_mark(&p->marks, sort, MARK_DEFINED);
  const size_t size = strlen(declaration);
  const size_t moved = p->out->count - offset;
  text_append(p->out, declaration, size);
  memmove(p->out->at + offset + size, p->out->at + offset, moved);
  memmove(p->out->at + offset, declaration, size);
}

void print_plain(Printer *p, Plain command) {
  Naming *n = &p->naming;
  const size_t start = p->out->count;
  n->written_tags = 0;
  n->has_written_record = false;
  print_by_kind(p, command);
  for (unsigned place = 0; n->written_tags >> place; place++) {
    Sort sort = sort_of_letter(n->terms, TAGGED_SORTS[place]);
    char declaration[64];
    (void)snprintf(declaration, sizeof declaration, "(declare-sort " PLAIN_PREFIX "%s 0)\n",
                   text_of(sort->data));
    if (n->written_tags >> place & 1)
      declare_at(p, start, sort, declaration);
  }
  if (n->has_written_record)
    declare_at(p, start, n->terms->period_sort, PERIOD_RECORD_DECLARATION);
}
