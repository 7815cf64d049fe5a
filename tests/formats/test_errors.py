"""Bad input gets its place and its cause, and no answer to another problem."""
import os
import pty
import subprocess

from support import PROGRAM, Case, run

PRELUDE = "(declare-const x Date)(declare-const n Int)(declare-const p Period)\n"

# The second line of a script, the column of its error, and a part of the message.
ERRORS = [
    ("(assert (= x (mk-date 2020 1 1)))", 15, "did you mean 'date.mk'"),
    ("(assert (= x (date.plus x p)))", 15, "did you mean 'date.add'"),
    ("(assert (= 1 (year x)))", 15, "did you mean 'date.year'"),
    ("(assert (date.< x yy))", 19, "unknown symbol 'yy'"),
    ("(assert (> nnn 0))", 12, "unknown symbol 'nnn'"),
    ("(asert true)", 2, "did you mean 'assert'"),
    ("(declare-const d date)", 18, "did you mean 'Date'"),
    ("(declare-const x Int)", 16, "'x' is already declared"),
    ("(declare-const y)", 17, "(declare-const NAME SORT)"),
    ("(assert (= x (date.mk 2023 2 29)))", 14, "month 2 of 2023 has no day 29"),
    ("(assert (= x (date.mk 29 (- 2) 2023)))", 14, "no month -2"),
    ('(assert (= x (date.iso "1900-02-29")))', 24, "no 1900-02-29"),
    ('(assert (= x (date.iso "02/03/2020")))', 24, "YYYY-MM-DD"),
    ('(assert (= p (period.iso "P1.5Y")))', 26, "not a period"),
    ("(assert (= x 2020-01-01))", 14, 'date.iso ""2020-01-01""'),
    ("(assert (= x (+ x 30)))", 14, "(+ x (period.mk 0 0 30))"),
    ("(assert (= n (- x x)))", 14, "(date.diff x x)"),
    ("(assert (< p p))", 9, "periods have no order"),
    ("(assert (= p (period.mul n p)))", 14, "non-linear"),
    ("(define-fun f ((k Int)) Period (* k p))(assert (= p (f n)))", 53, "non-linear"),
    ("(assert (= n (date.year x x)))", 14, "takes 1 argument, not 2"),
    ("(assert (= x n))", 14, "must be Date, not Int"),
    ("(assert x)", 9, "an assertion must be Bool"),
    ("(assert (let ((a 1) (a 2)) true))", 22, "bound twice"),
    ("(declare-const s (Seq Date))", 18, "unsupported"),
    ("(declare-const s (Array Int (Seq Period)))", 18, "unsupported"),
    ("(declare-sort B 1)(declare-const s (Seq (B Date)))", 36, "unsupported"),
    ("(declare-datatype T (par (A) ((c (f (Seq A))))))(declare-const t (T Date))", 66, "unsupported"),
    ("(assert (= 1 (seq.len (seq.unit x))))", 23, "unsupported"),
    ("(declare-datatype T ((a) (b)))(assert (match a ((a true))))", 39, "no case for 'b'"),
    ("(assert (= #x1 (bvadd #x1 #b1)))", 1, "Z3 says"),
    ("(minimize p)", 1, "must have an order"),
    ("(assert-soft true)", 1, "use --solver=z3"),
    ("(pop 1)", 1, "cannot pop"),
    ('(set-option :date-bounds "paper")', 13, "before the first declaration"),
    ("(set-option :date-encoding fast)", 1, "the encodings are march, naive"),
    ("(set-option :date-encoding naive)(assert (< x (+ x (period.mk 0 0 10001))))", 34, "use march"),
    ("(assert true))", 14, "unexpected ')'"),
    ('(echo “hello”)', 7, "a curly quote"),
    ("(assert (> n \0 1))", 14, "NUL"),
    ('(echo "open)', 7, "no closing"),
]


