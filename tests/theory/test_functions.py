"""Each function of the theory against outside references, on constants and on unknown dates."""
import json
import random

from oracles.random_scripts import edgy_day
from oracles.reference import Day, Period, evaluate, show
from support import ENCODINGS, Case, execute, for_each

UNARY = ("year month day to_days weekday day_of_year iso_week iso_year days_in_month in_leap_year "
         "quarter month_start month_end").split()
BY_PERIOD = "add sub add_up add_over rounds".split()
BY_DATE = "diff diff_months diff_years diff_workdays min max < <=".split()


def applications(rng, count):
    """Pairs of a term over x, y and n, and values for those."""
    for _ in range(count):
        x = rng.choice([edgy_day(rng), Day(rng.randint(1990, 2030), 1, 1).plus_days(rng.randint(-4, 4))])
        y = x.plus_months(rng.randint(-25, 25)).plus_days(rng.randint(-2, 2))
        period = ("period.mk", rng.randint(-1, 1), rng.choice(["n", rng.randint(-13, 13)]),
                  rng.choice([0, "n", rng.randint(-9, 9)]))
        terms = [(f"date.{name}", "x") for name in UNARY]
        terms += [(f"date.{name}", "x", period) for name in BY_PERIOD]
        terms += [(f"date.{name}", "x", "y") for name in BY_DATE]
        terms += [("date.add_workdays", "x", count) for count in ("n", rng.randint(-11, 11))]
        terms += [("date.from_days", ("+", "n", x.number())), ("date.valid", x.year, 2, ("+", "n", 28))]
        yield terms, {"x": x, "y": y, "n": rng.randint(-11, 11)}


def substituted(term, values):
    if isinstance(term, tuple) and not isinstance(term, (Day, Period)):
        return (term[0], *(substituted(arg, values) for arg in term[1:]))
    return values.get(term, term) if isinstance(term, str) else term


def pinned_script(seed, count):
    """The solver must find the dates: each check is sat, and then unsat for any other value."""
    lines = ["(declare-const x Date)(declare-const y Date)(declare-const n Int)(declare-const on Bool)"]
    for terms, values in applications(random.Random(seed), count):
        pins = " ".join(show(("=", name, value)) for name, value in values.items())
        facts = " ".join(show(("=", term, evaluate(term, values))) for term in terms)
        lines.append(f"(push 1)(assert on)(assert (=> on (and {pins})))"
                     f"(push 1)(assert (and {facts}))(check-sat)(pop 1)"
                     f"(assert (not (and {facts})))(check-sat)(pop 1)")
    return "\n".join(lines), ["sat", "unsat"] * count


@for_each("on_unknown_dates", ENCODINGS)
@for_each("in_dumps", ["z3", "cvc5", "yices"])
class Functions(Case):
    def test_on_constants(self):
        terms = [substituted(term, values) for terms, values in applications(random.Random(1), 300)
                 for term in terms]
        facts = [show(("=", term, evaluate(term, {}))) for term in terms]
        self.assertEqual(self.lines(f"(assert (not (and {' '.join(facts)})))(check-sat)"), ["unsat"])
        values = self.lines("(check-sat)" + "".join(f"(eval {show(term)})" for term in terms))
        self.assertEqual(values[1:], [show(evaluate(term, {})) for term in terms])

    def on_unknown_dates(self, encoding):
        script, answers = pinned_script(encoding, 25 if encoding == "march" else 3)
        self.assertEqual(self.lines(script, "-e", encoding), answers)

    def in_dumps(self, solver):
        script, answers = pinned_script(solver, 4)
        self.assertEqual(self.piped(solver, script), answers)

    def test_under_a_quantifier(self):
        for terms, values in applications(random.Random(2), 3):
            pins = " ".join(show(("=", name, value)) for name, value in values.items())
            facts = " ".join(show(("=", term, evaluate(term, values))) for term in terms)
            claim = f"(forall ((x Date) (y Date) (n Int)) (=> (and {pins}) (and {facts})))"
            self.assertEqual(self.lines(f"(assert (not {claim}))(check-sat)"), ["unsat"])

    def test_overflow_is_that_of_javascript(self):
        self.need("node")
        rng = random.Random(3)
        cases = [(edgy_day(rng, range(1890, 2110)), rng.randint(-30, 30), rng.randint(-40, 40))
                 for _ in range(60)]
        program = (f"for (const [[y, m, d], months, days] of {json.dumps(cases)}) {{"
                   "const t = new Date(Date.UTC(y, m - 1, d)); t.setUTCMonth(t.getUTCMonth() + months);"
                   "t.setUTCDate(t.getUTCDate() + days); console.log(t.toISOString().slice(0, 10)); }")
        script = "(declare-const x Date)(declare-const on Bool)(assert on)"
        for (x, months, days), text in zip(cases, execute(["node"], program).stdout.split()):
            moved = show(("date.add_over", "x", Period(0, months, days)))
            script += (f"(push)(assert (=> on (= x {show(x)})))"
                       f'(assert (distinct {moved} (date.iso "{text}")))(check-sat)(pop)')
        self.assertEqual(self.lines(script), ["unsat"] * len(cases))

    def test_month_ends_over_a_whole_cycle(self):
        sums = [("date.add", Day(year, month, 1).plus_days(-back), Period(0, months, 0))
                for year in range(1800, 2200) for month in range(1, 13)
                for back, months in ((1, 1), (2, -13), (1, 48))]
        facts = " ".join(show(("=", term, evaluate(term, {}))) for term in sums)
        # Once through the lowering's constants, and once through the evaluator.
        self.assertEqual(self.lines(f"(define-const all Bool (and {facts}))(check-sat)(eval all)"
                                    "(assert (not all))(check-sat)"), ["sat", "true", "unsat"])

    def test_free_functions_leave_other_formulas_alone(self):
        dump = self.dump("(declare-const x Date)(declare-const y Date)"
                         "(assert (< (+ x (period.mk 0 1 1)) y))(check-sat)")
        self.assertNotRegex(dump, r"\* 365|!start")
