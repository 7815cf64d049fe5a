"""The text of --dump, and what real solvers make of it."""
import re

from support import ENCODINGS, SOLVERS, Case, execute, for_each, run

DATES = "(declare-const x Date)(declare-const y Date)"
SUM = DATES + "(assert (< (+ x (period.mk 1 2 15)) y))(check-sat)"
PINNED = (DATES + "(declare-const on Bool)(assert on)(assert (=> on (= x (date.mk 2100 1 31))))"
          "(assert (= y (+ x (period.mk 0 1 1))))(check-sat)(get-value (y))")


def logic_of(dump):
    return re.search(r"\(set-logic (\S+)\)", dump)[1]


@for_each("runs_unchanged", SOLVERS)
class Dumps(Case):
    def runs_unchanged(self, solver):
        self.need(solver)
        command = [word for word in SOLVERS[solver] if word != "--incremental"]
        for encoding in ENCODINGS:
            reply = execute(command, self.dump(PINNED, "-e", encoding)).stdout
            self.assertEqual(" ".join(reply.split()), "sat ((y.year 2100) (y.month 3) (y.day 1))")

    def test_march_is_strict(self):
        dump = self.dump(DATES + "(assert (= (date.iso_week x) (mod (date.diff x y) 9)))" + SUM[len(DATES):])
        self.assertNotRegex(dump, r"\((div|mod|abs) ")
        self.assertTrue(dump.startswith("(set-logic QF_LIA)\n"))
        self.assertEqual(execute(["cvc5", "--strict-parsing"], dump).stdout, "sat\n")

    def test_each_encoding_is_its_own(self):
        def helpers(encoding, script=SUM):
            return re.findall(r"declare-const \S+!([a-zA-Z]+)", self.dump(script, "-e", encoding))
        days_only = DATES + "(assert (< (+ x (period.mk 0 0 15)) y))"
        self.assertGreater(helpers("naive").count("day"), 15)
        self.assertEqual(helpers("epoch", days_only), ["epoch", "epoch"])
        self.assertIn(" 1)", self.dump(DATES + "(assert (<= x (date.mk 2000 3 2)))", "-e", "epoch"))
        self.assertIn("epoch", helpers("hybrid"))
        self.assertNotIn("epoch", helpers("hybrid", DATES + "(assert (< (+ x (period.mk 0 1 0)) y))"))
        self.assertEqual(set(helpers("alpha-beta", DATES + "(assert (< x y))")), {"alpha", "beta"})
        self.assertLessEqual({"DIM", "DBM"}, set(helpers("alpha-beta-table")))
        self.assertEqual(len({self.dump(SUM, "-e", name) for name in ENCODINGS}), 6)

    def test_the_smallest_logic(self):
        function = "(declare-fun f (Date) Int)(assert (> (f x) 0))"
        array = "(declare-const a (Array Int Date))(assert (= (select a 0) x))"
        quantifier = "(assert (exists ((d Date)) (< x d)))"
        product = "(assert (= (* (date.day x) (date.day y)) 6))"
        real = "(declare-const r Real)(assert (< r (date.day x)))"
        for more, logic in [
                ("", "QF_LIA"), (function, "QF_UFLIA"), (array, "QF_ALIA"), (product, "QF_NIA"),
                (function + array, "QF_AUFLIA"), (quantifier, "LIA"), (real, "QF_LIRA"),
                (quantifier + function, "UFLIA"), (quantifier + array, "ALIA"),
                (quantifier + function + array, "AUFLIA"), (function + product, "QF_UFNIA"),
                (array + product, "QF_ANIA"), (array + function + product, "QF_AUFNIA"),
                (real + function, "QF_AUFLIRA"), (real + product, "QF_NIRA"),
                (quantifier + product, "NIA"), (quantifier + product + function, "UFNIA"),
                (quantifier + real, "AUFLIRA"), (quantifier + real + product, "AUFNIRA"),
                ("(declare-datatype B ((b (day Date))))", "ALL")]:
            script = f"(set-logic QF_DATE){DATES}{more}(check-sat)"
            self.assertEqual(logic_of(self.dump(script)), logic)
            self.assertEqual(self.piped("z3", script) + self.piped("cvc5", script), ["sat"] * 2, logic)
        self.assertEqual(logic_of(self.dump(SUM, "-e", "alpha_beta_table")), "QF_ALIA")

    def test_a_script_without_dates_stays_as_it_is(self):
        script = ("(set-logic QF_BV)\n(declare-const v (_ BitVec 4))\n"
                  "(define-fun twice ((a (_ BitVec 4))) (_ BitVec 4) (bvadd a a))\n"
                  "(assert (= (twice v) #x3))\n(check-sat)\n")
        self.assertEqual(self.dump(script), script)
        self.assertEqual(self.lines(script), ["unsat"])

    def test_an_error_leaves_no_output(self):
        done = run(SUM + "(assert (date.plus x))", "--dump", "--keep-going")
        self.assertEqual((done.stdout, done.returncode), ("", 1))
        self.assertIn("date.add", done.stderr)

    def test_names_for_values_are_free(self):
        script = ("(declare-const x Date)(assert (= x (date.mk 2020 5 6)))(check-sat)(get-value (x))"
                  "(declare-const x.year Int)(declare-const x.year! Int)")
        self.assertEqual(" ".join(self.piped("cvc5", script)),
                         "sat ((x.year!! 2020) (x.month 5) (x.day 6))")

    def test_helpers_avoid_the_names_of_the_script(self):
        taken = re.findall(r"\((?:declare-const|define-fun|let \(\() ?(\S+!\S+)", self.dump(SUM))
        script = SUM + "".join(f"(declare-const {name} Bool)" for name in taken)
        self.assertEqual(self.piped("cvc5", script), ["sat"])
        self.assertLessEqual({"x!Y", "t!fits", "x+14m!leap"}, set(taken))
        dump = self.dump(script)
        for name in taken:
            self.assertIn(f"(declare-const {name} Bool)", dump)

    def test_same_bytes_and_linear_size(self):
        def chain(length):
            return DATES + "(define-const d0 Date x)" + "".join(
                f"(define-const d{i + 1} Date (+ d{i} (period.mk 0 1 1)))(assert (< d{i + 1} y))"
                for i in range(length))
        for encoding in ENCODINGS:
            short, long = (self.dump(chain(length), "-e", encoding) for length in (40, 400))
            self.assertEqual(short, self.dump(chain(40), "-e", encoding))
            self.assertLess(len(long), 14 * len(short), encoding)

    def test_cores_resets_and_several_files(self):
        script = (f'(set-info :source |a\nb|){DATES}(assert (! (< x y) :named a))(push 1)'
                  "(assert (! (= (date.day x) 32) :named b))(check-sat)(get-unsat-core)(pop 1)"
                  f"(check-sat)(reset-assertions){SUM}(reset){SUM}")
        for solver in ("z3", "cvc5"):
            self.assertEqual("".join(self.piped(solver, script)), "unsat(b)satsatsat")
        path = self.folder() / "a.smt2"
        path.write_text(SUM)
        self.assertEqual(self.piped("z3", "(assert false)(check-sat)", path, "-"), ["sat", "unsat"])

    def test_objectives_in_the_syntax_of_z3(self):
        script = DATES + ("(assert (= (date.year x) 2024))(assert (= (date.month x) 2))"
                          "(maximize x)(check-sat)(get-value ((date.day x)))")
        self.assertEqual(self.piped("z3", script), ["sat", "((|(date.day x)| 29))"])
