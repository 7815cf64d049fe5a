"""Each shortcut of the lowering and of the search, at its edge."""
import random
import re

from oracles.random_scripts import edgy_day
from oracles.reference import Day, Period, add, show
from support import Case

DATES = "(declare-const x Date)(declare-const y Date)(declare-const z Date)"


class Shortcuts(Case):
    def agree(self, formulas, answers, *arguments):
        script = DATES + "".join(f"(push 1)(assert {f})(check-sat)(pop 1)" for f in formulas)
        self.assertEqual(self.lines(script, *arguments), answers)
        self.assertEqual(self.piped("cvc5", script, *arguments), answers)

    def test_comparisons_pulled_back_through_months(self):
        rng = random.Random(4)
        formulas, answers = [], []
        for _ in range(150):
            x, period = edgy_day(rng), Period(0, rng.randint(-25, 25), rng.choice([0, 1, -31]))
            limit = add(x, period).plus_days(rng.randint(-1, 1))
            relation, holds = rng.choice([("<=", Day.__le__), (">=", Day.__ge__), ("=", Day.__eq__)])
            formulas.append(show(("and", (relation, ("+", "x", period), limit), ("<=", x, "x", x))))
            answers.append("sat" if holds(add(x, period), limit) else "unsat")
        self.agree(formulas, answers)

    def test_a_sum_that_no_date_reaches(self):
        self.agree(["(= (+ x (period.mk 0 1 0)) (date.mk 2023 3 29))",
                    "(= (+ x (period.mk 0 1 0)) (date.mk 2024 3 29))"], ["unsat", "sat"])

    def test_substitution_stops_at_a_cycle(self):
        self.agree(["(= x (+ x (period.mk 0 0 1)))", "(= x (date.month_end x))",
                    "(and (= x (+ y (period.mk 0 1 0))) (= y (- x (period.mk 0 1 0))))",
                    "(and (= x (+ y (period.mk 0 0 1))) (= y (+ x (period.mk 0 0 1))))"],
                   ["unsat", "sat", "sat", "unsat"])

    def test_inferred_ranges_keep_the_century_rule_at_their_ends(self):
        leap_day = "(= (date.month x) 2) (= (date.day x) 29)"
        self.agree([f"(and {leap_day} (< (date.mk {first} 2 29) x (date.mk {last} 2 28)))"
                    for first, last in ((2096, 2104), (1996, 2004), (1896, 1904), (2096, 2105))],
                   ["unsat", "sat", "unsat", "sat"])

    def test_inferred_ranges_end_with_their_level(self):
        self.agree(["(< x (date.mk 1000 1 1))", "(> x (date.mk 3000 1 1))",
                    "(and (> x (date.mk 3000 1 1)) (< x (date.mk 3000 1 2)))"], ["sat", "sat", "unsat"])

    def test_a_range_that_comes_through_other_terms(self):
        """Each link lets y reach 29 February 2104 only if z may take its last value."""
        leap_day = "(= (date.month y) 2) (= (date.day y) 29) (< (date.mk 2096 2 29) x y)"
        links = [("(<= y z)", "2104 2 29"), ("(< y z)", "2104 3 1"),
                 ("(<= (+ y (period.mk 0 0 3)) z)", "2104 3 3"),
                 ("(<= (+ y (period.mk 0 1 0)) z)", "2104 3 29"),
                 ("(<= y (- z (period.mk 0 1 0)))", "2104 3 29"), ("(>= (date.diff z y) 2)", "2104 3 2"),
                 ("(<= (* 3 (date.diff y z)) 5)", "2104 2 28"),
                 ("(< (date.year y) (date.year z))", "2105 1 1")]
        formulas = [f"(and {leap_day} {link} ({relation} z (date.mk {last})))"
                    for link, last in links for relation in ("<=", "<")]
        self.agree(formulas, ["sat", "unsat"] * len(links), "--search=exact")

    def test_a_range_of_the_year_that_makes_a_date(self):
        formulas = [f"(and (= x (date.mk (+ n 1) 2 29)) {limits})" for limits in (
            "(< 2095 n 2103)", "(< 2095 n 2104)", "(< (date.mk 2096 2 29) x (date.mk 2104 2 29))",
            "(< (date.mk 2096 2 29) x (date.mk 2104 3 1))", "(<= 2103 n 2104) (> (* 2 n) 4207)")]
        script = DATES + "(declare-const n Int)" + "".join(f"(push)(assert {f})(check-sat)(pop)"
                                                           for f in formulas)
        self.assertEqual(self.lines(script, "--search=exact"), ["unsat", "sat", "unsat", "sat", "unsat"])

    def test_an_asserted_range_drops_the_century_rule_as_bounds_do(self):
        def has_centuries(limits):
            return bool(re.search(r"\b400\b", self.dump(
                f"{DATES}(declare-const n Int)(assert {limits})(assert (= (date.day y) (date.day x) 29))"
                "(assert (distinct z (date.mk n 2 29)))(check-sat)")))
        self.assertTrue(has_centuries("(<= (date.mk 1950 1 1) x y z)"))
        for limits in ("(and (<= (date.mk 1950 1 1) x y z (date.mk 2050 1 1)) (<= 1950 n 2050))",
                       "(<= 1950 (date.year x) (date.year y) n (date.year z) 2050)"):
            self.assertFalse(has_centuries(limits))

    def test_a_year_as_a_range_of_dates(self):
        self.agree([f"(and ({relation}) (= x (date.mk {day})))" for relation, day in (
            ("< (date.year y) 2000", "2000 1 1"), ("= (date.year x) 2000", "2000 12 31"),
            ("< 2000 (date.year x)", "2000 12 31"), (">= 1999 (date.year x)", "2000 1 1"),
            ("distinct (date.year x) 0", "0 1 1"), ("<= 2000 (date.year x)", "2000 1 1"))],
            ["sat", "sat", "unsat", "unsat", "unsat", "sat"])

    def test_a_year_in_a_chain(self):
        self.agree([f"(and ({chain}) (= x (date.mk {day})))" for chain, day in (
            ("<= 1 (date.year x) 9999", "9999 12 31"), ("< 1 (date.year x) 9999", "9999 1 1"),
            ("> 2001 (date.year x) 1999 (date.day x)", "2000 1 1"), (">= 9 (date.year x) 1", "0 12 31"),
            ("= 5 (date.year x) (date.day x)", "5 1 5"), ("= 5 (date.year x) (date.day x)", "5 1 6"),
            ("distinct 1 (date.year x) 1", "5 1 6"))],
            ["sat", "unsat", "sat", "unsat", "sat", "unsat", "unsat"])

    def test_intervals_decide_only_what_is_certain(self):
        month = "(+ x (period.mk 0 1 0))"
        self.agree([f"({relation} {month} (+ x (period.mk 0 0 {days})))" for relation, days in
                    (("<", 28), ("=", 28), (">", 31), ("=", 31), ("=", 27))],
                   ["unsat", "sat", "unsat", "sat", "unsat"])

    def test_days_merge_but_not_across_months(self):
        day, month = "(period.mk 0 0 1)", "(period.mk 0 1 0)"
        self.agree([f"(distinct (+ x {day} {day}) (+ x (period.mk 0 0 2)))",
                    f"(distinct (+ x {day} {month} (- {day})) (+ x {month}))"], ["unsat", "sat"])

    def test_equal_months_keep_order_but_not_strictly(self):
        a, b = (f"(+ {name} (period.mk 0 1 0))" for name in "xy")
        self.agree([f"(and (<= x y) (> {a} {b}))", f"(and (> x y) (<= {a} {b}))"], ["unsat", "sat"])

    def test_the_pace_of_unknown_months_and_years(self):
        def moved(period, days):
            return f"(= (date.diff (+ x (period.mk {period})) x) {days})"
        n = "(date.diff y z)"
        self.agree([f"(and (= {n} {count}) {moved(period, days)})" for count, period, days in (
            (1, f"0 {n} 0", 28), (2, f"0 {n} 0", 59), (2, f"0 {n} 0", 62), (2, f"0 {n} 0", 58),
            ("(- 1)", f"0 {n} 0", "(- 28)"), (1, f"{n} 0 0", 366), (7, f"{n} 0 0", 2555))],
            ["sat", "sat", "sat", "unsat", "sat", "sat", "sat"])

    def test_a_year_that_returns_to_its_start(self):
        there_and_back = "(- (+ x (period.mk 3 0 0)) (period.mk 3 0 0))"
        self.agree([f"(distinct x {there_and_back})", f"(< x {there_and_back})"], ["sat", "unsat"])

    def test_a_model_far_from_the_window(self):
        script = DATES + ("(assert (= (+ x (period.mk 4 0 0)) (+ x (period.mk 0 0 1460))))"
                          "(assert (< (date.mk 2101 1 1) x (date.mk 2250 1 1)))"
                          "(minimize x)(check-sat)(get-value (x))")
        self.assertEqual(self.lines(script), ["sat", "((x (date.mk 2196 2 29)))"])

    def test_an_alternative_that_is_switched_off_still_has_values(self):
        script = DATES + ("(assert (or (= y (+ x (period.mk 0 1 1))) (= y z)))(assert (= y z))"
                          "(assert (or (= x (date.mk 2024 1 31)) (< x x)))(check-sat)"
                          "(define-const s Date (+ x (period.mk 0 1 1)))(get-value (s))")
        self.assertEqual(" ".join(self.piped("cvc5", script)),
                         "sat ((s.year 2024) (s.month 3) (s.day 1))")

    def test_a_large_batch_has_the_same_answers(self):
        filler = "".join(f"(declare-const b{i} Bool)(assert b{i})" for i in range(4001))
        for day, answer in ((29, "sat"), (30, "unsat")):
            script = (f"{DATES}{filler}(assert (= (date.month x) 1))(assert (> (date.day x) 29))"
                      f"(assert (= (date.day (+ x (period.mk 0 1 0))) {day}))(check-sat)")
            self.assertEqual(self.lines(script) + self.piped("z3", script), [answer] * 2)
