#include "lower/encode.h"

#include "lower/encoding/rules.h"
#include "lower/kernel.h"

/* The views of a date recurse along its chain of operations; every so often the chain is cut. */
enum { LONGEST_CHAIN = 32 };

/* A tuned encoding adds days by cases while their range is narrower than this. */
enum { WIDEST_CASES = 64 };

static Term number_of(Lowering *l, Term date);
static Rep rep_in(Lowering *l, const Encoding *encoding, Term date);

static const Encoding *encoding_of(const Lowering *l, Term date) {
  return is_inline(&l->encoder, date) ? &HYBRID : l->encoder.encoding;
}

static Rep rep_of(Lowering *l, Term date) { return rep_in(l, encoding_of(l, date), date); }

static Rep unpack_rep(const Terms *t, Term packed) {
  Rep rep;
  for (size_t i = 0; i < REP_PARTS; i++)
    rep.part[i] = packed->args[i] == t->falsity ? NULL : packed->args[i];
  return rep;
}

static void aligned_reps(Lowering *l, const Encoding *encoding, const Term *dates, Rep reps[2]) {
  reps[0] = rep_in(l, encoding, dates[0]);
  reps[1] = rep_in(l, encoding, dates[1]);
  if (encoding->align)
    encoding->align(&l->encoder, &reps[0], &reps[1]);
}

static Rep literal_rep(Encoder *e, const Encoding *encoding, Term number) {
  return encoding->from_fields(e, literal_fields(e->terms, number));
}

static Rep free_rep(Encoder *e, Term date) {
  Terms *t = e->terms;
  const Encoding *encoding = e->encoding;
  const Rep rep = encoding->variable(e, date->args[0], date->range);
  if (has_lo(date->range))
    define_rep(e, rep,
               encoding->at_most(e, literal_rep(e, encoding, term_int(t, date->range.lo)), rep));
  if (has_hi(date->range))
    define_rep(e, rep,
               encoding->at_most(e, rep, literal_rep(e, encoding, term_int(t, date->range.hi))));
  return rep;
}

static Rep chosen_rep(Lowering *l, const Encoding *encoding, Term choice) {
  Rep reps[2];
  aligned_reps(l, encoding, choice->args + 1, reps);
  for (size_t i = 0; i < REP_PARTS; i++)
    if (reps[0].part[i])
      reps[0].part[i] =
          named(&l->encoder, "choice",
                t_ite(l->terms, choice->args[0], reps[0].part[i], reps[1].part[i]), EVERYTHING);
  return reps[0];
}

static Rep make_rep(Lowering *l, const Encoding *encoding, Term date) {
  Encoder *e = &l->encoder;
  const Term *args = date->args;
  if (is_literal_date(date))
    return literal_rep(e, encoding, args[0]);
  if (date->op == OP_DATE_FROM_DAYS || encoding != encoding_of(l, date))
    return encoding->from_number(e, named(e, "days", number_of(l, date), date->range));
  switch (date->op) {
  case OP_DATE_FREE: return free_rep(e, date);
  case OP_DATE_MK: return encoding->from_fields(e, (Fields){args[0], args[1], args[2]});
  case OP_PLUS_MONTHS: return encoding->add_months(e, rep_in(l, encoding, args[0]), args[1]);
  case OP_PLUS_DAYS: return encoding->add_days(e, rep_in(l, encoding, args[0]), args[1]);
  case OP_ITE: return chosen_rep(l, encoding, date);
  default: return unpack_rep(l->terms, args[0]);
  }
}

/* An older helper belongs to another date, or to none. */
static void note_parts(Terms *t, Rep rep, Term date) {
  for (size_t i = 0; i < REP_PARTS; i++) {
    Term part = rep.part[i];
    if (part && part->op == OP_HELPER && part->id > date->id &&
        !map_get(&t->notes, part, NOTE_DATE))
      map_put(&t->notes, part, NOTE_DATE, date);
  }
}

static Rep rep_in(Lowering *l, const Encoding *encoding, Term date) {
  const uint32_t tag = encoding == l->encoder.encoding ? MEMO_REP : MEMO_INLINE_REP;
  Term packed = map_get(&l->memo, date, tag);
  if (!packed) {
    packed = rep_key(l->terms, make_rep(l, encoding, date), l->terms->truth);
    map_put(&l->memo, date, tag, packed);
    if (l->encoder.is_for_dump)
      note_parts(l->terms, unpack_rep(l->terms, packed), date);
  }
  return unpack_rep(l->terms, packed);
}

