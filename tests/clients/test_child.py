"""--solver, with real solvers and with ones that misbehave."""
import sys
import time
from pathlib import Path

from support import SOLVERS, Case, for_each

PROBLEM = "(declare-const x Date)(assert (= (date.weekday x) 1))(check-sat)"
LIAR = """
import re, sys
for line in sys.stdin:
    if line.startswith("(check-sat"):
        print("sat", flush=True)
    if line.startswith("(get-value"):
        print("(", *(f"({name} 0)" for name in re.findall(r"[^ ()\\n]+", line)[1:]), ")", flush=True)
"""


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[0] != "Z"
    except OSError:
        return False


@for_each("incremental", SOLVERS)
@for_each("hostile_names", SOLVERS)
class Child(Case):
    def incremental(self, solver):
        self.need(solver)
        script = ("(declare-const x Date)(declare-const b Bool)(assert (! (= (date.year x) 2024) :named a))"
                  "(push)(assert (! (< x (date.mk 2024 1 1)) :named c))(assert (! b :named d))(check-sat)"
                  "(get-unsat-core)(pop)(maximize x)(check-sat)(get-value (x))"
                  "(declare-fun f (Date) Date)(declare-const m (Array Int Date))"
                  "(assert (= (f x) (select m 1) (+ x (period.mk 0 2 0))))(check-sat)"
                  "(get-value ((f x) (select m 1)))(get-model)")
        lines = self.lines(script, "--solver", solver)
        self.assertEqual(lines[:6], [
            "unsat", "(a c)", "sat", "((x (date.mk 2024 12 31)))", "sat",
            "(((f x) (date.mk 2025 2 28)) ((select m 1) (date.mk 2025 2 28)))"])
        self.assertRegex(lines[9], r"define-fun f \(\(x!0 Date\)\) Date .*date.mk 2025 2 28")
        self.assertRegex(lines[10], r"define-fun m \(\) \(Array Int Date\) .*date.mk 2025 2 28")

    def hostile_names(self, solver):
        self.need(solver)
        names = ["|a) (assert false|", '|"|', "|two\nlines|", "|;|", "|assert|", "|é €|", "||", "bvadd",
                 "@a", "|-1|", "select", "t!1", "|#x|", "|:k|", "Int", "|check-sat|", "abs"]
        script = "(declare-const x Date)" + "".join(
            f"(declare-const {name} Int)(assert (= {name} (+ (date.day x) {i})))"
            for i, name in enumerate(names)) + "(assert (= (date.day x) 1))(check-sat)"
        self.assertEqual(self.piped(solver, script), ["sat"])
        values = "".join(f"(eval {name})" for name in names)
        self.assertEqual(self.lines(script + values, "-s", solver),
                         ["sat", *(str(i + 1) for i in range(len(names)))])

    def test_a_store_at_a_number_that_is_no_value_is_left_out(self):
        """Zone 0 is UTC, and no zone has the number -7. It is also before these bounds."""
        stores = "(store (store ((as const (Array Int Int Int)) 0) 1 0 5) 1 (- 7) 6)"
        replies = {"(get-info": '(:name "mock")', "(check-sat": "sat", "(get-value": f"((a {stores}))"}
        solver = self.mock("import sys\nfor line in sys.stdin:\n"
                           f"    print({replies}.get(line.split()[0].rstrip(')'), ''), flush=True)")
        for sort, index in (("Zone", '(zone.named "Etc/UTC")'),
                            ("Instant", '(instant.iso "1970-01-01T00:00:00Z")')):
            array = f"(Array Int {sort} Int)"
            self.assertEqual(self.lines(f"(declare-const a {array})(check-sat)(eval a)", solver,
                                        "-b", "1970-01-01..1970-12-31"),
                             ["sat", f"(store ((as const {array}) 0) 1 {index} 5)"])

    def mock(self, source):
        path = self.folder() / "mock solver.py"
        path.write_text(source)
        return f"--solver={sys.executable} '{path}'"

    def test_a_solver_that_fails_gives_an_error(self):
        for option, cause in [
                ("--solver=no-such-solver -x", "cannot run the solver 'no-such-solver': not found"),
                (self.mock("import sys; sys.exit('no licence')"), "(exit status 1): no licence"),
                (self.mock("import os; os.abort()"), "(signal 6)"),
                (self.mock("print('maybe', flush=True); input()"), "makes no sense: maybe"),
                (self.mock("print('{]', flush=True); input()"), "makes no sense"),
                (self.mock("print('sat (1 2 3)', flush=True); input()"), "makes no sense"),
                (self.mock(LIAR), "cannot be trusted")]:
            lines = self.lines(PROBLEM, option, status=1)
            self.assertEqual(len(lines), 1)
            self.assertIn(cause, lines[0])

    def test_no_process_outlives_a_timeout(self):
        pids = self.folder() / "pids"
        option = self.mock("import os, subprocess, time\n"
                           "child = subprocess.Popen(['sleep', '600'])\n"
                           f"print(os.getpid(), child.pid, file=open('{pids}', 'w'), flush=True)\n"
                           "time.sleep(600)")
        self.assertEqual(self.lines(PROBLEM, option, "-t", "3"), ["unknown"])
        for _ in range(100):
            if any(map(is_running, pids.read_text().split())):
                time.sleep(0.1)
        self.assertFalse(any(map(is_running, pids.read_text().split())))

    def test_full_pipes_do_not_deadlock(self):
        option = self.mock("import sys\nfor line in sys.stdin:\n"
                           "    print('x' * 200, file=sys.stderr)\n"
                           "    print('unsat' if 'check-sat' in line else 'success' + ' ' * 200, flush=True)")
        script = "".join(f"(declare-const n{i} Int)(assert (> n{i} {i}))" for i in range(20000))
        self.assertEqual(self.lines(script + PROBLEM, option), ["unsat"])
