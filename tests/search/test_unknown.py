"""What standard error says after unknown."""
import datetime
import json
import re

from support import PROGRAM, Case, execute, pigeonhole, roomy, run

HARD = pigeonhole() + "(check-sat)"
BRIEFLY = "--timeout=0.2"


class Unknown(Case):
    def test_it_says_why_and_what_might_help(self):
        done = run(HARD, BRIEFLY)
        self.assertEqual(done.stdout, "unknown\n")
        for words in ("<stdin>: note: unknown, because the time ran out", "--timeout", "--bounds"):
            self.assertIn(words, done.stderr)
        for words in ("quantified", "objective", "default"):
            self.assertNotIn(words, done.stderr)

    def test_the_advice_suits_the_options(self):
        done = run(HARD, BRIEFLY, "--json", "--bounds=paper", "--search=exact")
        self.assertEqual(json.loads(done.stdout)["reason"], "timeout")
        self.assertIn("the default solver, encoding and search", done.stderr)
        self.assertNotIn("--bounds", done.stderr)

    def test_a_calendar_is_no_product(self):
        calendar = ("(declare-const x Date)(declare-const n Int)(define-fun open ((d Date)) Bool "
                    "(> (date.day d) (date.weekday d)))(assert (< x ((_ date.add open) x n)))")
        for product in ("", "(assert (< (* n n) 99))"):
            done = run(calendar + product + HARD, BRIEFLY)
            self.assertEqual((done.stdout, "multiplies" in done.stderr), ("unknown\n", bool(product)))

    def test_the_best_objective_so_far(self):
        """The pigeons fit once the last day is the 15th, and nothing shows in time that they need it."""
        text = "(declare-const n Int)(assert (<= n 7))(maximize n)(declare-const last Date)" + pigeonhole(
            ).replace("(date.mk 2020 1 15)", "last") + "(minimize last)(check-sat)"
        done = run(text, "-t", roomy(5))
        self.assertEqual(done.stdout, "unknown\n")
        self.assertIn("note: proved optimal: n = 7\n", done.stderr)
        best = re.search(r"note: best so far: last = (.*)\n", done.stderr)[1]
        self.assertGreaterEqual(datetime.date.fromisoformat(best), datetime.date(2020, 1, 16))

    def test_no_best_without_a_model(self):
        text = f"(declare-const n Int)(push 1)(assert (< n 3))(maximize n)(check-sat){HARD}"
        done = run(text, "-t", roomy(2))
        self.assertEqual(done.stdout, "sat\nunknown\n")
        self.assertIn("no value of the objective is known", done.stderr)

    def test_programs_get_no_notes(self):
        link = self.folder() / "z3"
        link.symlink_to(PROGRAM)
        for done in (run(HARD, BRIEFLY, "-in"), run(HARD, "-smt2", "-t:200"), execute([link, BRIEFLY], HARD),
                     run(f'(set-option :diagnostic-output-channel "stdout"){HARD}', BRIEFLY)):
            self.assertEqual((done.stdout, done.stderr), ("unknown\n", ""))
