"""Date and Period inside arrays, datatypes and declared sorts."""
import re

from support import ENCODINGS, Case, for_each

SORTS = """(declare-sort Box 1)
(declare-datatype Opt (par (A) ((none) (some (value A)))))
(declare-datatype Either (par (A B) ((left (first A)) (right (second B)))))
(declare-datatype Chain (par (A) ((end) (link (head A) (tail (Chain A))))))
(declare-datatype Held (par (A) ((held (item A) (box (Box A))))))
(declare-datatype Lease ((lease (start Date) (term Period))))
(declare-const d Date)(declare-const p Period)(declare-const q Period)
"""
MONTH = "(period.mk 0 1 0)"


def all_equal(sort):
    return f"(assert (forall ((x {sort}) (y {sort})) (= x y)))"


def two_of(sort):
    return f"(declare-const a {sort})(declare-const b {sort})(assert (distinct a b))"


# Each is unsat without bounds and with them, or else sat in both.
CASES = [
    (all_equal("(Box Int)") + two_of("(Box Date)"), "sat"),
    (all_equal("(Box Date)") + two_of("(Box Date)"), "unsat"),
    (all_equal("(Box Date)") + two_of("(Box Period)"), "sat"),
    (all_equal("(Box (Array Int Int))") + two_of("(Box (Array Int Date))"), "sat"),
    (all_equal("(Box (Opt Int))") + two_of("(Box (Opt Date))"), "sat"),
    (all_equal("(Box Int)") + two_of("(Held Date)") + "(assert (= (item a) (item b)))", "sat"),
    (all_equal("(Box Date)") + two_of("(Held Date)") + "(assert (= (item a) (item b)))", "unsat"),
    (two_of("(Array Int Period)") + "(assert (= a (store b 1 p)))(assert (= (select b 1) p))", "unsat"),
    ("(declare-const m (Array Period Int))(assert (distinct (select m p) (select m q)))"
     "(assert (= (period.sub p q) (period.mk 0 0 0)))", "unsat"),
    ("(declare-const m (Array Period Int))"
     "(assert (distinct (select m (period.mk 1 0 0)) (select m (period.mk 0 12 0))))", "sat"),
    (f"(assert (distinct (select ((as const (Array Int Period)) {MONTH}) 3) {MONTH}))", "unsat"),
    (two_of("Lease") + "(assert (= (start a) (start b)))(assert (= (term a) (term b)))", "unsat"),
    ("(declare-const l Lease)(assert (= (term l) (period.mk 0 0 1)))"
     "(assert (= (period.add (term l) (term l)) (term l)))", "unsat"),
    (two_of("(Chain Period)") + "(assert (= a (link p b)))(assert (distinct (head a) p))", "unsat"),
    ("(assert (distinct (second ((as left (Either Date Period)) d))"
     " (second ((as left (Either Int Period)) (date.to_days d)))))", "sat"),
    ("(assert (forall ((r Period)) (= (period.days (value (some r))) 0)))", "unsat"),
]
SCRIPT = SORTS + "".join(f"(push 1){text}(check-sat)(pop 1)\n" for text, _ in CASES)
ANSWERS = [answer for _, answer in CASES]


