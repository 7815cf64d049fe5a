"""Dates in z3py."""
import datetime
import doctest
import math
import sys
import unittest

from dateutil.relativedelta import relativedelta

from oracles.reference import FUNCTIONS, Day
from oracles.reference import Period as Parts
from support import ROOT, SOLVERS, Case, execute, plain_build_only

sys.path.insert(0, str(ROOT / "src" / "python"))
try:
    import z3
    from datesat_smt import z3 as dates
    from datesat_smt.z3 import Calendar, Date, Dates, DateSort, Period, Solver, prove
except ImportError:
    z3 = None

LEAP_DAY = datetime.date(2024, 2, 29)


@plain_build_only
@unittest.skipUnless(z3, "z3py is not installed")
class Z3py(Case):
    def model(self, *formulas, **options):
        solver = Solver(**options)
        solver.add(*formulas)
        self.assertEqual(solver.check(), z3.sat)
        return solver.model()

    def test_the_manual(self):
        text = (ROOT / "docs" / "python.md").read_text().replace("```", "\n")
        examples = doctest.DocTestParser().get_doctest(text, {}, "manual", None, 0)
        results = doctest.DocTestRunner().run(examples)
        self.assertEqual((results.failed, results.attempted > 10), (0, True))

    def test_iso_text_is_a_literal_and_never_a_constant(self):
        self.assertTrue(prove(Date("2024-02-29") + Period("P1Y1W2D") == datetime.date(2025, 3, 9)))
        self.assertTrue(prove(z3.And(Date("-0044-03-15").year == -44, Period("-P1M").months == -1)))
        self.assertEqual((Date("d2024").num_args(), Period("P1").num_args()), (0, 0))
        for make, text in ((Date, "29/02/2024"), (Date, "2024-02-29T10:00"), (Period, "P1DT2H")):
            self.assertRaises(ValueError, make, text)
        self.assertFalse(prove(Date("2023-02-29").day == 29))

    def test_options_for_the_output_are_refused(self):
        self.assertRaisesRegex(TypeError, "json", Solver, json=True)
        self.assertRaisesRegex(TypeError, "stats", Solver().set, stats=True)

    def test_every_function_of_the_theory(self):
        x, y, p = *Dates("x y"), Period("p")
        values = {"x": Day(2023, 1, 31), "y": Day(2021, 1, 3), "p": Parts(1, 1, -2), 3: 3}
        terms = {"x": x, "y": y, "p": p, 3: 3}
        model = self.model(x == datetime.date(*values["x"]), y == Date(*values["y"]), p == Period(1, 1, -2))
        operators = {"mk": Date, "valid": dates.Valid, "from_days": dates.FromDays, "min": dates.Min,
                     "max": dates.Max, "period.mk": Period, "period.add": lambda a, b: a + b,
                     "period.sub": lambda a, b: a - b, "period.neg": lambda a: -a,
                     "period.mul": lambda a, b: a * b, "<": lambda a, b: a < b, "<=": lambda a, b: a <= b,
                     ">": lambda a, b: a > b, ">=": lambda a, b: a >= b}
        arguments = {"mk valid period.mk": [3, 3, 3], "from_days": [3], "period.add period.sub": "pp",
                     "period.neg period.years period.months period.days": "p", "period.mul": [3, "p"],
                     "add sub add_up add_over rounds": "xp", "add_workdays": ["x", 3],
                     "diff diff_months diff_years diff_workdays min max < <= > >=": "xy"}
        for symbol in sorted({name for name in FUNCTIONS if name.startswith(("date.", "period."))}
                             - {"date.start"}):
            name = symbol.removeprefix("date.")
            given = next((given for names, given in arguments.items() if name in names.split()), "y")
            first, *rest = (terms[key] for key in given)
            term = operators[name](first, *rest) if name in operators else getattr(first, name.split(".")[-1])
            value = model.eval(term if z3.is_expr(term) else term(*rest))
            expected = FUNCTIONS[symbol](*(values[key] for key in given))
            expected = datetime.date(*expected) if isinstance(expected, Day) else expected
            self.assertTrue(value == expected, symbol)

    def test_literals_on_either_side(self):
        x, n, day, month = Date("x"), z3.Int("n"), datetime.timedelta(1), relativedelta(months=1)
        model = self.model(LEAP_DAY == x, n == 2)
        for term, value in [
                (x + day, LEAP_DAY + day), (day + x, LEAP_DAY + day), (x - month, LEAP_DAY - month),
                (month + x, LEAP_DAY + month), (LEAP_DAY + Period(1), LEAP_DAY + relativedelta(years=1)),
                (LEAP_DAY - Period(days=n), LEAP_DAY - 2 * day), (x + n * month, LEAP_DAY + 2 * month),
                (x + day * n, LEAP_DAY + 2 * day), (x + n * Period(days=3), LEAP_DAY + 6 * day),
                (LEAP_DAY + day - x, 1), (month - Period(days=1), (0, 1, -1)), (LEAP_DAY < x, False),
                (z3.If(n > 1, LEAP_DAY, LEAP_DAY + day).day, 29), (Date(-44, 3, 15), (-44, 3, 15))]:
            self.assertTrue(model.eval(term) == value, term)

    def test_what_would_lose_information(self):
        x, noon = Date("x"), datetime.datetime(2024, 2, 29, 12)
        for make in [lambda: x == noon, lambda: noon < x, lambda: x - noon, lambda: z3.If(True, x, noon),
                     lambda: x + datetime.timedelta(hours=36), lambda: x + relativedelta(day=31),
                     lambda: x + relativedelta(weekday=0), lambda: x + relativedelta(days=1.5),
                     lambda: x + 30, lambda: Period(months=z3.Real("r")), lambda: x == "2024-02-29",
                     lambda: Date(2024, 2.0, 1),
                     lambda: Period(1) < Period(2), lambda: x + x, lambda: Solver().add(x)]:
            self.assertRaises(TypeError, make)

    def test_dates_in_other_theories_come_out_as_dates(self):
        lease = z3.Datatype("Lease")
        lease.declare("lease", ("ends", DateSort()), ("rent", z3.RealSort()))
        lease.declare("none")
        lease = lease.create()
        tenant = z3.DeclareSort("Tenant")
        due, log = z3.Function("due", tenant, DateSort()), z3.Array("log", z3.IntSort(), DateSort())
        (ann, bob), held, bits = z3.Consts("ann bob", tenant), z3.Const("held", lease), z3.BitVec("bits", 8)
        solver = Solver()
        solver.add(due(ann) + Period(days=1) == LEAP_DAY, due(bob) > LEAP_DAY, lease.is_lease(held),
                   z3.Store(log, 1, LEAP_DAY)[1] - Period(1) == log[0],
                   lease.ends(held) == due(ann).month_end(),
                   2 * lease.rent(held) == 1, z3.BV2Int(bits) == log[0].day)
        self.assertEqual(solver.check(), z3.sat)
        model = solver.model()
        for _ in ("live", "after the solver has gone on"):
            self.assertEqual([model.eval(term) for term in (due(ann), log[0], lease.ends(held))],
                             [datetime.date(2024, 2, 28), datetime.date(2023, 2, 28), LEAP_DAY])
            self.assertTrue(model[bits] == 28 and z3.is_false(model.eval(ann == bob)))
            self.assertTrue(z3.simplify(lease.rent(model[held])) == z3.Q(1, 2))
            self.assertIsNone(model[z3.Int("absent")])
            solver.add(False)
            self.assertEqual(solver.check(), z3.unsat)

    def test_quantifiers_recursion_and_proofs(self):
        x, y = Dates("x y")
        roll = z3.RecFunction("roll", DateSort(), DateSort())
        z3.RecAddDefinition(roll, [x], z3.If(x.weekday <= 5, x, roll(x + datetime.timedelta(1))))
        self.assertTrue(prove(roll(y) - y <= 2))
        self.assertTrue(prove(z3.ForAll([x], x + Period(months=1) - x <= 31)))
        verdict = prove(Date(x.year + 1, x.month, x.day) == x + Period(years=1))
        self.assertFalse(verdict)
        self.assertTrue(verdict.counterexample.eval(z3.And(x.month == 2, x.day == 29)))

    def test_levels_assumptions_and_cores(self):
        x, solver = Date("x"), Solver()
        solver.assert_and_track(x.month == 2, "february")
        solver.assert_and_track(x.weekday == 1, "monday")
        solver.push()
        solver.assert_and_track(x.day >= z3.Int("k"), "late")
        self.assertEqual(solver.check(z3.Int("k") > 29, x.year > 0), z3.unsat)
        self.assertEqual(list(map(str, solver.unsat_core())), ["february", "late", "k > 29"])
        solver.pop()
        self.assertEqual((solver.check(z3.Int("k") > 29), solver.num_scopes()), (z3.sat, 0))
        self.assertRaises(dates.DateSatError, solver.pop)
        self.assertRaises(dates.DateSatError, Solver, bounds="wide")

    def test_objectives_lists_and_dumps(self):
        x, solver = Date("x"), Solver(near=datetime.date(2030, 1, 1))
        solver.assert_and_track(x + Period(months=1) == LEAP_DAY, "rule")
        last, endless = solver.maximize(x), solver.minimize(z3.Int("n"))
        self.assertEqual((solver.check(), last.value(), endless.value()),
                         (z3.sat, datetime.date(2024, 1, 31), -math.inf))
        listing = solver.all_dates(x, x.day != 30)
        self.assertEqual(([first.day for first, _ in listing.all], listing.count), ([29, 31], 2))
        self.assertEqual(solver.check(), z3.sat)
        solver.add(x.day < 29)
        self.assertEqual(execute(SOLVERS["z3"], solver.dump()).stdout.split()[0], "unsat")

    def test_calendars(self):
        weekday = Calendar(lambda d: d.weekday <= 5)
        business = Calendar(lambda d: z3.And(weekday(d), d != datetime.date(2024, 3, 1)), "bank holidays")
        x = Date("x")
        model = self.model(x == LEAP_DAY, business(x))
        self.assertEqual([model.eval(term).day for term in (
            business.add(x, 1), business.next(x + Period(days=1)), business.previous(x + Period(days=3)))],
            [4, 4, 29])
        self.assertTrue(model.eval(business.diff(x + Period(days=7), x)) == 4)

    def test_a_timeout(self):
        days, solver = Dates(" ".join(f"d{i}" for i in range(14))), Solver(timeout=0.3)
        solver.add([z3.And(LEAP_DAY < d, d - LEAP_DAY < 14) for d in days],
                   (a != b for i, a in enumerate(days) for b in days[:i]))
        self.assertEqual((solver.check(), solver.reason_unknown()), (z3.unknown, "timeout"))

    def test_the_rest_needs_no_z3py(self):
        program = "import sys; sys.modules['z3'] = None; import datesat_smt as d; print(d.solve([]).status)"
        done = execute([sys.executable, "-c", program], cwd=ROOT / "src" / "python")
        self.assertEqual(done.stdout, "sat\n", done.stderr)
