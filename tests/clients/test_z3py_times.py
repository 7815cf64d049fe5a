"""Times and zones in z3py, against Python's own datetime and zoneinfo."""
import copy
import datetime
import importlib.util
import sys
import unittest
import warnings
from datetime import timedelta, timezone
from zoneinfo import ZoneInfo

from support import ROOT, Case, plain_build_only

HAS_Z3 = importlib.util.find_spec("z3")
sys.path.insert(0, str(ROOT / "src" / "python"))
if HAS_Z3:
    import z3
    import datesat_smt as values
    import datesat_smt.z3 as terms
    from datesat_smt.z3 import (Date, DateSatError, DateTime, Duration, Instant, Max, Min, Period, Solver,
                                Zone, prove)

NEW_YORK, PARIS = ZoneInfo("America/New_York"), ZoneInfo("Europe/Paris")
GAP, OVERLAP = datetime.datetime(2024, 3, 10, 2, 30), datetime.datetime(2024, 11, 3, 1, 30)
NOON = datetime.datetime(2024, 3, 9, 12, 5, 7, 250, NEW_YORK)
HOUR = timedelta(hours=1)
UNITS = {"hours": 3600 * 10**9, "minutes": 60 * 10**9, "seconds": 10**9, "millis": 10**6, "micros": 1000,
         "nanos": 1}


def utc(moment, fold=0):
    return (moment if moment.tzinfo else moment.replace(tzinfo=NEW_YORK, fold=fold)).astimezone(timezone.utc)


