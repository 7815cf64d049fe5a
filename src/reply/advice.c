#include "reply/advice.h"

#include "term/real.h"
#include "term/value.h"
#include "term/walk.h"

static void start_note(const Reporter *r, Text *out, const char *words) {
  write_place(r, out, NOWHERE);
  text_format(out, "note: %s", words);
}

static bool is_timeout(const char *reason) { return !strcmp(reason, "timeout"); }
static bool is_interrupt(const char *reason) { return !strcmp(reason, "interrupted"); }

static void write_cause(const Reporter *r, Text *out, const char *reason) {
  start_note(r, out, "unknown, because ");
  if (is_timeout(reason) || is_interrupt(reason)) {
    text_add(out, is_timeout(reason) ? "the time ran out" : "the check was interrupted");
  } else if (!strcmp(reason, "incomplete")) {
    text_add(out, "no way of deciding could settle the problem");
  } else {
    text_add(out, "the search gave up: ");
    text_one_line(out, reason);
  }
  text_char(out, '\n');
}

static bool has_objective(const Problem *p) {
  for (size_t i = 0; i < p->items.count; i++)
    if (is_objective(&p->items.at[i]))
      return true;
  return false;
}

/* A calendar that has no closed form carries the flag too. */
static bool note_product(void *found, Term term) {
  Flags inherited = 0;
  for (size_t i = 0; i < term->count; i++)
    inherited |= term->args[i]->flags;
  *(bool *)found |= (term->flags & ~inherited & HAS_NONLINEAR) && !is_business_op(term->op);
  return term->flags & HAS_NONLINEAR;
}

static bool has_product(const Problem *p) {
  bool found = false;
  for (size_t i = 0; i < p->items.count && (p->needs & HAS_NONLINEAR) && !found; i++) {
    const Item *item = &p->items.at[i];
    if (item->formula)
      walk_once(p->terms, item->formula, NULL, note_product, &found);
    if (item->objective)
      walk_once(p->terms, item->objective, NULL, note_product, &found);
  }
  return found;
}

static void write_remedies(const Reporter *r, Text *out, const Problem *p, Shortfall shortfall) {
  const bool has_dates = p->needs & HAS_DATES;
  const bool is_late = is_timeout(shortfall.reason);
  const bool is_default =
      !p->given.solver && !p->given.ways && problem_encoding(p) == encoding_at(0);
  const struct {
    bool applies;
    const char *text;
  } remedies[] = {
      {is_late, "allow more time, with --timeout or --time-limit"},
      {has_dates && !has_lo(problem_bounds(p)),
       "limit the dates with --bounds=FIRST..LAST, though unsat then holds only for those"},
      {has_dates && is_late && has_lo(problem_bounds(p)), "narrow the bounds"},
      {has_product(p), "give few values to each unknown that multiplies or divides another"},
      {p->needs & HAS_QUANTIFIERS, "give each quantified variable a short range"},
      {p->needs & HAS_RECURSION, "limit the length of each sum, and the depth of each recursion"},
      {shortfall.best->count, "limit the objective with a constraint"},
      {has_dates && !is_default, "use the default solver, encoding and search"},
      {!is_late && !p->given.solver, "try another solver, as with --solver=cvc5"},
  };
  for (size_t i = 0; i < COUNT_OF(remedies); i++)
    if (remedies[i].applies) {
      start_note(r, out, "it may help to ");
      text_format(out, "%s\n", remedies[i].text);
    }
}

static void write_best(const Reporter *r, Text *out, const Optimum *best, bool is_proved) {
  start_note(r, out, is_proved ? "proved optimal: " : "best so far: ");
  text_one_line(out, best->name);
  text_add(out, " = ");
  if (best->value.term && is_real_value(best->value.term))
    real_write_plain(out, r->terms, best->value.term);
  else if (best->value.term)
    value_write_plain(out, best->value.term);
  else
    text_add(out, best->is_maximum ? "oo" : "-oo");
  text_char(out, '\n');
}

void report_unknown(Reporter *r, const Problem *p, Shortfall shortfall) {
  /* Whoever sends diagnostics there is a program, and would take these lines for replies. */
  if (!strcmp(text_string(&r->output.names[CHANNEL_DIAGNOSTIC]),
              text_string(&r->output.names[CHANNEL_REGULAR])))
    return;
  Text out = scratch_text(r->terms->env);
  write_cause(r, &out, shortfall.reason);
  if (!is_interrupt(shortfall.reason))
    write_remedies(r, &out, p, shortfall);
  for (size_t i = 0; i < shortfall.best->count; i++)
    write_best(r, &out, &shortfall.best->at[i], i < shortfall.proved);
  if (!shortfall.best->count && has_objective(p))
    start_note(r, &out, "no value of the objective is known yet\n");
  output_write(&r->output, CHANNEL_DIAGNOSTIC, &out);
}
