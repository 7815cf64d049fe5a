"""The DateSAT language, as text and as JSON."""
import json
import re

from support import Case, run


def problem(constraints, declarations=("x: date", "n: int"), **more):
    return {**more, "declarations": list(declarations), "constraints": constraints}


class Infix(Case):
    def solve(self, *problems, arguments=(), status=0):
        return [json.loads(line) for line in self.lines(json.dumps(problems), *arguments, status=status)]

    def test_the_form_of_an_answer(self):
        text = json.dumps(problem(["x == Date(2020, 1, 2)", "n == 3", "b"],
                                  ["x: Date", "n: INT", "b: bool"], id="p1", note=[1]))
        self.assertEqual(self.lines(text), [
            '{"id": "p1", "status": "sat", "bounds": "1900-03-01..2100-02-28", '
            '"model": {"x": "2020-01-02", "n": 3, "b": true}}'])

    def test_everything_in_the_theory_has_a_form(self):
        facts = [
            "x.year == 2024 and x.month == 1 and x.day == 31", "x.weekday == 3", "x.day_of_year == 31",
            "x.iso_week == 5 && x.iso_year == 2024", "x.days_in_month == 31", "x.in_leap_year",
            "x.quarter == 1",
            "to_days(x) == 19753", "from_days(19753) == x", 'x - Date("2024-01-01") == 30',
            "diff(x, month_start(x)) == 30", "x.month_end() == x", "diff_years(x, Date(2000, 2, 1)) == 23",
            "diff_months(x, Date(2023, 12, 31)) == 1", "add_workdays(x, 3) == Date(2024, 2, 5)",
            "add_up(x, Period(0, n, 0)) == Date(2024, 3, 1)", "rounds(x, Period(0, 1, 0))",
            'add_over(x, Period("P1M")) == Date(2024, 3, 2)', "!valid(2023, 2, 29)",
            "(2 * Period(1, 2, 3) - Period(0, 0, 1) * 2).days == 4", "(-Period(1, 2, 3)).years == -1",
            "ite(n > 0, 7 % 4, abs(-1)) == div(7, 2)", "1 + 2 * 3 == 7", "False -> False -> False",
            "True || False && False", "n < 2 == True", "not n == 2", "Date(2024, 1, n + 30) == x"]
        pins = ["x == Date(2024, 1, 31)", "n == 1"]
        results = self.solve(problem(pins + facts), *(problem([*pins, f"!({fact})"]) for fact in facts))
        self.assertEqual([r["status"] for r in results], ["sat"] + ["unsat"] * len(facts))

    def test_a_variable_may_have_any_name(self):
        names = "let assert ite div true True and or not Date Period _ as forall minimize é 日付".split()
        text = json.dumps(problem([f"{name} == Date(2020, 1, {i + 1}).day" for i, name in enumerate(names)],
                                  [f"{name}: int" for name in names]))
        for arguments in ([], ["-s", "cvc5"]):
            self.assertEqual(json.loads(self.lines(text, *arguments)[0])["model"],
                             {name: i + 1 for i, name in enumerate(names)})
        self.assertEqual(self.piped("cvc5", text), ["sat"])

    def test_an_undeclared_part_of_a_date_is_an_int(self):
        done = run("x : date\nk >= 2021 && k < 2025\nx == Date(k, 2, 29)")
        self.assertEqual(done.stdout, "sat\nx = 2024-02-29\nk = 2024\n")
        self.assertIn("<stdin>:3:11: warning: 'k' is not declared", done.stderr)

    def test_a_bad_problem_does_not_stop_the_others(self):
        results = self.solve(
            problem(["n > 0", "x > Date(2020, 1, 1) +"], id=7), problem(["x + 30 > x"]), problem([1]),
            problem(["y > x"]), problem([], ["x: day"]), problem(["x.dayz > 1"]), problem(["n = 1"]),
            problem(["n < 1 < 2"]), problem(["Period(0, n, 0) * n == Period(0, 1, 0)"]), [], {},
            problem([""]), problem(["n > 0"]), status=1)
        causes = ["problem 7, constraint 2, column 23: unexpected end", "Period(0, 0, n)",
                  "problem 3, constraint 1, column 1: expected a string", "'y' is not declared",
                  "declaration 1, column 4: unknown sort 'day'", "did you mean 'day'", "equality is ==",
                  "a < b && b < c", "non-linear", '"constraints"', '"constraints"', "empty"]
        for result, cause in zip(results, causes):
            self.assertEqual(result["status"], "error")
            self.assertIn(cause, result["message"])
        self.assertEqual([result["status"] for result in results[len(causes):]], ["sat"])

    def test_one_problem_a_line_is_answered_as_it_comes(self):
        client = self.converse()
        for text, status in [('{"constraints": ["1 > 2"]}\n', "unsat"),
                             ('{"constraints": [oops]}\n', "error"),
                             ('{"constraints": ["1 > 2"], "constraints": []}\n', "error"),
                             ('{"constraints": []}\n', "sat")]:
            self.assertEqual(json.loads(client.ask(text))["status"], status)

    def test_the_options_apply(self):
        late = problem(["n > 0", "x.year > 2200", "x.day < 5"])
        self.assertEqual(self.solve(late, arguments=["--explain", "-e", "epoch"]), [
            {"status": "unsat", "bounds": "1900-03-01..2100-02-28", "conflict": ["x.year > 2200"],
             "bounds_in_conflict": True,
             "warnings": ["<stdin>: problem 1: unsat holds only within the default bounds "
                          "1900-03-01..2100-02-28; --bounds=none finds a model"]}])
        result, = self.solve(late, arguments=["-b", "none", "--near=2500-06-01"])
        self.assertIn(result["model"]["x"][:4], ("2499", "2500", "2501"))
        self.assertEqual(self.piped("z3", json.dumps([late, problem([])])), ["unsat", "sat"])

    def test_empty_json_is_an_error_and_an_empty_list_is_none(self):
        self.assertIn("empty", self.lines(" \n", "--lang=json", status=1)[0])
        self.assertEqual(self.lines("[]"), [])

    def test_errors_in_text_give_line_and_column(self):
        done = run("x : date\n\nx > Date(2023, 2, 29)\n")
        self.assertEqual((done.stdout, done.returncode), ("", 1))
        self.assertIn("<stdin>:3:5: invalid date", done.stderr)


class Hints(Case):
    def test_slips_of_a_new_user(self):
        for slip, hint in [
                ("x <> y", "inequality is !="), ("y == x + 30 days", "Period(0, 0, 30)"),
                ("y == x + 2 weeks", "Period(0, 0, 7 * 2)"), ("y == if a then b else c", "ite(a, b, c)"),
                ("y == x + Period(months=1)", "Period(0, 1, 0)"), ("x == y // same", "starts with #"),
                ("t : timestamp", "is an instant"), ('x < "2031-07-08"', 'Date("2031-07-08")'),
                ("x = y", "equality is =="), ("month_end(x) = y", "equality is =="),
                ("Date(2024, 1, 1) = y", "equality is =="), ("x.month in 3", "x.month in (3, 6)"),
                ("f(d) = g(d)\ng(d) = f(d)", "defined by itself"), ("f(d) = 1\nf(d) = 2", "'f'"),
                ("next(x) == y", "next(x, open)")]:
            self.assertRegex(run(f"x, y : date\n{slip}").stderr, f"error: .*{re.escape(hint)}", slip)
        self.assertIn('(date.iso ""2031-07-08"")', run('(assert (= (date.day "2031-07-08") 8))').stdout)
