"""Each fault of faults.c would give a wrong answer, and a self-check catches it."""
import os

from support import BUILD, IS_SANITIZED, Case, execute, for_each, run

X = "(declare-const x Date)"
MONTH_ON = "(date.diff (+ x (period.mk 0 1 0)) x)"
WEEKEND = (f"{X}(assert (forall ((d Date)) (=> (<= x d (+ x (period.mk 0 0 2))) (> (date.weekday d) 5))))"
           "(check-sat)")
OPEN = "(define-fun open ((d Date)) Bool (<= (date.weekday d) 5))"
TWO_DATES = (f"{X}(declare-const y Date)(assert (< x y))"
             "(assert (= (+ (* 3 (date.day_of_year x)) (date.iso_week x)) (+ 1100 (date.weekday y))))")
AUTUMN = ('(declare-const t Instant)(define-const z Zone (zone.named "Europe/Paris"))'
          '(assert (<= (instant.iso "2010-07-01T00:00Z") t (instant.iso "2011-01-01T00:00Z")))')

# The fault, a script, its options, and the reply. A calendar without tables is too hard for Z3.
FAULTS = {
    "sign": ("sign", f"{X}(assert (> (bv2nat ((_ int2bv 8) (date.day_of_year x))) 200))(check-sat)", [],
             "sat"),
    "month": ("month", f"{X}(assert (= (date.month x) 2))(assert (< (date.days_in_month x) 30))(check-sat)",
              [], "sat"),
    "month in an optimum": ("month", f"{X}(assert (<= (date.mk 2023 1 1) x (date.mk 2023 2 28)))"
                            "(minimize (date.days_in_month x))(check-sat)(get-value ((date.month x)))",
                            ["--search=sweep"], "sat (((date.month x) 2))"),
    "month in a list": ("month", f"{X}(assert (= (date.day x) (date.days_in_month x)))(check-sat)",
                        ["--all=x", "--bounds=2023-01-01..2023-03-31", "--search=long-sweep,exact", "--json"],
                        '"all": [["2023-01-31", "2023-01-31"], ["2023-02-28", "2023-02-28"], ["2023-03-31"'),
    "order": ("order", f'{X}(assert (= (date.year x) 2024))(assert (str.< "2023" (date.to_iso x)))'
              "(check-sat)", ["--search=sweep"], "sat"),
    "spelling": ("spelling", f'{X}(assert (= "7" (str.at "137" (mod (date.day x) 3))))(check-sat)',
                 ["--search=sweep"], "sat"),
    "distance": ("distance", f"{X}(assert (> {MONTH_ON} 30))(check-sat)", ["--search=sweep"], "sat"),
    "table": ("table", f"{TWO_DATES}(check-sat)", ["--search=tables"], "sat"),
    "table in a dump": ("table", f"{X}(assert (> (- (date.day_of_year x) (* 7 (date.iso_week x))) 200))"
                        "(check-sat)", ["--solver=z3"], "sat"),
    "root": ("root", f"{X}(assert (> (+ (date.day x) (date.weekday x)) (div (date.day x) 2) 0))"
             "(assert (distinct (date.day x) 1))(check-sat)", ["--search=sweep"], "sat"),
    "calendar": ("calendar", f"{X}{OPEN}(assert (= (date.weekday ((_ date.next open) x)) 5))(check-sat)", [],
                 "unknown"),
    "instance": ("instance", WEEKEND, [], "unsat"),
    "instance for a solver": ("instance", WEEKEND, ["--solver=z3"], "unsat"),
    "sum": ("sum", f"{X}(define-fun f ((d Date)) Int (date.day d))(assert (> ((_ date.sum f) x x) 30))"
            "(check-sat)", ["--search=sweep"], "sat"),
    "exists": ("exists", f"{X}(assert (not (exists ((d Date)) (and (> d x) (= (date.weekday d) 1)))))"
               "(check-sat)", ["--search=sweep"], "unsat"),
    "fraction": ("fraction", f"{X}(assert (< (/ (to_real (date.day x)) 2.0) 1.0))(check-sat)",
                 ["--search=sweep"], "sat"),
    "box": ("box", f"{X}(assert (> (date.day x) 15))(check-sat)", ["--search=sweep"], "sat"),
    "run": ("run", f"{AUTUMN}(assert (> (instant.offset t z) (duration.hours 1)))(check-sat)",
            ["--search=sweep"], "sat"),
    "growth": ("growth", "(declare-const t Instant)(assert (>= (instant.to_hours t) 9000000))"
               "(assert (> (mod (instant.to_hours t) 1000) 2))(check-sat)", ["--search=sweep"], "sat"),
}
CHECKED_FAULTS = {
    "gather": ("gather", f"{X}(assert (= {MONTH_ON} 28))(check-sat)", ["--search=sweep"], "sat"),
    "lane": ("lane", f"{X}(assert (= (date.weekday x) 7))(check-sat)", ["--search=sweep"], "sat"),
    "monotone": ("monotone", f"{X}(assert (<= (date.mk 2024 1 31) x (date.mk 2024 2 9)))(assert (<= (+ "
                 "(date.diff x (date.mk 2024 1 1)) (* 9 (mod (+ (date.to_days x) 3) 7))) 40))(check-sat)",
                 ["--search=propagation"], "sat"),
}


