"""The two rules for undefined terms, and the warnings on an unsat that may prove nothing."""
import json

from support import ENCODINGS, SOLVERS, Case, for_each, run

DATES = "(declare-const x Date)(declare-const y Int)(declare-const z Int)\n"
NEXT_YEAR = ("(assert (distinct (date.mk (+ (date.year x) 1) (date.month x) (date.day x)) "
             "(+ x (period.mk 1 0 0))))")
IN_2024 = "(assert (= (date.year x) 2024))"
LATE = "(+ x (period.mk 0 0 1))"

# Assertions and the answer where undefined terms are arbitrary, within the year 2024.
ARBITRARY = [
    ("(assert (= y 2023))(assert (= (date.day (date.mk y 2 29)) 17))", "sat"),
    ("(assert (= y 2023))(assert (= (date.day (date.mk y 2 29)) 32))", "unsat"),
    ("(assert (= y z))(assert (distinct (date.mk y 2 30) (date.mk z 2 30)))", "unsat"),
    ("(assert (= y 2024))(assert (distinct (date.mk y 2 30) (date.mk y 2 31)))", "sat"),
    ("(assert (= y 2024))(assert (= (date.day (date.mk y 2 29)) 17))", "unsat"),
    ("(assert (= (date.day (date.mk 2023 2 29)) 17))", "sat"),
    ("(assert (not (<= 1 (date.day (date.mk 2023 13 1)) 31)))", "unsat"),
    ('(assert (= y 2023))(assert (distinct (date.mk y 2 29) (date.iso "2023-02-29")))', "unsat"),
    ("(assert (distinct (date.mk 2023 2 29) (date.mk 2023 3 1) (date.mk 2023 2 30)))", "sat"),
    (f"(assert (< {LATE} x))", "sat"),
    (f"(assert (= (date.year {LATE}) 2025))", "unsat"),
    (f"(assert (distinct {LATE} (- x (period.mk 0 0 (- 1)))))", "sat"),
]


