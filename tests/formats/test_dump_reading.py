"""What makes a dump readable: names, comments, rules, short lines, and marks on what was proved."""
import calendar
import datetime
import json
import re

from support import ENCODINGS, SOLVERS, Case, execute, for_each

DATES = "(declare-const x Date)(declare-const y Date)\n"
SUM = "(assert (< (+ x (period.mk 1 2 15)) y))\n"
WEEKDAYS = "(define-fun open ((d Date)) Bool (<= (date.weekday d) 5))"


def declared(dump):
    return re.findall(r"^\(declare-const (\|[^|]*\||\S+)", dump, re.M)


def rules(dump):
    return re.findall(r"^\(define-fun (\S+)\s+\(\(", dump, re.M)


def comments(dump, start):
    return [line for line in dump.split("\n") if line.startswith("; " + start)]


class Names(Case):
    def test_helpers_are_named_after_their_dates(self):
        names = declared(self.dump(DATES + SUM + "(assert (< (- y (period.mk 2 0 0)) x))"))
        self.assertLessEqual({"x!Y", "x!m", "x!d", "x!mod400", "x+14m!d", "x+14m+15d!d", "y-2y!d"},
                             set(names))

    def test_every_added_name_has_one_of_the_script_in_every_encoding(self):
        for encoding in ENCODINGS:
            names = declared(self.dump(DATES + SUM, "-e", encoding))
            self.assertEqual(len(set(names)), len(names))
            for name in set(names) - {"t!DIM", "t!DBM"}:
                self.assertRegex(name, r"^[xy][^!]*![A-Za-z]", encoding)

    def test_shared_terms_and_the_parts_of_a_period(self):
        dump = self.dump(DATES + "(declare-const gap Period)(declare-const abs Int)"
                         "(define-const n Int (+ (* 2 abs) (* 3 abs abs)))"
                         "(assert (or (< n (period.days gap)) (> n (* 2 (period.years gap)))))")
        self.assertEqual(declared(dump), ["gap!years", "gap!months", "gap!days", "abs!name"])
        self.assertIn("(let ((abs!sum ", dump)

    def test_bound_variables_keep_their_names_and_capture_nothing(self):
        script = (DATES + "(declare-const k Int)(declare-const k!var Int)"
                  "(define-fun below ((n Int)) Bool (exists ((k Int)) (< n k (+ k!var 2))))"
                  "(assert (= k k!var))(assert (forall ((k Int)) (=> (< k k!var) (below k))))"
                  "(assert (below k))(check-sat)(assert (below (+ k 1)))(check-sat)")
        self.assertEqual(re.findall(r"\(\((\S+) Int\)\)", self.dump(script, "--search=exact")),
                         ["k!var.2", "k!var.3", "k!var.4", "k!var.5"])
        self.assertEqual(self.piped("z3", script, "--search=exact"), ["sat", "unsat"])
        infix = "a, b: Date\nforall(when in a..b: when.day != 13)\n"
        self.assertIn("((when!var Int))", self.dump(infix, "--search=exact"))

    def test_odd_names(self):
        names = ["|fällig am|", "|1st|", "@a", "|a\nb|", "a_b", '|"|', "||", "w" * 300, "w" * 301, "t"]
        script = "".join(f"(declare-const {name} Date)" for name in names)
        script += f"(assert (< {' '.join(names)}))(check-sat)"
        self.assertLessEqual({"|fällig am!days|", "|1st!days|", "_a!days", "a_b!days", "a_b!days.2"},
                             set(declared(self.dump(script))))
        for solver in SOLVERS:
            self.assertEqual(self.piped(solver, script), ["sat"], solver)

    def test_a_long_chain_has_short_names(self):
        term = "(+ " * 200 + "x" + " (period.mk 0 1 1))" * 200
        names = declared(self.dump(DATES + f"(assert (< {term} y))"))
        self.assertIn("x~2!Y", names)
        self.assertLess(max(map(len, names)), 32)