@for_each("encoding", ENCODINGS)
@for_each("values", ["library", "z3", "cvc5"])
class Containers(Case):
    def encoding(self, name):
        for bounds in ("none", "paper"):
            self.assertEqual(self.lines(SCRIPT, "-e", name, "-b", bounds), ANSWERS)

    def test_each_as_a_first_check(self):
        for text, answer in CASES:
            self.assertEqual(self.lines(f"{SORTS}{text}(check-sat)"), [answer], text)

    def test_dumps(self):
        self.assertEqual(self.piped("z3", SCRIPT), ANSWERS)
        self.need("cvc5")
        for (text, answer), reply in zip(CASES, self.piped("cvc5", SCRIPT), strict=True):
            self.assertIn(reply, [answer, "unknown"] if "forall" in text else [answer], text)
        self.assertEqual(self.piped("cvc5", "(declare-const m (Array Int Period))"
                                    "(assert (= (period.days (select m 1)) 2))(check-sat)"), ["sat"])

    def values(self, solver):
        arguments = [] if solver == "library" else ["-s", solver]
        self.need("z3" if solver == "library" else solver)
        problem = (f"(assert (= l (lease (date.mk 2024 1 31) {MONTH})))(assert (= (select m 1) (term l)))"
                   f"(assert (= (select k (term l)) (+ (start l) {MONTH})))(assert (= o (some (term l))))")
        text = (f"{SORTS}(declare-const l Lease)(declare-const m (Array Int Period))"
                "(declare-const k (Array Period Date))(declare-const o (Opt Period))")
        lines = self.lines(f"{text}{problem}(check-sat)(eval l)(eval o)(eval (select m 1))"
                           f"(eval (select k {MONTH}))(get-model)", *arguments)
        self.assertEqual(lines[:5], ["sat", f"(lease (date.mk 2024 1 31) {MONTH})", f"(some {MONTH})", MONTH,
                                     "(date.mk 2024 2 29)"])
        model = "".join(line for line in lines[6:-1] if re.match(r" *.define-fun [lmko] ", line))
        self.assertEqual(self.lines(f"{SORTS}{model}{problem}(check-sat)"), ["sat"])
        boxes = self.lines(f"{SORTS}{two_of('(Box Date)')}(declare-const h (Held Period))(check-sat)"
                           "(eval (= a b))(get-model)", *arguments)
        self.assertEqual(boxes[:2], ["sat", "false"])
        self.assertNotRegex("".join(lines + boxes), "datesat|t!")

    def test_the_first_use_in_a_level_that_is_popped(self):
        level = ("(push 1)(declare-sort B 1)(declare-const b (B Date))(declare-const m (Array Int Period))"
                 "(assert (= (period.days (select m 1)) 2))(check-sat)(pop 1)")
        self.assertEqual(self.lines(level * 2), ["sat", "sat"])
        for solver in ("z3", "cvc5"):
            self.assertEqual(self.piped(solver, level * 2), ["sat", "sat"])

    def test_a_lambda_over_periods(self):
        doubled = "(lambda ((r Period) (n Int)) (period.add r r (period.mk 0 0 n)))"
        self.assertEqual(self.lines(f"(declare-const m (Array Period Int Period))(assert (= m {doubled}))"
                                    f"(assert (distinct (select m {MONTH} 3) (period.mk 0 2 3)))(check-sat)"),
                         ["unsat"])

    def test_bounds_refuse_only_what_stores_dates(self):
        for sort in ("(Array Int Lease)", "(Chain Date)", "(Array Period Date)"):
            self.assertIn("under bounds, comparing whole values",
                          self.lines(f"{SORTS}{two_of(sort)}(check-sat)", "-b", "paper", status=1)[0])
        three = "(declare-const c {0})(assert (distinct a b c))"
        for sort, same, answer in (("(Box Date)", "", "sat"), ("(Array Int (Box Date))", "", "sat"),
                                   ("Lease", "(assert (= (term a) (term b) (term c)))", "unsat")):
            self.assertEqual(self.lines(f"{SORTS}{two_of(sort)}{three.format(sort)}{same}(check-sat)",
                                        "-b", "2020-01-01..2020-01-02"), [answer])

    def test_a_function_that_computes_with_datetimes_reads_back(self):
        start = '(datetime.iso "2020-01-01T00:00")'
        laws = (f"(assert (forall ((w DateTime)) (= (f w) (- w {start}))))",
                "(assert (forall ((w DateTime)) (= (f w) (+ w (duration.hours 1)))))")
        year = ("-b", "2020-01-01..2020-12-31")
        for law, sort, value, bounds in ((laws[0], "Duration", '(duration.iso "PT25H")', year),
                                         (laws[0], "Duration", '(duration.iso "PT25H")', ()),
                                         (laws[1], "DateTime", '(datetime.iso "2020-01-02T02:00:00")', ())):
            model = self.lines(f"(declare-fun f (DateTime) {sort}){law}(check-sat)(get-model)",
                               "smt.macro_finder=true", *bounds)[2]
            self.assertEqual(self.lines(f'{model}(check-sat)(eval (f (datetime.iso "2020-01-02T01:00")))',
                                        *bounds), ["sat", value])

    def test_a_name_like_ours_stays_the_users(self):
        self.assertEqual(self.lines(f"{SORTS}(declare-const datesat!period.days Int)(declare-const l Lease)"
                                    "(assert (= datesat!period.days (period.days (term l)) 4))(check-sat)"
                                    "(eval datesat!period.days)"), ["sat", "4"])
