/* The ranges of a time come from the runs, if the draft is exact. Otherwise the search finds the
 * start of each, and then the first value at which that model fails, with the other constants as
 * they are, or with the other times moving along. A zone is asked about history by history. */
#include "lower/encoding/cycle.h"
#include "query/lister.h"
#include "runs/runs.h"
#include "term/times.h"

/* In gates: some ten seconds. */
static const double MOST_WORK = 1e9;

/* Of steps that only lengthen one range, which may be a nanosecond at a time. */
enum { MOST_EXTENSIONS = 1000 };

static void note_days(Lister *l, Term first, Term last) {
  Terms *t = l->host->terms;
  Listing *listing = l->listing;
  Range days = {day_of_value(t, first)->range.lo, day_of_value(t, last)->range.hi};
  const bool touches = listing->ranges.count && LAST(&listing->ranges).hi + 1 >= days.lo;
  days.lo = touches ? LAST(&listing->ranges).hi + 1 : days.lo;
  listing->count += days.hi - days.lo + 1;
  if (touches)
    LAST(&listing->ranges).hi = days.hi;
  else
    PUSH(&t->env->scratch, &listing->ranges, days);
}

/* For numerals past all that are listed. */
static bool add_range(Lister *l, Term first, Term last) {
  Terms *t = l->host->terms;
  TermVec *times = &l->listing->times;
  const Term ends[] = {numbered_value(t, l->listing->sort, first),
                       numbered_value(t, l->listing->sort, last)};
  const bool touches = times->count && t_plus(t, number_of_value(t, LAST(times)), 1) == first;
  if (!touches && times->count / 2 >= most_ranges(l))
    return give_up(l, "there are more ranges than the limit");
  times->count -= touches;
  for (size_t i = touches; i < 2; i++)
    PUSH(&t->env->scratch, times, ends[i]);
  note_days(l, ends[0], ends[1]);
  return true;
}

typedef struct {
  Lister *lister;
  Interval numbers;
  Intervals ranges;
  RunsResult result;
} Sweeping;

/* A variable of its own stands for the number, since the constant may have been solved away. */
static void list_by_runs(void *argument) {
  Sweeping *s = argument;
  Lister *l = s->lister;
  Terms *t = l->host->terms;
  Term value = draft_quantity(&l->draft, l->number).value;
  Term own = flat_variable(t, STANDS_FOR_MOMENT, l->number, s->numbers);
  Term formula = in_context(&l->draft, t->truth, value);
  formula = is_flat_variable(value) ? flat_replace(t, formula, value, own)
                                    : t_and(t, formula, t_eq(t, own, value));
  Runner runner = {&l->host->store, .work_left = MOST_WORK};
  const RunsResult result = runs_list(&runner, formula, own, most_ranges(l) + 1, &s->ranges);
  verify(t->env,
         result != RUNS_NO_MODEL || (s->ranges.count && s->ranges.at[0].lo == s->numbers.lo &&
                                     LAST(&s->ranges).hi == s->numbers.hi),
         "a list of times differs from their least or greatest");
  s->result = result;
}

/* False if the runs could not list them. */
static bool is_swept(Lister *l, Term first, Term last) {
  Terms *t = l->host->terms;
  Sweeping s = {l, .result = RUNS_DECLINED};
  start_sweeping(l);
  if (l->sweeps && l->draft.is_exact && read_wide(first, &s.numbers.lo) &&
      read_wide(last, &s.numbers.hi))
    try_self_checked(&l->host->store, list_by_runs, &s);
  const bool is_listed = s.result == RUNS_NO_MODEL || s.result == RUNS_MODEL;
  for (size_t i = 0; i < s.ranges.count && is_listed && !l->listing->incomplete; i++)
    add_range(l, wide_numeral(t, s.ranges.at[i].lo), wide_numeral(t, s.ranges.at[i].hi));
  RELEASE(&s.ranges);
  return is_listed;
}

static Term apply_pair(Terms *t, Op op, Term a, Term b) {
  return term_apply(t, op, op == OP_SUB ? t->int_sort : t->bool_sort, NULL, ARGS(a, b));
}

/* The total formula that some formula fails, or is undefined. */
static Term fails_anywhere(const Lister *l) {
  Terms *t = l->host->terms;
  Lowering conditions;
  lowering_init(&conditions, t, &t->env->scratch, &MARCH, problem_bounds(l->problem),
                problem_undefined(l->problem));
  const size_t base = t->operands.count;
  for (size_t i = 0; i < l->formulas.count; i++)
    push_operand(t, total_form(&conditions, l->formulas.at[i]));
  map_release(&conditions.memo);
  RELEASE(&conditions.choices);
  return as_total(t, t_not(t, t_all_since(t, base)));
}

