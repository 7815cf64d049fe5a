"""Times in the DateSAT language: its forms, its errors, and names that files had before it had times."""
import json

from support import Case, run

GIVEN = """t : Instant
w : DATETIME
u : duration
z : zone
d : date
t == Instant("2024-03-09T12:20:00-05:00") && w == DateTime("2024-03-10T02:40") && u == Duration("PT1H30M")
z == Zone("America/New_York") && d == Date(2024, 3, 10)
hour_in(a: instant, place: zone) = a.local(place).hour
"""
# New York's clocks went from 02:00 to 03:00 on 2024-03-10.
VALUES = {
    "t.local(z).hour": ("int", 12),
    "local(t, z).date.weekday": ("int", 6),
    'hour_in(t, Zone("Asia/Tokyo"))': ("int", 2),
    "t + hours(24)": ("instant", "2024-03-10T17:20:00Z"),
    "t.add(Period(0, 0, 1), z)": ("instant", "2024-03-10T16:20:00Z"),
    "d.start(z)": ("instant", "2024-03-10T05:00:00Z"),
    "w.earlier(z)": ("instant", "2024-03-10T06:40:00Z"),
    "min(w.instant(z), t, d.start(z))": ("instant", "2024-03-09T17:20:00Z"),
    "DateTime(d, 2, 30, 0)": ("datetime", "2024-03-10T02:30:00"),
    "w.floor(minutes(15))": ("datetime", "2024-03-10T02:30:00"),
    "w + Period(0, 1, 0) - 2 * u": ("datetime", "2024-04-09T23:40:00"),
    "abs(t.offset(z))": ("duration", "PT5H"),
    "max(-u, w.time, seconds(1))": ("duration", "PT2H40M"),
    "(w.later(z) - t).to_minutes": ("int", 860),
    'z in (Zone("UTC"), Zone("us/eastern"))': ("bool", True),
    "u in (hours(1), hours(2))": ("bool", False),
    "count(e in d - Period(0, 0, 9)..d: DateTime(e, 2, 30, 0).occurrences(z) == 1)": ("int", 9),
    "forall(h in 0..23: DateTime(d, h, 0, 0).occurrences(z) == 1)": ("bool", False),
}
ERRORS = {
    't == "2024-03-10T07:00Z"': 'as in Instant("2024-03-10T07:00Z")',
    'z == "Pacific/Apia"': 'as in Zone("Pacific/Apia")',
    'w + "P1M" == w': 'as in Period("P1M")',
    't + "PT1H" == t': 'as in Duration("PT1H")',
    't.local("UTC") == w': 'write Zone("UTC")',
    'z == zone("UTC")': 'capitals: Zone("UTC")',
    't == instant("2024-03-10T07:00Z")': "capitals: Instant(",
    "t == Instant(w)": "w.instant(zone)",
    "w == DateTime(2024, 3, 10, 2, 30, 0)": "as in DateTime(d, 2, 30, 0)",
    "w == DateTime(d, h, 0, 0)": "'h' is not declared",
    "w == DateTime(d, 24, 0, 0)": "00:00:00..23:59:59",
    "t < w": "t.local(zone) or w.instant(zone)",
    "t.hour == 3": "t.local(zone)",
    "w.year == 2024": "w.date",
    "t + Period(0, 0, 1) == t": "t.add(period, zone)",
    "u == 3": "as in hours(2)",
    "u.hours == 3": "as in u.to_seconds",
    "u == Period(0, 0, 1)": "neither is the other",
    "hour(w) = 3": "equality is ==",
    "n : int\nhours(n) = u": "equality is ==",
    "z < z": "only be equal or not",
    'w.time > "17:00"': 'write hours(17) or Duration("PT17H")',
    'w.time > Duration("17:00")': 'write hours(17) or Duration("PT17H")',
    "w.time > 17:00": 'write hours(17) or Duration("PT17H")',
    "w.time > 09:05:30": 'write hours(9) + minutes(5) + seconds(30) or Duration("PT9H5M30S")',
    'w > DateTime("0:30")': 'Duration("PT0H30M")',
    "w > 2024-01-01T17:00": 'DateTime("2024-01-01T17:00")',
    "t > 2024-01-01T17:00-05:00": 'Instant("2024-01-01T17:00-05:00")',
    "t - t > days(1)": "Period(0, 0, n) on the calendar, and the Duration hours(24)",
    "t - t > Period(0, 0, 1)": "hours(24)",
    "d + months(1) > d": "Period(0, n, 0)",
    "DateTime(d, 2, 15, 0).year == 1": "not DateTime; write w.date.year\n",
    "t.weekday == 1": "; write t.local(zone).date.weekday\n",
    "w.local(z) == w": "; write w.instant(zone)\n",
    "d.month in [1, 2]": "in (1, 2)",
    "d == (u > u ? d : d)": "ite(c, a, b)",
    'd + Period("PT1H") > d': 'write Duration("PT1H")',
    'd + Period("P1DT1H") > d': "is a Duration",
    'd == Date("2024-01-01T00:00")': 'write DateTime("2024-01-01T00:00")',
    'd == Date("2024-01-01T00:00Z")': 'write Instant("2024-01-01T00:00Z")',
    'd == "2024-01-01T00:00"': 'as in DateTime("2024-01-01T00:00")',
    "n : int\nn * u == u": "a Duration and an integer is non-linear unless one of them is constant\n",
    "cut(v: duration) = w.floor(v).hour\ncut(u) == 1": "'datetime.floor' rounds",
}