@for_each("encoding", ENCODINGS)
@for_each("solver", SOLVERS)
class Undefined(Case):
    START = '(set-option :date-undefined arbitrary)(set-option :date-bounds "2024-01-01..2024-12-31")' + DATES
    SCRIPT = START + "".join(f"(push 1){assertions}(check-sat)(pop 1)" for assertions, _ in ARBITRARY)
    ANSWERS = [answer for _, answer in ARBITRARY]

    def encoding(self, name):
        """One script for each check, since under push Z3 can take a minute on the paper's encodings."""
        for assertions, answer in ARBITRARY:
            script = f"{self.START}{assertions}(check-sat)"
            self.assertEqual(self.lines(script, "-e", name), [answer])
            self.assertEqual(self.piped("z3", script, "-e", name), [answer])

    def solver(self, name):
        self.assertEqual(self.piped(name, self.SCRIPT), self.ANSWERS)
        self.assertEqual(self.lines(self.SCRIPT, "-s", name), self.ANSWERS)

    def test_an_arbitrary_date_has_one_value(self):
        script = DATES + ("(assert (= y 2023))(assert (= (date.mk y 2 29) (date.mk 1999 9 9)))(check-sat)"
                          "(eval (date.mk (+ 2022 1) 2 29))(eval (date.mk y 2 30))(eval (date.mk y 2 30))"
                          "(get-option :date-undefined)")
        for route in ([], ["-s", "cvc5"]):
            _, fixed, free, again, rule = self.lines(script, "--undefined=arbitrary", *route)
            self.assertEqual((fixed, again, rule), ("(date.mk 1999 9 9)", free, "arbitrary"))

    def test_the_leap_day_bug_draws_a_warning_and_is_found_under_the_other_rule(self):
        script = f"{DATES}{NEXT_YEAR}{IN_2024}(check-sat)"
        done = run(script)
        self.assertEqual((done.stdout, done.returncode), ("unsat\n", 0))
        self.assertRegex(done.stderr,
                         r"^<stdin>:2:19: warning: .*\(date.mk 2025 2 29\).*--undefined=arbitrary")
        self.assertEqual(self.lines(script + "(eval x)", "--undefined=arbitrary"),
                         ["sat", "(date.mk 2024 2 29)"])
        self.assertIn(";   <stdin>:2:19: undefined as (date.mk 2025 2 29)", self.lines(script, "--explain"))
        answer = json.loads(self.lines(script, "--json", "--explain")[0])
        self.assertIn("(date.mk 2025 2 29)", answer["warnings"][0])
        self.assertEqual(answer["undefined_in_conflict"], "<stdin>:2:19: undefined as (date.mk 2025 2 29)")

    def test_the_warning_finds_the_term_behind_binders(self):
        day = "(date.day (date.mk v 2 29))"
        for script in (
                f"(assert (not (forall ((v Int)) (=> (= v 2023) (= {day} 1)))))",
                f"(assert (or (< x x) (exists ((v Int)) (and (= v 2023) (= {day} 1)))))",
                f"(define-fun f ((v Int)) Int {day})(assert (= (f 2023) 1))",
                f"(define-fun-rec f ((v Int)) Int (ite (< v 2023) (f (+ v 1)) {day}))"
                "(assert (= (f 2020) 1))"):
            done = run(f"{DATES}{script}(check-sat)")
            self.assertEqual(done.stdout, "unsat\n")
            self.assertRegex(done.stderr, rf"^<stdin>:2:{script.index('(date.mk') + 1}: warning: .* 2 29\)")

    def test_a_real_proof_draws_no_warning(self):
        for script, *arguments in (
                (f"{DATES}(assert (= (date.day (date.mk y 2 29)) 32))(check-sat)",),
                (f"{DATES}(assert (= (date.day (date.mk y 2 28)) 1))(check-sat)",),
                (f"{DATES}(assert (> (date.year (date.mk y 1 1)) 2200))(check-sat)", "-b", "paper"),
                ("x : date\nx.day == 32",), ("x : date\nx.year == 2200", "-b", "paper")):
            done = run(script, *arguments)
            self.assertEqual((done.stdout.split()[0], done.stderr), ("unsat", ""), script)

    def test_nothing_is_spent_where_there_is_no_suspect(self):
        script = DATES + "(assert (< (+ x (period.mk 0 1 0)) (date.mk 2024 1 1) x))(check-sat)"
        self.assertRegex(run(script, "--stats", "--search=exact").stderr, r":solver-calls 1\n")

    def test_default_bounds_draw_a_warning(self):
        done = run("x : date\nx.year == 2026\nx + Period(99, 0, 0) > x")
        self.assertEqual(done.stdout, "unsat\nbounds: 1900-03-01..2100-02-28\n")
        self.assertRegex(done.stderr, "warning: .*default bounds.*--bounds=none")

    def test_so_does_a_model_that_needs_a_date_beyond_them(self):
        claim = "x : date\nx + Period(0, 0, 1) <= x"
        done = run(claim, "--undefined=arbitrary")
        self.assertEqual(done.stdout, "sat\nx = 2100-02-28\n")
        self.assertRegex(done.stderr, "warning: sat holds only .*--bounds=none finds no model")
        self.assertEqual(run(claim, "--undefined=arbitrary", "--bounds=paper").stderr, "")
        self.assertEqual(run("x : date\nDate(x.year + 1, x.month, x.day) < x && x.year == 2024",
                             "--undefined=arbitrary").stderr, "")


class InvalidLiterals(Case):
    def test_each_is_an_unknown_date_with_a_warning(self):
        for text in ("(assert (= (date.day (date.mk 2023 2 29)) 17))(check-sat)",
                     '(assert (= (date.day (date.iso "2023-02-29")) 17))(check-sat)',
                     "Date(2023, 2, 29).day == 17"):
            done = run(text, "--undefined=arbitrary")
            self.assertEqual((done.stdout, done.returncode), ("sat\n", 0))
            self.assertRegex(done.stderr, "warning: invalid date, which stands for an unknown one: .*29")
