"""--all, --plot, and the status line."""
import json
import os
import pty
import re
import subprocess
from xml.etree import ElementTree

from oracles.random_plans import Plan
from oracles.reference import Day, show
from support import IS_SANITIZED, PATIENCE, PROGRAM, Case, for_each, pigeonhole, roomy, run

X = "(declare-const x Date)"
LATE_JANUARY = f"{X}(assert (= (+ x (period.mk 0 1 0)) (date.mk 2026 2 28)))"
THIRTEENTH = f"{X}(assert (= (date.day x) 13))(assert (= (date.weekday x) 5))"
ROUTES = {"sweep": [], "exact": ["--search=exact"], "hybrid": ["-e", "hybrid"], "z3": ["-s", "z3"]}


def ranges(days):
    found = []
    for day in sorted(set(days)):
        if found and found[-1][1].plus_days(1) == day:
            found[-1][1] = day
        else:
            found.append([day, day])
    return [[day.iso() for day in pair] for pair in found]


def fridays(years):
    days = (Day(year, month, 13) for year in years for month in range(1, 13))
    return [day for day in days if day.split()[1].isoweekday() == 5]


@for_each("route", ROUTES)
class Listing(Case):
    def listing(self, text, *arguments, name="x"):
        return json.loads(self.lines(text + "(check-sat)", "--json", f"--all={name}", *arguments)[0])

    def route(self, route):
        self.need("z3")
        result = self.listing(THIRTEENTH, "--bounds=2025-01-01..2026-12-31", *ROUTES[route])
        self.assertEqual((result["all"], result["count"]), (ranges(fridays([2025, 2026])), 4))
        self.assertNotIn("incomplete", result)

    def test_random_plans_against_brute_force(self):
        for seed in range(300000, 300000 + (15 if IS_SANITIZED else 60)):
            plan = Plan(seed)
            name = plan.names[seed % len(plan.names)]
            days = {model[name] for model in plan.models(plan.rules)}
            result = self.listing(plan.declarations() + plan.assertions(), name=name)
            self.assertEqual((result.get("all", []), result.get("count", 0)), (ranges(days), len(days)), seed)

    def test_all_years_of_a_long_span(self):
        result = self.listing(f"{THIRTEENTH}(assert (<= (- 3000) (date.year x) 12000))")
        self.assertEqual(result["all"], ranges(fridays(range(-3000, 12001))))

    def test_values_far_apart(self):
        days = [Day(-10**8, 1, 1), Day(2000, 2, 29), Day(10**9, 12, 31)]
        text = f"{X}(assert {show(('or', *(('=', 'x', day) for day in days)))})"
        self.assertEqual(self.listing(text)["all"], ranges(days))

    def test_other_theories_quantifiers_and_assumptions(self):
        text = (f"{LATE_JANUARY}(declare-fun f (Date) Int)(assert (< (f x) (f (date.mk 2026 1 29))))"
                "(assert (forall ((k Int)) (=> (<= 0 k 1) (distinct (date.weekday x) (+ 6 k)))))")
        self.assertEqual(self.listing(text)["all"], ranges([Day(2026, 1, 28), Day(2026, 1, 30)]))
        text = f"{LATE_JANUARY}(declare-const p Bool)(assert (=> p (> (date.day x) 30)))"
        self.assertEqual(self.listing(text + "(check-sat-assuming (p))")["count"], 1)

    def test_an_objective_limits_only_the_model_which_stays(self):
        self.assertEqual(self.lines(f"{LATE_JANUARY}(maximize x)(check-sat)(eval x)", "--all=x"), [
            "sat", "; x takes 4 values:", ";   2026-01-28..2026-01-31", "(date.mk 2026 1 31)"])

    def test_values_that_never_end(self):
        for side in ("<", ">"):
            result = self.listing(f"{THIRTEENTH}(assert ({side} (date.year x) 2000))")
            self.assertEqual((result["count"], "all" in result), ("oo", False))
            self.assertIn("give bounds", result["incomplete"])

    def test_a_list_that_is_cut_short_says_so(self):
        result = self.listing(THIRTEENTH, "--bounds=2000-01-01..2099-12-31", "--all-limit=3")
        self.assertEqual(result["all"], ranges(fridays(range(2000, 2100))[:3]))
        self.assertIn("limit", result["incomplete"])
        lines = self.lines(f"{X}(check-sat)", "--all=x", "--search=exact", "-t", roomy(1),
                           "--bounds=0001-01-01..9999-12-31")
        self.assertEqual((lines[0], lines[-1]), ("sat", ";   incomplete: timeout"))
        self.assertIn("at least", lines[1])

    def test_wrong_uses(self):
        self.assertIn("'n' is not", self.lines("(declare-const n Bool)(check-sat)", "--all=n", status=1)[0])
        for arguments in (["--all=x", "--dump"], ["--plot=p.svg"], ["--all-limit=0"], ["--all-limit=x"]):
            self.assertEqual(run(X, *arguments).returncode, 2, arguments)


