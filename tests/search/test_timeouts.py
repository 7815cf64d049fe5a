"""Work that never ends by itself ends at the timeout. How soon is for `make bench` to say."""
import sys

from support import Case, for_each, roomy

ENDLESS = ("(define-fun-rec f ((n Int)) Date (ite (= n 0) (date.mk 2000 1 1) (f (- n 1))))"
           "(push)(assert (< (date.year (f (- 1))) 1800))")
AFTERWARDS = "(check-sat)(get-info :reason-unknown)(pop)(check-sat)"
ROUTES = {"in_process": [], "exact": ["--search=exact"], "child": ["-s", "z3"]}


@for_each("endless_recursion", ROUTES)
class Timeouts(Case):
    def endless_recursion(self, route):
        for more in ("", "(assert (= (str.len (str.from_int (date.year (f (- 2))))) 4))"):
            self.assertEqual(self.lines(ENDLESS + more + AFTERWARDS, "-t", roomy(2), *ROUTES[route]),
                             ["unknown", "(:reason-unknown timeout)", "sat"])

    def test_a_lowering_that_takes_long(self):
        sums = "".join(f"(declare-const d{i} Date)(assert (< (+ d{i} (period.mk 0 0 9000)) d0))"
                       for i in range(1, 300))
        self.assertEqual(self.lines(f"(declare-const d0 Date)(push){sums}{AFTERWARDS}", "--time-limit=0.5",
                                    "-e", "naive")[0], "unknown")

    def test_a_solver_that_answers_and_then_falls_silent(self):
        mock = self.folder() / "mock.py"
        mock.write_text("import sys\nfor line in sys.stdin:\n"
                        "    if 'check-sat' in line: print('sat', flush=True)")
        self.assertEqual(self.lines("(declare-const x Date)(assert (= (date.day x) 3))(check-sat)",
                                    "-t", "1", f"--solver={sys.executable} {mock}"), ["unknown"])