/* The last number up to which the onward search's model lasts from `first`. What has no value there
 * stays free, which can only end the range sooner. So does a moving time that reaches a bound. */
static Term end_of_range(Lister *l, Term first, Term last, bool moves_times) {
  Terms *t = l->host->terms;
  Problem *p = NULL;
  Search *search = search_open_derived(l->host, l->problem, &p);
  for (size_t i = 0, count = p->items.count; i < count; i++) {
    Term constant = declared_constant(t, &p->items.at[i]);
    Term value = constant ? evaluate(&l->onward->models.accepted, constant) : t->unknown;
    if (!is_value(t, value) || constant == l->constant)
      continue;
    if (!moves_times || !is_time_sort(t, value->sort) || value->sort == t->zone_sort) {
      problem_require(p, apply_pair(t, OP_EQ, constant, value), NOWHERE);
      continue;
    }
    Term ahead = t_sub(t, number_of_value(t, value), first);
    Term greatest = limits_of_sort(t, value->sort, problem_bounds(p)).greatest;
    last = greatest ? t_min(t, last, t_sub(t, greatest, ahead)) : last;
    Term distance = apply_pair(t, OP_SUB, number_term(t, constant), l->number);
    problem_require(p, apply_pair(t, OP_EQ, distance, ahead), NOWHERE);
  }
  problem_require(p, fails_anywhere(l), NOWHERE);
  problem_require(p, compared(l, OP_LE, last), NOWHERE);
  problem_add(p, (Item){ITEM_MINIMIZE, .formula = t->truth, .objective = l->number});
  Term failure = NULL;
  const Answer answer = optimum_under(l, search, compared(l, OP_GT, first), &failure);
  search_close(search);
  return answer == ANSWER_UNSAT ? last : failure ? t_plus(t, failure, -1) : first;
}

static void list_by_search(Lister *l, Term first, Term last) {
  Terms *t = l->host->terms;
  for (size_t extensions = 0;;) {
    const Term ends[] = {end_of_range(l, first, last, false), end_of_range(l, first, last, true)};
    Term end = t_le(t, ends[0], ends[1]) == t->truth ? ends[1] : ends[0];
    const size_t before = l->listing->times.count;
    if (!add_range(l, first, end) || end == last ||
        !find_extreme(l, l->onward, compared(l, OP_GT, end), &first))
      return;
    extensions = l->listing->times.count == before ? extensions + 1 : 0;
    if (extensions == MOST_EXTENSIONS) {
      give_up(l, "the search could not tell where the last range ends");
      return;
    }
  }
}

void list_times(void *lister) {
  Lister *l = lister;
  Terms *t = l->host->terms;
  Term first = NULL;
  Term last = NULL;
  if (!find_extreme(l, open_copy(l, ITEM_MAXIMIZE), t->truth, &last) ||
      !find_extreme(l, l->onward, t->truth, &first))
    return;
  Term day = term_int(t, NANOS_A_DAY);
  if (!range_contains(MODERATE,
                      range_hull(t_div(t, first, day)->range, t_div(t, last, day)->range)))
    ask_for_limits(l, "the values lie too far away");
  else if (!is_swept(l, first, last))
    list_by_search(l, first, last);
}

/* A history may be that of several zones. Their links are left out, unless no zone has it. */
void list_zones(void *lister) {
  Lister *l = lister;
  Terms *t = l->host->terms;
  const Zones *zones = &t->zones;
  Answer *answers =
      pool_alloc(&t->env->scratch, (size_t)(all_zones(&t->zones).hi + 1) * sizeof *answers);
  for (size_t i = 0; i < zones->names.all.count; i++) {
    const ZoneName *name = &zones->names.all.at[i];
    const int64_t number = (int64_t)name->number - 1;
    if (!name->number || (name->usual && zone_at(zones, number)->name != name->text))
      continue;
    Term zone = numbered_value(t, t->zone_sort, term_int(t, number));
    Term assumption = apply_pair(t, OP_EQ, l->constant, zone);
    if (answers[number] == ANSWER_UNKNOWN)
      answers[number] = search_decide(l->onward, &(TermVec){&assumption, 1, 1}, l->budget);
    const bool is_full = answers[number] == ANSWER_SAT && l->listing->zones.count >= most_ranges(l);
    if (answers[number] == ANSWER_UNKNOWN || is_full) {
      give_up(l, is_full ? "there are more zones than the limit"
                         : "the search could not tell for the next zone");
      return;
    }
    if (answers[number] == ANSWER_SAT)
      PUSH(&t->env->scratch, &l->listing->zones, name->text);
  }
}