class InfixTimes(Case):
    def test_forms(self):
        text = GIVEN + "".join(f"v{i} : {sort}\nv{i} == ({term})\n"
                               for i, (term, (sort, _)) in enumerate(VALUES.items()))
        model = json.loads(self.lines(text, "--json")[0])["model"]
        self.assertEqual({term: model[f"v{i}"] for i, term in enumerate(VALUES)},
                         {term: value for term, (_, value) in VALUES.items()})

    def test_errors_say_what_to_write(self):
        for constraint, words in ERRORS.items():
            done = run(GIVEN + constraint)
            self.assertEqual(done.returncode, 1, constraint)
            self.assertIn(words, done.stderr)

    def test_one_name_is_listed_at_a_time(self):
        done = run(GIVEN, "--all=z", "--all=d")
        self.assertIn("d takes 1 value", done.stdout)
        self.assertRegex(done.stderr, "^warning: .*--all=d replaces --all=z")
        self.assertEqual(run(GIVEN, "--all=d", "--all=d").stderr, "")
        self.assertIn("one name can be listed at a time", run(GIVEN, "--all=z,d").stderr)

    def test_a_file_may_use_the_names_for_its_own_ends(self):
        for name in "hour hours start local date time instant zone Zone DateTime Instant floor".split():
            for text, last_line in (
                    (f"{name} : date\n{name} == Date(2024, 1, 5)", f"{name} = 2024-01-05"),
                    (f"x : date\nk : int\n{name}(d) = d.day + 1\nx == Date(2024, 1, 5)\n"
                     f"k == {name}(x) + x.{name}", "k = 12"),
                    (f"k : int\nk == g(2)\ng(m: int) = m.{name}\n{name}(m: int) = 60 * m", "k = 120"),
                    (f"x : date\n{name}(d) = d.weekday <= 5\nx == next(Date(2024, 1, 6), {name})",
                     "x = 2024-01-08")):
                done = run(text)
                self.assertEqual((done.stdout.splitlines()[-1:], done.stderr), ([last_line], ""), text)

    def test_a_field_of_a_time_outlives_a_definition_of_its_name(self):
        self.assertEqual(self.lines(f"{GIVEN}hour(e) = e.day\nn : int\nn == w.hour + d.hour")[-1], "n = 12")
        own_body = "hour(e: datetime) = e.hour + 1"
        self.assertEqual(self.lines(f"{GIVEN}{own_body}\nn : int\nn == w.hour")[-1], "n = 3")
