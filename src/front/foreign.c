/* Symbols that the checker does not know: another theory's, a solver's own, or a misspelling. */
#include "front/apply.h"

#include "front/bits.h"
#include "front/strings.h"
#include "term/theory.h"

#include <string.h>
#include <strings.h>

static const char SOLVERS_CONSTANTS[] =
    "RNE RNA RTP RTN RTZ roundNearestTiesToEven roundNearestTiesToAway roundTowardPositive "
    "roundTowardNegative roundTowardZero pi euler nil";

static bool has_theory_prefix(const char *name) {
  static const char *const prefixes[] = {"bv",   "str.",  "re.",  "fp",     "seq.", "set.",
                                         "bag.", "real.", "int.", "tuple.", "rel.", "sep."};
  for (size_t i = 0; i < COUNT_OF(prefixes); i++)
    if (starts_with(name, prefixes[i]))
      return true;
  return false;
}

static Sort result_sort(const Terms *t, const char *name) {
  if (is_listed(name, "str.len str.indexof str.to_int str.to.int str.to_code seq.len seq.indexof "
                      "bv2nat bv2int set.card rem"))
    return t->int_sort;
  if (is_listed(name, "fp.to_real ^ pi euler real.pi sqrt exp sin cos tan asin acos atan"))
    return t->real_sort;
  return t->unknown_sort;
}

/* What people type for the theory's symbols. */
static const char *usual_correction(const char *name) {
  static const char *const mistakes[][2] = {
      {"date.mk", "date mk-date mk_date mkdate make-date date.make date.new date.of date.from_ymd"},
      {"period.mk", "period mk-period mk_period mkperiod make-period period.make period.of"},
      {"date.add", "date.plus date.+ date+ add-period add_period date.add_days date.add_months "
                   "date.add_years"},
      {"date.sub", "date.minus date.- date.subtract"},
      {"period.add", "period.plus period.+"},
      {"period.sub", "period.minus period.-"},
      {"period.mul", "period.times period.scale period.*"},
      {"date.<", "date.lt date.before"},
      {"date.<=", "date.le date.leq"},
      {"date.>", "date.gt date.after"},
      {"date.>=", "date.ge date.geq"},
      {"=", "date.= date.eq period.= period.eq"},
      {"date.iso", "date.parse date.from_iso"},
      {"date.to_iso", "date.format date.to_string date.isoformat"},
      {"date.weekday", "date.day_of_week date.dow"},
      {"date.in_leap_year", "date.is_leap date.is_leap_year date.leap"},
      {"date.diff", "date.diff_days date.between"},
      {"zone.named", "zone.iso zone.of zone.mk zone.name zone"},
      {"instant.iso", "instant.parse instant.of instant.mk"},
      {"instant.local", "instant.to_local instant.at_zone instant.in_zone instant.astimezone"},
      {"duration.hours", "duration.days"},
  };
  for (size_t i = 0; i < COUNT_OF(mistakes); i++)
    if (is_listed(name, mistakes[i][1]))
      return mistakes[i][0];
  return NULL;
}

static Guess guess_symbol(const Front *front, const char *name) {
  Guess guess = {.word = name, .best = usual_correction(name)};
  guess_in_scope(front, &guess, NAME_FUNCTION);
  for (Op op = 0; op < OP_COUNT; op++) {
    const char *known = symbol_of(op)->name;
    if (known && is_theory_op(op) && !guess.best && !strcmp(strchr(known, '.') + 1, name))
      guess = (Guess){name, known, 0};
    if (known)
      guess_consider(&guess, known);
  }
  return guess;
}

static bool has_dated_argument(const Application *a) {
  for (size_t i = 0; i < a->count; i++)
    if (a->args[i]->sort->flags & HAS_DATES)
      return true;
  return false;
}