class Errors(Case):
    def test_each_ends_the_script_with_its_place_and_cause(self):
        for line, column, cause in ERRORS:
            with self.subTest(line):
                lines = self.lines(f"{PRELUDE}{line}\n(check-sat)", status=1)
                self.assertEqual(len(lines), 1)
                self.assertRegex(lines[0], rf'^\(error "<stdin>:2:{column}: .*"\)$')
                self.assertIn(cause, lines[0])

    def test_keeping_going_leaves_no_trace_of_a_failed_command(self):
        lines = self.lines(
            f"{PRELUDE}(assert (and (! false :named a) (date.plus)))(assert (and false (bvadd n)))"
            "(assert (and false #z (>)))(define-fun f () Int true)(declare-const a Int)"
            "(declare-const f Int)(check-sat)", "-k", status=1)
        self.assertEqual([line[:6] for line in lines], ["(error"] * 4 + ["sat"])

    def test_a_later_error_is_not_blamed_on_an_earlier_name(self):
        lines = self.lines("(define-fun-rec f ((n Int)) Int (g (f n)))\n(assert (= (str.len 1) 2))", "-k",
                           status=1)
        self.assertIn(":1:34: unknown function 'g'", lines[0])
        self.assertRegex(lines[1], ":2:1: .*str.len")

    def test_a_literal_outside_the_bounds_draws_a_warning(self):
        done = run(f"{PRELUDE}(assert (> x (date.mk 1800 1 1)))(check-sat)", "-b", "paper")
        self.assertEqual((done.stdout, done.returncode), ("unsat\n", 0))
        self.assertIn("<stdin>:2:14: warning: 1800-01-01 is outside the bounds", done.stderr)

    def test_a_wrong_command_line(self):
        for arguments in (["--nope"], ["-e", "fast"], ["-b", "2020-01-01"], ["-t", "soon"],
                          ["-b", "2021-01-01..2020-01-01"], ["--near=2023-02-29"], ["--lang=c"],
                          ["-s", "'open"], ["no-such-file.smt2"], ["/"], ["-e"]):
            done = run("(check-sat)", *arguments)
            self.assertEqual((done.returncode, done.stdout), (2, ""), arguments)
            self.assertIn("datesat-smt: ", done.stderr)

    def test_an_assertion_beside_a_free_zone_is_refused_at_once(self):
        for arguments in ((), ("--search=exact",)):
            lines = self.lines("(declare-const z Zone)(declare-const t Instant)(declare-const n Int)"
                               "(declare-const a (Array Int Zone))(declare-const b (Array Int Zone))"
                               "(assert (= (instant.offset t z) (duration.hours 1)))(assert (< n n))\n"
                               "(assert (distinct a b))\n(check-sat)", "-k", *arguments, status=1)
            self.assertRegex(lines[0], "<stdin>:2:1: comparing whole values")
            self.assertEqual(lines[1:], ["unsat"])

    def test_an_earlier_error_does_not_cost_a_push_its_level(self):
        lines = self.lines("(declare-fun f (Int) Int)(declare-const w DateTime)(assert (= (f 1) 2))"
                           "(define-fun down ((unit Duration)) DateTime (datetime.floor w unit))"
                           "(push 1)(assert (= (f 1) 3))(assert (= w (down (duration.hours 0))))"
                           "(push 1)(pop 1)(check-sat)(pop 1)(check-sat)", "-k", status=1)
        self.assertIn("positive constant Duration", lines[0])
        self.assertEqual(lines[1:], ["sat"])

    def test_a_failed_definition_leaves_the_script_its_dates(self):
        for constant in ("(declare-const x Instant)", "(declare-const x Date)(assert (= (date.day x) 31))"):
            for kind in ("define-fun", "define-fun-rec"):
                script = f"{constant}({kind} f () Int true)(check-sat)"
                self.assertEqual(self.lines(script, "-k", "--near=2020-01-01", status=1)[1:], ["sat"])

    def test_a_terminal_shows_the_line_and_goes_on(self):
        ours, theirs = pty.openpty()
        process = subprocess.Popen([PROGRAM], stdin=theirs, stdout=theirs, stderr=theirs)
        os.write(ours, b"(assert (date.mk 1))\n(check-sat)\n(exit)\n")
        self.assertEqual(process.wait(60), 1)
        os.write(theirs, b"END")
        shown = b""
        while not shown.endswith(b"END"):
            shown += os.read(ours, 4096)
        os.close(ours)
        os.close(theirs)
        self.assertIn(b"(assert (date.mk 1))\r\n        ^\r\nsat\r\n", shown)