class Plot(Case):
    def draw(self, text, *arguments):
        path = self.folder() / "plot.svg"
        path.write_text("x" * 10**6)
        self.lines(text + "(check-sat)", f"--plot={path}", *arguments)
        return list(ElementTree.parse(path).getroot())

    def test_each_date_is_a_mark_in_its_year_and_month(self):
        for years in (range(2026, 2027), range(1800, 2200)):
            parts = self.draw(f"{THIRTEENTH}(assert (<= {years[0]} (date.year x) {years[-1]}))", "--all=x")
            labels = {part.text: part for part in parts if part.tag.endswith("text")}
            self.assertLessEqual({"year", "day of the year", "Jan", "Dec", str(years[0])}, set(labels))
            marks = [tuple(map(int, mark)) for part in parts if part.get("fill") and part.get("d")
                     for mark in re.findall(r"M(\d+) (\d+)h\d+v(\d+)", part.get("d"))]
            months = sorted(int(label.get("x")) for text, label in labels.items() if re.fullmatch(
                "[A-Z]..", text))
            top, height = marks[0][1:]
            drawn = [(years[0] + (y - top) // height, 1 + min(range(12), key=lambda i: abs(months[i] - x)))
                     for x, y, _ in marks]
            self.assertEqual(drawn, [day[:2] for day in fridays(years)])

    def test_any_name_and_any_span(self):
        parts = self.draw("(declare-const |<a&b>| Date)", "--all=<a&b>", "--bounds=-0400-01-01..9999-12-31")
        self.assertIn(f"<a&b>: {26 * 146097} dates", [part.text for part in parts])

    def test_characters_that_xml_lacks(self):
        name = "a\ufffe\uffff\x01\ufffd"
        parts = self.draw(f"(declare-const |{name}| Date)", f"--all={name}", "-b2020-01-01..2020-01-02")
        self.assertIn("a???\ufffd: 2 dates", [part.text for part in parts])

    def test_nothing_to_draw_is_an_error(self):
        path = self.folder() / "plot.svg"
        done = run(f"{X}(assert (< x x))(check-sat)", "--all=x", f"--plot={path}")
        self.assertEqual((done.returncode, done.stdout, path.exists()), (1, "unsat\n", False))


class Status(Case):
    def on_terminal(self, text, *arguments):
        """All that a terminal gets, from both channels."""
        path = self.folder() / "slow.smt2"
        path.write_text(text)
        ours, theirs = pty.openpty()
        process = subprocess.Popen([PROGRAM, *arguments, path], stdin=subprocess.DEVNULL, stdout=theirs,
                                   stderr=theirs, env={**os.environ, "TERM": "xterm"})
        os.close(theirs)
        received = b""
        with open(ours, "rb", buffering=0) as terminal:
            try:
                while chunk := terminal.read(4096):
                    received += chunk
            except OSError:  # the program has closed its end
                pass
        process.wait(PATIENCE)
        return received.decode().split("\r\033[K")

    def test_the_best_so_far_is_shown_and_erased(self):
        text = ("(declare-const b Bool)(declare-const x Date)"
                "(assert (<= (date.mk 2031 5 6) x (ite b (date.mk 2031 5 7) (date.mk 2031 5 6))))"
                + re.sub(r"\(assert (\(distinct \S+ \S+\))\)", r"(assert (=> b \1))", pigeonhole())
                + "(maximize x)(check-sat)")
        *shown, answer = self.on_terminal(text, "-t", roomy(3), "--search=exact")
        self.assertRegex(shown[-1], r"slow.smt2: \d+\.\d s, best so far 2031-05-06$")
        self.assertRegex(answer, r"(?s)^unknown\r\n.*note: best so far: x = 2031-05-06\r\n$")

    def test_a_sweep_shows_how_much_is_done(self):
        word = "((_ int2bv 64) (date.to_days x))"
        text = (f"{X}(assert (< 0 (date.year x) 3000000))(assert (= (_ bv12345 64) "
                f"(bvxor (bvmul {word} {word}) (bvudiv (bvnot {word}) {word}))))(check-sat)")
        self.assertRegex("".join(self.on_terminal(text, "-t", roomy(5))), r"sweep \d+%")

    def test_there_is_none_without_a_terminal(self):
        self.assertRegex(run(pigeonhole() + "(check-sat)", "-t", "1.5").stderr, r"^(<stdin>: note: .*\n)+$")