@plain_build_only
@unittest.skipUnless(HAS_Z3, "z3py is not installed")
class Times(Case):
    def model(self, *formulas):
        solver = Solver()
        solver.add(*formulas)
        self.assertEqual(solver.check(), z3.sat)
        return solver.model()

    def assert_values(self, model, *pairs):
        for term, expected in pairs:
            value = model.eval(term)
            value = value.as_long() if z3.is_int(value) else bool(value) if z3.is_bool(value) else value
            self.assertEqual((value, type(value)), (expected, type(expected)), term)

    def test_symbols(self):
        t, w, z = Instant("t"), DateTime("w"), Zone("z")
        twice, naive = DateTime(OVERLAP), NOON.replace(tzinfo=None)
        self.assert_values(
            self.model(t == NOON, w == GAP, z == NEW_YORK),
            (t, utc(NOON)), (w, GAP), (z, NEW_YORK), (t.local(z), naive), (t.offset(z), NOON.utcoffset()),
            (t.local(PARIS), NOON.astimezone(PARIS).replace(tzinfo=None)), (t.local(timezone.utc).hour, 17),
            (t.local(z).minute, 5), (t.local(z).second, 7), (w.date(), GAP.date()), (w.time(), 2.5 * HOUR),
            (w.floor(HOUR), GAP.replace(minute=0)), (w.occurrences(z), 0), (twice.occurrences(z), 2),
            (w.instant(z), utc(GAP)), (w.earlier(z), utc(GAP, 1)), (twice.later(z), utc(OVERLAP, 1)),
            (Instant(OVERLAP.replace(tzinfo=NEW_YORK, fold=1)), utc(OVERLAP, 1)),
            (w.date().start("America/New_York"), utc(datetime.datetime(2024, 3, 10))),
            (t.add(Period(days=1), z), utc(NOON + timedelta(1))), (DateTime(GAP.date(), 2, 30), GAP),
            (Duration(hours=1, minutes=-15), 0.75 * HOUR), (Duration("-PT1H"), -HOUR),
            (Instant("2024-03-10T03:30-04:00"), utc(GAP)), (DateTime("2024-03-10T02:30"), GAP))

    def test_units(self):
        model = self.model()
        for unit, size in UNITS.items():
            length = timedelta(microseconds=3 * size)
            moment = datetime.datetime.fromtimestamp(0, timezone.utc) + length
            self.assert_values(model, (Duration(**{unit: 3000}), length),
                               (getattr(terms, f"From{unit.title()}")(3000), moment),
                               (getattr(Duration(-length), f"to_{unit}")(), -3000),
                               (getattr(Instant(moment), f"to_{unit}")(), 3000))

    def test_operators_with_python_values_on_either_side(self):
        t, w, u, n, day = Instant("t"), DateTime("w"), Duration("u"), z3.Int("n"), timedelta(1)
        start, april = utc(NOON), GAP.replace(month=4)
        self.assert_values(
            self.model(t == NOON, GAP == w, u == HOUR, n == 3),
            (t + day, start + day), (day + t, start + day), (t - day, start - day), (NOON + u, start + HOUR),
            (u + t, start + HOUR), (NOON - u, start - HOUR), (t - utc(GAP), start - utc(GAP)),
            (utc(GAP) - t, utc(GAP) - start), (w + HOUR, GAP + HOUR), (w - u, GAP - HOUR),
            (OVERLAP - w, OVERLAP - GAP), (w + Period(months=1), april), (Period(months=1) + w, april),
            (GAP + Period(months=1), april), (april - Period(months=1), GAP), (w - Period(days=1), GAP - day),
            (u + day, 25 * HOUR), (day - u, 23 * HOUR), (-u, -HOUR), (abs(u - day), 23 * HOUR),
            (2 * u, 2 * HOUR), (n * HOUR, 3 * HOUR), (HOUR * n, 3 * HOUR), (n * Duration(day), 3 * day),
            (Min(day, u), HOUR), (Max(GAP, w + u), GAP + HOUR), (Min(t, utc(GAP)), start),
            (z3.If(n > 5, t, utc(GAP)) + u, utc(GAP) + HOUR), (u < day, True), (NOON < t, False),
            (t <= NOON, True), (w > OVERLAP, False), (w >= GAP, True), (u != day, True),
            (t + z3.If(n > 0, day, HOUR), start + day),
            (Date(GAP.date()) + day, GAP.date() + day), (n * day, values.Period(0, 0, 3)))

    def test_what_python_cannot_hold_is_not_rounded(self):
        exact = [(Instant("2024-03-10T07:00:00.000000001Z"), values.Instant(2024, 3, 10, 7, 0, 0, 1)),
                 (Instant("0001-01-01T00:30+01:00"), values.Instant(0, 12, 31, 23, 30)),
                 (DateTime(Date(10000, 1, 1), 0), values.DateTime(10000, 1, 1)),
                 (DateTime(Date(-44, 3, 15), 11), values.DateTime(-44, 3, 15, 11)),
                 (Duration(nanos=-1500), values.Duration(-1500)),
                 (Duration(hours=24 * 10**9), values.Duration(86400 * 10**18)),
                 (Duration(hours=-24 * 999999999), timedelta.min), (Duration(nanos=0), timedelta(0))]
        model = self.model()
        self.assert_values(model, *exact, *((term == value, True) for term, value in exact))
        self.assertNotEqual(values.Instant(0, 1, 1), values.DateTime(0, 1, 1))

    def test_lists_and_objectives(self):
        w, z, solver = DateTime("w"), Zone("z"), Solver()
        solver.add(w.date() == GAP.date(), w.occurrences(NEW_YORK) == 0,
                   z3.Or(z == PARIS, z == Zone("US/Eastern"), z == Zone("Pacific/Apia")))
        last = values.DateTime(2024, 3, 10, 2, 59, 59, 999999999)
        self.assertEqual(solver.all_values(w).all, [(GAP.replace(minute=0), last)])
        self.assertCountEqual(solver.all_values(z).all, [PARIS, NEW_YORK, ZoneInfo("Pacific/Apia")])
        latest, endless = solver.maximize(w), solver.minimize(Duration("u"))
        self.assertEqual((solver.check(), latest.value(), endless.value()), (z3.sat, last, float("-inf")))
        self.assertRegex(solver.statistics().tzdata, r"^\w+$")

    def test_proofs_and_containers(self):
        t, plan = Instant("t"), z3.Array("plan", z3.IntSort(), terms.InstantSort())
        self.assertTrue(prove(z3.ForAll([t], t + HOUR - t == HOUR)))
        self.assertEqual(prove(t.local(NEW_YORK).instant(NEW_YORK) == t).status, "refuted")
        event = z3.Datatype("Event")
        event.declare("event", ("place", terms.ZoneSort()), ("length", terms.DurationSort()))
        event = event.create()
        e, solver = z3.Const("e", event), Solver()
        solver.add(plan[1] == NOON, event.place(e) == PARIS, event.length(e) == HOUR, z3.Int("Instant") == 1)
        solver = copy.copy(solver)
        self.assertEqual(solver.check(), z3.sat)
        model = solver.model()
        solver.add(False)
        self.assert_values(model, (plan[1] + HOUR, utc(NOON) + HOUR), (model[plan][1], utc(NOON)),
                           (event.place(model[e]), PARIS), (event.length(model[e]), HOUR))

    def test_a_program_may_have_its_own_zone(self):
        a, b = z3.Consts("a b", z3.DeclareSort("Zone"))
        own = z3.Function("duration.hours", z3.IntSort(), z3.IntSort())
        model = self.model(a != b, own(1) == 7, Zone("z") == PARIS, Duration("u") == Duration(hours=own(1)))
        self.assertIs(type(model[a]), z3.ExprRef)
        self.assert_values(model, (Zone("z"), PARIS), (Duration("u"), 7 * HOUR))

    def test_fields_and_times_of_day(self):
        w, time = DateTime("w"), datetime.time
        self.assert_values(
            self.model(w == GAP), (w.year, 2024), (w.month, 3), (w.day, 10),
            (DateTime(w.date(), time(2, 30)), GAP),
            (DateTime(NOON.date(), NOON.time()), NOON.replace(tzinfo=None)),
            (w.time() >= time(17), False), (time(2) < w.time(), True), (w.time() == time(2, 30), True),
            (time(2, 30, 0, 1) != w.time(), True), (w.time() == time(0), False), (HOUR < w.time(), True),
            (w.time() - HOUR == Duration(minutes=90), True))
        self.assertEqual({w.time(): 1}[w.time()], 1)

    def test_pythons_habits_are_told_what_to_write(self):
        t, w, u = Instant("t"), DateTime("w"), Duration("u")
        for mistake, words in (
                (lambda: t.hour, "t.local(zone).hour"), (lambda: t.astimezone(PARIS), "t.local(zone)"),
                (lambda: t.timestamp(), "t.to_seconds()"), (lambda: w.weekday(), "w.date().weekday"),
                (lambda: u.total_seconds(), "u.to_seconds()"), (lambda: w.date.year, "date().year"),
                (lambda: Zone("z").utcoffset(w), "t.offset(zone)"), (lambda: w.date == GAP.date(), "date()"),
                (lambda: u.to_seconds > 5, "to_seconds()"), (lambda: t + datetime.time(2), "w.time()"),
                (lambda: w.time() < datetime.time(2, tzinfo=PARIS), "naive"),
                (lambda: DateTime(w.date(), datetime.time(2), 5), "needs an hour"),
                (lambda: t.local(timezone(2 * HOUR)), "t.local(timezone.utc) + Duration('PT2H')"),
                (lambda: Period("PT1H"), "Duration("), (lambda: Date("2024-01-01T00:00"), "DateTime"),
                (lambda: Solver(bounds=(NOON.date(), GAP.date())), 'bounds="2024-03-09..2024-03-10"')):
            with self.assertRaises((AttributeError, TypeError, ValueError, DateSatError)) as caught:
                mistake()
            self.assertIn(words, str(caught.exception))
        self.assertFalse(hasattr(t, "hour"))

    def test_an_incomplete_list_warns(self):
        day, solver = Date("day"), Solver(all_limit=2)
        solver.add(day.day == 1)
        for listing in (lambda: solver.all_values(day), lambda: solver.all_dates(day, day.year == 2024),
                        lambda: values.solve([], ["x: date"], all="x", bounds="none")):
            with self.assertWarnsRegex(UserWarning, "incomplete") as caught:
                self.assertTrue(listing().incomplete)
            self.assertEqual(caught.filename, __file__)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            self.assertEqual(solver.all_values(day, day.day == 2), terms._solver.Listing([], 0, None))
            self.assertEqual(solver.all_values(day, day == datetime.date(2024, 1, 1)).count, 1)

    def test_in_warns_unless_it_looks_up_a_term(self):
        a, b, n = Date("a"), Date("b"), z3.Int("n")
        for test in (lambda: a.month in (3, 10), lambda: a in [GAP.date()], lambda: Zone("z") in [PARIS],
                     lambda: Zone("z") in [Zone("UTC")], lambda: bool(DateTime("w").hour + 1 == 3)):
            with self.assertWarnsRegex(UserWarning, "z3.Or") as caught:
                self.assertFalse(test())
            self.assertEqual(caught.filename, __file__)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            self.assertEqual(([a, b].index(Date("b")), {a.day: 1, 3: 2}[a.day], a.day in [n, b.day],
                              n in (1, 2), Zone("UTC") in [PARIS]), (1, 1, False, False, False))

    def test_mistakes(self):
        t, w = Instant("t"), DateTime("w")
        for mistake, words in ((lambda: t < GAP, "a zone joins"), (lambda: w == NOON, "a zone joins"),
                               (lambda: t - w, "a zone joins"), (lambda: t + Period(days=1), "t.add"),
                               (lambda: NOON + Period(days=1), "t.add"), (lambda: t + 1, "Duration"),
                               (lambda: t.local(timezone(HOUR)), "ZoneInfo"),
                               (lambda: Duration(days=1), "hours"), (lambda: Date("d") + HOUR, "whole years"),
                               (lambda: Date("d") < GAP, "date()"),
                               (lambda: DateTime(Date("d"), minute=5), "hour")):
            self.assertRaisesRegex(TypeError, words, mistake)
        self.assertRaisesRegex(ValueError, "a zone or a constant", Zone, "utc")
        for term in (Zone("Tokyo"), Zone("../../etc/passwd"), Instant("2024-03-10T02:30"), Duration("P1D"),
                     DateTime("2024-03-10")):
            self.assertRaises(DateSatError, Solver().add, term == z3.Const("x", term.sort()))