class Comments(Case):
    def test_each_part_follows_its_line(self):
        dump = self.whole_dump(DATES + "(declare-const n Int)\n(assert (< x\n   y)) ; why\n"
                               "(assert (! (> n 7) :named a))\n(assert (< x y))\n(minimize n)")
        self.assertEqual(comments(dump, "line"), ["; line 3: (< x y)", "; line 5: (! (> n 7) :named a)",
                                                  "; line 6: (< x y)", "; line 7: n"])
        parts = re.split(r"^; line.*\n", dump, flags=re.M)
        self.assertIn("(declare-const x!days Int)", parts[1])
        self.assertEqual(parts[2:], ["(assert (! (not (<= n 7)) :named a))\n", "", "(minimize n)\n"])

    def test_infix_and_json(self):
        self.assertEqual(comments(self.whole_dump("a, b: Date\n\na <\n  b\nb.day == 3\n"), "line"),
                         ["; line 3: a < b", "; line 5: b.day == 3"])
        problem = json.dumps({"declarations": ["a: date", "b: date"], "constraints": ["a < b", "b.day == 3"]})
        self.assertEqual(comments(self.whole_dump(problem), "constraint"),
                         ["; constraint 1: a < b", "; constraint 2: b.day == 3"])

    def test_no_text_escapes_from_a_comment(self):
        name = "|a\n(assert false)\r(assert false)\x0c((\"" + "é" * 200 + "|"
        script = f"{DATES}(declare-const {name} Bool)(assert (or {name} (< x y)))(check-sat)"
        comment, = comments(self.whole_dump(script), "line")
        self.assertRegex(comment, r'^; line 4: \(or \|a \(assert false\) \(assert false\) \(\("é+\.\.\.$')
        self.assertLessEqual(len(comment.encode()), 104)
        for solver in SOLVERS:
            self.assertEqual(self.piped(solver, script), ["sat"], solver)


def add(day, months, days):
    year, month = divmod(12 * day.year + day.month - 1 + months, 12)
    last = calendar.monthrange(year, month + 1)[1]
    return datetime.date(year, month + 1, min(day.day, last)) + datetime.timedelta(days)


@for_each("stay_in_scope", SOLVERS)
@for_each("agree_with_python", ["march", "hybrid"])
class Rules(Case):
    def test_each_is_stated_once(self):
        script = DATES + "".join(f"(assert (< (+ x (period.mk 0 {n} 15)) y))" for n in range(1, 12))
        dump = self.dump(script)
        self.assertEqual(sorted(rules(dump)), ["t!clamp", "t!fits", "t!has_30_days", "t!lands0..1", "t!le",
                                               "t!leap", "t!length"])
        self.assertEqual(dump.count(" 299)"), 1)
        self.assertEqual(sorted(rules(self.dump(script, "-e", "hybrid"))),
                         ["t!days_in_month", "t!is_leap"])

    def stay_in_scope(self, solver):
        """The last rule is first needed after the check, where a definition would void the model."""
        pinned = "(declare-const on Bool)(assert on)(assert (=> on (= x (date.mk 2100 2 3))))"
        script = (f"{DATES}(push 1){SUM}(check-sat)(pop 1){SUM}(check-sat)(reset-assertions)"
                  f"{DATES}{pinned}(check-sat)(get-value ((date.days_in_month x)))")
        self.assertEqual(rules(self.dump(script)).count("t!fits"), 2)
        self.assertEqual(" ".join(self.piped(solver, script)).split(),
                         "sat sat sat ((|(date.days_in_month x)| 28))".split())

    def agree_with_python(self, encoding):
        """Around leap days and centuries. The equations hide in a case, so that nothing folds."""
        steps = [(0, 1), (1, 0), (-1, -30), (11, 31), (14, 70), (-25, -70), (47, 2), (1200, 29)]
        if encoding != "march":  # whose sums of days are far slower to solve
            steps = [(months, 0) for months, _ in steps[1:4]]
        script = DATES + "(declare-const on Bool)(assert on)"
        for n, (months, days) in enumerate(steps):
            script += (f"(declare-const s{n} Date)"
                       f"(assert (=> on (= s{n} (+ x (period.mk 0 {months} {days})))))")
        starts = [datetime.date(year, *day) for year in (1896, 1899, 1900, 1999, 2000, 2099, 2300)
                  for day in ((1, 31), (2, 28), (12, 30))]
        for start in starts:
            ends = [add(start, *step) for step in steps]
            sums = " ".join(f"(= s{n} (date.mk {d.year} {d.month} {d.day}))" for n, d in enumerate(ends))
            script += (f"(push 1)(assert (=> on (= x (date.mk {start.year} {start.month} {start.day}))))"
                       f"(check-sat)(assert (not (and {sums})))(check-sat)(pop 1)")
        self.assertTrue(rules(self.dump(script, "-e", encoding)))
        self.assertEqual(self.piped("z3", script, "-e", encoding), ["sat", "unsat"] * len(starts))