@for_each("caught", [*FAULTS, *CHECKED_FAULTS])
class SelfChecks(Case):
    def caught(self, name):
        if name in CHECKED_FAULTS and not IS_SANITIZED:
            self.skipTest("only for a checked build")
        fault, text, options, right = {**FAULTS, **CHECKED_FAULTS}[name]
        done = execute([BUILD / "faulty", *options], text, env={**os.environ, "DATESAT_FAULT": fault})
        self.assertRegex(done.stderr,
                         r"\A<stdin>: warning: a self-check failed: .*--search=exact.*\n(.*note: .*\n)*\Z")
        reply = " ".join(done.stdout.split())
        self.assertTrue(reply == right or (right.startswith('"') and right in reply), reply)
        self.assertNotIn("self-check", execute([BUILD / "faulty", *options], text).stderr)

    def test_a_solver_whose_model_fails_a_quantifier_is_not_believed(self):
        solver = self.folder() / "solver"
        solver.write_text("#!/bin/sh\nsed -u 's/(forall /(exists /' | z3 -in\n")
        solver.chmod(0o755)
        self.need("z3")
        done = run(WEEKEND, f"--solver={solver}", "--search=exact")
        self.assertIn("does not satisfy this assertion", done.stdout)

    def test_a_time_that_passes_only_beyond_the_bounds_raises_no_alarm(self):
        """The two days are the hours 4352 to 4399 of 7000."""
        for condition in ("(< hour 4300)", "(> hour 4400)"):
            text = ("(declare-const t Instant)(define-const hour Int (mod (instant.to_hours t) 7000))"
                    f"(assert {condition})(check-sat)")
            self.assertEqual(self.lines(text, "--search=propagation", "--bounds=2024-01-01..2024-01-02"),
                             ["unsat"])

    def test_a_list_of_ways(self):
        text = f"{X}(assert (> {MONTH_ON} 31 (date.day x)))(check-sat)"
        for ways, decider in (("sweep,exact", "sweep"), ("exact,guess", "exact")):
            self.assertIn(f":decided-by ({decider})", run(text.replace(" 31 ", " 30 "), "--stats",
                                                          f"--search={ways}").stderr)
        self.assertEqual(self.lines(text, "--search=guess"), ["unknown"])
        for ways in ("sweep,", "", "sweep,auto", "Sweep"):
            done = run(text, f"--search={ways}")
            self.assertEqual(done.returncode, 2)
            self.assertIn("one or more of extension,previous,", done.stderr)