/* The number of a sum is stated from the number of its start, so that the two cancel. */
static Term make_number(Lowering *l, Term date) {
  Encoder *e = &l->encoder;
  const Encoding *encoding = encoding_of(l, date);
  const Term *args = date->args;
  if (date->op == OP_PLUS_DAYS)
    return t_add(l->terms, number_of(l, args[0]), args[1]);
  if (date->op == OP_PLUS_MONTHS && encoding->days_moved) {
    Term start = number_of(l, args[0]);
    return t_add(l->terms, start, encoding->days_moved(e, rep_of(l, args[0]), args[1]));
  }
  if (date->op == OP_ITE) {
    Term then = number_of(l, args[1]);
    return t_ite(l->terms, args[0], then, number_of(l, args[2]));
  }
  return encoding->number(e, rep_of(l, date));
}

static Term number_of(Lowering *l, Term date) {
  if (date->op == OP_DATE_FROM_DAYS || date->op == OP_DATE_ENCODED)
    return date->args[date->count - 1];
  Term number = map_get(&l->memo, date, MEMO_NUMBER);
  if (!number) {
    number = make_number(l, date);
    map_put(&l->memo, date, MEMO_NUMBER, number);
  }
  return number;
}

static Fields fields_of(Lowering *l, Term date) {
  if (date->op == OP_DATE_MK)
    return (Fields){date->args[0], date->args[1], date->args[2]};
  return encoding_of(l, date)->fields(&l->encoder, rep_of(l, date));
}

static Term month_length_of(Lowering *l, Term date) {
  const Encoding *encoding = encoding_of(l, date);
  if (encoding->month_length)
    return encoding->month_length(&l->encoder, rep_of(l, date));
  const Fields fields = fields_of(l, date);
  return fields_month_length(&l->encoder, fields.year, fields.month);
}

/* A date whose representation would have to be found from its day number. */
static bool is_numeric(Term date) {
  return date->op == OP_DATE_FROM_DAYS && !is_literal_date(date);
}

static Term numeric_date(Terms *t, Term like, Term number) {
  return term_make(t, (Shape){OP_DATE_FROM_DAYS, t->date_sort, NULL, like->range}, ARGS(number));
}

static bool is_better_as_number(const Lowering *l, Term date) {
  if (date->op == OP_ITE)
    return l->numbers_only || is_numeric(date->args[1]) || is_numeric(date->args[2]);
  if (date->op != OP_PLUS_DAYS)
    return false;
  Term days = date->args[1];
  const bool by_cases =
      encoding_of(l, date)->tuned && range_narrower_than(days->range, WIDEST_CASES);
  return l->numbers_only || is_numeric(date->args[0]) || !(is_numeral(days) || by_cases);
}

static Term date_node(Lowering *l, Term like, const Term *args) {
  Terms *t = l->terms;
  if (like->op == OP_DATE_FREE && l->numbers_only)
    return numeric_date(t, like, helper(&l->encoder, "days", like->args[0], like->range));
  Term date = term_rebuild(t, like, args);
  if (is_better_as_number(l, date))
    return numeric_date(t, date, number_of(l, date));
  if (date->chain < LONGEST_CHAIN)
    return date;
  Term packed = rep_key(t, rep_of(l, date), t->truth);
  Term number = number_of(l, date);
  /* Carries the flags and binders that decide its encoding. */
  Term kept = term_tuple(t, ARGS(date));
  return term_make(t, (Shape){OP_DATE_ENCODED, t->date_sort, NULL, date->range},
                   ARGS(packed, kept, number));
}

static Term origin_of(Term date) {
  while (date->op == OP_PLUS_DAYS || date->op == OP_PLUS_MONTHS)
    date = date->args[0];
  return date;
}

static Term compare_numbers(Lowering *l, Op op, const Term *dates) {
  Terms *t = l->terms;
  Term a = number_of(l, dates[0]);
  Term b = number_of(l, dates[1]);
  /* From one origin, all but the distances cancel. */
  if (origin_of(dates[0]) == origin_of(dates[1])) {
    a = t_sub(t, a, b);
    b = term_int(t, 0);
  }
  return op == OP_EQ ? equal(&l->encoder, a, b) : t_le(t, a, b);
}

static Term compare_reps(Lowering *l, const Encoding *encoding, Op op, const Term *dates) {
  Terms *t = l->terms;
  Rep reps[2];
  aligned_reps(l, encoding, dates, reps);
  if (op != OP_EQ)
    return encoding->at_most(&l->encoder, reps[0], reps[1]);
  const size_t base = t->operands.count;
  for (size_t i = 0; i < REP_PARTS; i++)
    if (reps[0].part[i])
      push_operand(t, equal(&l->encoder, reps[0].part[i], reps[1].part[i]));
  return t_all_since(t, base);
}