class Lines(Case):
    def test_they_are_short_but_for_closing_brackets(self):
        for encoding in ENCODINGS:
            lines = self.dump(DATES + SUM + "(assert (= (date.iso_week y) 53))", "-e", encoding).splitlines()
            self.assertLessEqual(max(len(line.rstrip(")")) for line in lines), 100, encoding)
            self.assertTrue(any(line.startswith("  (") for line in lines))

    def test_a_question_stays_on_one_line(self):
        names = [f"deadline{n}" for n in range(9)]
        script = "".join(f"(declare-const {name} Date)" for name in names)
        dump = self.dump(f"{script}(check-sat)(get-value ({' '.join(names)}))")
        self.assertRegex(dump.splitlines()[-1], r"^\(get-value \(deadline0.year .* deadline8.day\)\)$")

    def test_strings_and_symbols_are_never_broken(self):
        words = "a (b) " * 30
        script = (f'{DATES}(declare-const |{words}| String)(assert (or (< x x) (= |{words}| "{words}""|")))'
                  f"(assert (= (str.len |{words}|) {len(words) + 2}))(check-sat)")
        self.assertIn(f'"{words}""|"', self.dump(script))
        self.assertEqual(self.piped("z3", script), ["sat"])

    def test_a_deep_term_is_not_indented_without_end(self):
        script = DATES + "(declare-const n Int)(assert " + "".join(
            f"(or (> n {i}) (and (< n {-i}) " for i in range(2000)) + "(< x y)" + "))" * 2000 + ")"
        self.assertLess(len(self.dump(script)), 4 * len(script))


# Each has a script, a word of its mark, and what the dump holds without the fact.
FACTS = {
    "lemma": ("(declare-const x Date)(assert (distinct (date.weekday x) "
              "(+ 1 (mod (+ (date.to_days (date.mk (date.year x) (date.month x) 1)) (date.day x) 2) 7))))",
              "range", None),
    "quantifier": (DATES + "(assert (forall ((k Int)) (=> (<= 1 k 3) (< (* 31 k) (date.day x)))))",
                   "quantifiers", "(forall"),
    "recursion": (DATES + "(define-fun-rec f ((n Int)) Int (ite (<= n 0) 0 (+ 2 (f (- n 1)))))"
                  "(assert (= (f (date.quarter x)) 7))", "recursion", "(define-funs-rec"),
    "bits": (DATES + "(assert (= (bvand ((_ int2bv 8) (date.day x)) #x40) #x40))", "bit-vectors", "(bvand"),
    "bounds": (DATES + "(assert (< (date.mk 2020 1 1) x y (date.mk 2020 6 1)))(assert (= (date.month x) 7))",
               "bounds", None),
}