static void question_symbol(const Application *a) {
  Front *front = a->front;
  const char *name = a->name->text;
  const bool plausible = a->count ? has_theory_prefix(name) || is_listed(name, "concat rem ^ @")
                                  : is_listed(name, SOLVERS_CONSTANTS) ||
                                        (has_theory_prefix(name) && strchr(name, '.'));
  if (plausible)
    return;
  const Guess guess = guess_symbol(front, name);
  doubt_name(front, a->name, a->count ? "function" : "symbol", guess_hint(front->env, &guess));
  const bool about_dates = !strncasecmp(name, "date", 4) || !strncasecmp(name, "period", 6) ||
                           usual_correction(name) || has_dated_argument(a) ||
                           starts_with(name, "instant.") || starts_with(name, "duration.") ||
                           starts_with(name, "zone.");
  if (about_dates || (front->strict && !a->count && !a->wanted))
    fail_on_doubt(front);
}

Term leave_to_solver(Application *a, Sort sort) {
  Front *front = a->front;
  if (has_dated_argument(a) || (sort->flags & HAS_DATES))
    fail(front->env, a->syntax->at, "'%.80s' is unsupported on dates and periods", name_of(a));
  const Sexp *identifier = a->count ? a->syntax->first : a->syntax;
  Term text = term_text(front->terms, sexp_text(front->env, identifier));
  return term_apply(front->terms, OP_FOREIGN, sort, text, a->args, a->count);
}

static Term apply_conversion(Application *a) {
  Terms *t = a->front->terms;
  const bool to_real = sexp_is(a->name, "to_real");
  expect_count(a, 1);
  if (to_real && a->args[0]->sort == t->real_sort)
    return a->args[0];
  expect_sort(a, 0, to_real ? t->int_sort : t->real_sort);
  Sort sort = to_real ? t->real_sort : sexp_is(a->name, "to_int") ? t->int_sort : t->bool_sort;
  return term_apply(t, OP_OPAQUE, sort, term_text(t, a->name->text), a->args, 1);
}

static Term apply_divisible(Application *a, const Sexp *divisor) {
  Terms *t = a->front->terms;
  expect_count(a, 1);
  expect_sort(a, 0, t->int_sort);
  if (divisor->kind != SEXP_NUMERAL || is_int(read_numeral(t, divisor->text), 0))
    fail(t->env, divisor->at, "'divisible' takes a positive numeral");
  const Term operands[] = {a->args[0], read_numeral(t, divisor->text)};
  Term remainder = term_apply(t, OP_MOD, t->int_sort, NULL, operands, 2);
  Term zero = term_int(t, 0);
  return term_apply(t, OP_EQ, t->bool_sort, NULL, ARGS(remainder, zero));
}

static Term apply_indexed(Application *a) {
  Front *front = a->front;
  if (sexp_is(sexp_at(a->name, 1), "divisible") && a->name->count == 3)
    return apply_divisible(a, sexp_at(a->name, 2));
  /* (_ map f) and its like would reach a function without its dates being lowered. */
  for (const Sexp *index = sexp_at(a->name, 2); index; index = index->next) {
    const Sexp *name = is_list(index) ? index->first : index;
    const Decl *decl =
        name && name->kind == SEXP_SYMBOL ? find_declared(front, name->text, NAME_FUNCTION) : NULL;
    if (decl && decl->overloaded)
      fail(front->env, index->at, "an overloaded name is unsupported as an index");
    if (decl && (decl->flags & HAS_DATES))
      fail(front->env, index->at, "'%.80s' is unsupported on dates and periods", name_of(a));
  }
  return leave_to_solver(a, a->wanted ? a->wanted : front->terms->unknown_sort);
}

Term apply_foreign(Application *a) {
  Term bits = apply_bits(a);
  if (bits)
    return bits;
  Term string = apply_string(a);
  if (string)
    return string;
  if (is_list(a->name))
    return apply_indexed(a);
  if (is_listed(a->name->text, "to_real to_int is_int"))
    return apply_conversion(a);
  question_symbol(a);
  return leave_to_solver(a, a->wanted ? a->wanted : result_sort(a->front->terms, a->name->text));
}