static Term compare(Lowering *l, Term like, const Term *dates) {
  Term pair = term_rebuild(l->terms, like, dates);
  const Encoding *encoding = encoding_of(l, pair);
  const bool adds_days = dates[0]->op == OP_PLUS_DAYS || dates[1]->op == OP_PLUS_DAYS;
  if (is_numeric(dates[0]) || is_numeric(dates[1]) ||
      (encoding->tuned && adds_days && origin_of(dates[0]) == origin_of(dates[1])))
    return compare_numbers(l, like->op, dates);
  Term result = compare_reps(l, encoding, like->op, dates);
  if (encoding->days_moved) {
    PUSH(l->pool, &l->compared, pair);
    PUSH(l->pool, &l->compared, result);
  }
  return result;
}

static bool solver_has_number(const Lowering *l, Term date) {
  Term origin = origin_of(date);
  Term number =
      origin->op == OP_DATE_FROM_DAYS ? origin->args[0] : map_get(&l->memo, origin, MEMO_NUMBER);
  for (size_t i = 0; number && number->op == OP_ADD && i < number->count; i++)
    if (number->args[i]->op == OP_HELPER && !has_mark(&l->marks, number->args[i], MARK_REACHED))
      return false;
  return number != NULL;
}

void compare_numbered_constants(Lowering *l) {
  enum { MOST_CONSTANTS = 4 };
  Term dates[MOST_CONSTANTS];
  size_t count = 0;
  for (size_t i = 0; i < l->constants.count && l->constants.count <= MOST_CONSTANTS; i++) {
    Term date =
        map_get(&l->memo, map_get(&l->memo, l->constants.at[i], MEMO_REDUCED), MEMO_ENCODED);
    if (date && date->op == OP_DATE_FREE && l->encoder.encoding->days_moved &&
        solver_has_number(l, date))
      dates[count++] = date;
  }
  for (size_t i = 0; i < count * count; i++)
    encode(l, k_at_most(l, dates[i / count], dates[i % count]));
}

Term comparison_link(Lowering *l, const Term *compared) {
  const Term *dates = compared[0]->args;
  if (!solver_has_number(l, dates[0]) || !solver_has_number(l, dates[1]))
    return l->terms->truth;
  return t_iff(l->terms, compared[1], compare_numbers(l, compared[0]->op, dates));
}

static Term needs_no_look(void *context, Term term) {
  (void)context;
  return is_leaf(term) || (!(term->flags & HAS_DATES) && (term->flags & NOT_PURE)) ? term : NULL;
}

static bool is_division_by_constant(Term term, const Term *args) {
  return term->count == 2 && is_small(args[1]) && small_value(args[1]) > 0;
}

static Term encode_from_arguments(void *context, Term term, const Term *args) {
  Lowering *l = context;
  Terms *t = l->terms;
  if (term->sort == t->date_sort)
    return date_node(l, term, args);
  switch (term->op) {
  case OP_DATE_YEAR: return fields_of(l, args[0]).year;
  case OP_DATE_MONTH: return fields_of(l, args[0]).month;
  case OP_DATE_DAY: return fields_of(l, args[0]).day;
  case OP_DATE_TO_DAYS: return number_of(l, args[0]);
  case OP_MONTH_LENGTH: return month_length_of(l, args[0]);
  case OP_WITHIN: return confined(&l->encoder, args[0], term->range);
  case OP_DIV:
  case OP_MOD:
    if (is_division_by_constant(term, args))
      return (term->op == OP_DIV ? quotient : residue)(&l->encoder, args[0], small_value(args[1]));
    return t_rebuild(t, term, args);
  default: return args[0]->sort == t->date_sort ? compare(l, term, args) : t_rebuild(t, term, args);
  }
}

Term encode(Lowering *l, Term kernel) {
  const Rewrite how = {l->terms, &l->memo, MEMO_ENCODED, l, needs_no_look, encode_from_arguments};
  return rewrite(&how, kernel);
}

Rep encoded_unknowns(Lowering *l, Term free_date) {
  Term date = encode(l, free_date);
  return date->op == OP_DATE_FROM_DAYS ? (Rep){{date->args[0]}} : rep_of(l, date);
}

Term decoded_number(Lowering *l, Term free_date, Rep values) {
  if (encode(l, free_date)->op == OP_DATE_FROM_DAYS)
    return values.part[0];
  return l->encoder.encoding->number(&l->encoder, values);
}