@for_each("is_marked_or_left_out", FACTS)
class ProvedFacts(Case):
    def is_marked_or_left_out(self, kind):
        script, word, unproved = FACTS[kind]
        dump, exact = (self.whole_dump(script + "(check-sat)", *how) for how in ([], ["--search=exact"]))
        self.assertRegex(dump, r"\A\(set-logic \w+\)\n; datesat-smt proved .*\n;.* --search=exact leaves")
        self.assertIn(word, " ".join(comments(dump, "proved: ")))
        self.assertEqual(execute(SOLVERS["z3"], dump).stdout, "unsat\n")
        self.assertNotIn("proved", exact)
        dump, exact = self.dump(script), self.dump(script, "--search=exact")
        self.assertNotEqual(dump, exact)
        if unproved:
            self.assertIn(unproved, exact)
            self.assertNotIn(unproved, dump)

    def test_a_mark_is_beside_its_fact(self):
        quantified = "(forall ((k Int)) (=> (<= 1 k 3) (< k (date.day x))))"
        dump = self.whole_dump(
            f"{DATES}{WEEKDAYS}(assert (< x y))\n(assert {quantified})\n"
            f"(assert (< ((_ date.next open) x) y))\n(assert (not (not {quantified})))\n"
            f"(assert (! (< ((_ date.next open) y) x) :named a))(check-sat-assuming ({quantified}))")
        self.assertEqual(re.findall(r"^; (line \d|an assumption).*\n; (?:proved|computed): ", dump, re.M),
                         ["line 3", "line 4", "line 5", "line 6", "an assumption"])

    def test_a_plain_translation_has_no_mark(self):
        self.assertNotIn("proved", self.whole_dump(DATES + SUM))

    def test_a_calendar_has_its_formula_in_every_dump(self):
        script = (f"{DATES}{WEEKDAYS}(declare-const n Int)(assert (= x (date.mk 2024 5 31)))"
                  "(assert (< 1 n 3))(assert (= y ((_ date.add open) x n)))(check-sat)"
                  "(assert (distinct (date.day y) 4))(check-sat)")
        for how in ([], ["--search=exact"]):
            self.assertEqual(self.piped("z3", script, *how), ["sat", "unsat"])
            dump = self.whole_dump(script, *how)
            self.assertIn("calendar open", " ".join(comments(dump, "computed: ")))
            self.assertNotIn("define-funs-rec", dump)


class Zones(Case):
    OFFSET = '(declare-const z Zone)(define-const k Duration (instant.offset (instant.from_hours 400000) z))'

    def zone_in_model(self, assertions):
        dump = self.whole_dump(f"{self.OFFSET}{assertions}(check-sat)(get-value (z))")
        legend = dict(re.findall(r"^; zone (\d+): (.*)", dump, re.M))
        number = re.fullmatch(r"sat\n\(\(z (\d+)\)\)\n", execute(SOLVERS["z3"], dump).stdout)[1]
        return legend[number], legend

    def test_the_legend_names_any_zone(self):
        self.assertEqual(self.zone_in_model("(assert (= k (duration.minutes 345)))")[0], "Asia/Kathmandu")

    def test_or_only_the_few_that_a_constant_can_be(self):
        name, legend = self.zone_in_model(
            '(assert (or (= z (zone.named "Asia/Kolkata")) (= z (zone.named "Japan"))))'
            "(assert (= k (duration.hours 9)))")
        self.assertEqual((name, sorted(legend.values())), ("Asia/Tokyo", ["Asia/Kolkata", "Asia/Tokyo"]))

    def test_each_is_stated_once_with_the_release(self):
        dump = self.whole_dump("(declare-const t Instant)" + "".join(
            f'(assert (< (instant.offset (+ t (duration.hours {n})) (zone.named "Europe/Paris")) '
            "(duration.hours 2)))" for n in range(5)))
        self.assertEqual(sorted(rules(dump)), ["Europe/Paris!offset", "Europe/Paris!offset_cycle"])
        release = self.lines("", "--version")[-1].split()[-1]
        self.assertEqual(comments(dump, "tzdata: "), [f"; tzdata: {release}"])
        self.assertEqual(comments(self.whole_dump(DATES + SUM), "tzdata"), [])
