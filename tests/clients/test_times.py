"""Times and zones through --bind, MCP and the plain Python module."""
import datetime
import json
import re
import sys
from zoneinfo import ZoneInfo

from support import ROOT, Case, plain_build_only, run

SORTS = {"I": "Int", "B": "Bool", "D": "Date", "P": "Period", "N": "Instant", "W": "DateTime",
         "U": "Duration", "Z": "Zone", "S": "String"}
UNITS = ("hours", "minutes", "seconds", "millis", "micros", "nanos")
SIGNATURES = {
    "instant.iso": "SN", "datetime.iso": "SW", "duration.iso": "SU", "zone.named": "SZ",
    **{pattern % unit: signature for unit in UNITS for pattern, signature in (
        ("duration.%s", "IU"), ("duration.to_%s", "UI"), ("instant.from_%s", "IN"), ("instant.to_%s", "NI"))},
    **{f"{prefix}.{sign}": f"{letter}{letter}B" for sign in ("<", "<=", ">", ">=")
       for prefix, letter in (("instant", "N"), ("datetime", "W"), ("duration", "U"))},
    "instant.+": "NUN", "instant.-": "NUN", "instant.diff": "NNU", "datetime.+": "WUW", "datetime.-": "WUW",
    "datetime.add": "WPW", "datetime.sub": "WPW", "datetime.diff": "WWU", "duration.add": "UUU",
    "duration.sub": "UUU", "duration.neg": "UU", "duration.mul": "IUU", "duration.+": "UUU",
    "duration.-": "UUU", "duration.*": "IUU", "datetime.mk": "DIIIW", "datetime.date": "WD",
    "datetime.time": "WU", "datetime.hour": "WI", "datetime.minute": "WI", "datetime.second": "WI",
    "datetime.floor": "WUW", "instant.local": "NZW", "instant.offset": "NZU", "datetime.occurrences": "WZI",
    "datetime.earlier": "WZN", "datetime.later": "WZN", "datetime.instant": "WZN", "date.start": "DZN",
    "instant.add": "NPZN"}
DECLARED_SORTS = "".join(f"(declare-sort {SORTS[letter]} 0)" for letter in "DPNWUZ")
IN_THE_GAP = ['w.date == Date(2024, 3, 10)', 'w.occurrences(Zone("America/New_York")) == 0']
TWO_ZONES = 'z in (Zone("us/eastern"), Zone("Pacific/Apia"))'


def declared(name, signature):
    *domain, result = (SORTS[letter] for letter in signature)
    return f"(declare-fun {name} ({' '.join(domain)}) {result})"


class Bind(Case):
    def test_every_symbol_may_be_declared(self):
        script = DECLARED_SORTS + "".join(declared(*symbol) for symbol in SIGNATURES.items()) + """
            (declare-fun t () Instant) (assert (= t (instant.from_seconds 1710054000)))
            (assert (distinct (datetime.hour (instant.local t (zone.named "America/New_York"))) 3))
            (check-sat)"""
        self.assertEqual(self.lines(script, "--bind"), ["unsat"])
        self.assertEqual(self.lines(script, "--bind", "-in"), ["unsat"])
        hidden = run(script)
        self.assertEqual(hidden.stdout, "sat\n")
        self.assertIn("--bind", hidden.stderr)

    def test_a_sort_that_may_be_the_script_s_own_draws_a_warning(self):
        script = "(declare-sort Zone 0)(declare-const a Zone)(declare-const b Zone)(assert (distinct a b))"
        done = run(script + "(check-sat)(check-sat)", "--bind")
        self.assertEqual((done.stdout, done.stderr.count("rename it")), ("sat\nsat\n", 1))
        done = run(script + '(assert (= a (zone.named "UTC")))(check-sat)', "--bind")
        self.assertEqual((done.stdout, done.stderr), ("sat\n", ""))

    def test_the_name_of_an_operator_takes_what_the_operator_takes(self):
        for name, signature in (("instant.-", "NNU"), ("datetime.-", "WWU"), ("datetime.+", "WPW"),
                                ("duration.-", "UU"), ("duration.*", "UIU")):
            self.assertEqual(self.lines(f"{DECLARED_SORTS}{declared(name, signature)}(check-sat)", "--bind"),
                             ["sat"], name)
        for name, signature in (("instant.+", "NPN"), ("instant.-", "WWU"), ("instant.local", "NW")):
            error, = self.lines(DECLARED_SORTS + declared(name, signature), "--bind", status=1)
            self.assertIn(f"'{name}' is bound to the built-in, whose signature is (Instant ", error)


class Mcp(Case):
    def ask(self, method, **parameters):
        request = json.dumps({"jsonrpc": "2.0", "id": 1, "method": method, "params": parameters})
        return json.loads(run(request + "\n", "--mcp").stdout)["result"]

    def solve(self, **arguments):
        return json.loads(self.ask("tools/call", name="solve", arguments=arguments)["content"][0]["text"])

    def test_answers_and_lists(self):
        problem = {"declarations": ["w: datetime", "t: instant", "u: duration", "z: zone"],
                   "constraints": [*IN_THE_GAP, TWO_ZONES, "u == minutes(90)", "t == from_hours(1)"]}
        times, zones = self.solve(**problem, all="w"), self.solve(**problem, all="z")
        self.assertEqual((times["all"], times["count"]),
                         ([["2024-03-10T02:00:00", "2024-03-10T02:59:59.999999999"]], 1))
        self.assertEqual((zones["all"], zones["count"]), (["America/New_York", "Pacific/Apia"], 2))
        self.assertEqual((times["model"]["t"], times["model"]["u"]), ("1970-01-01T01:00:00Z", "PT1H30M"))
        self.assertIn(times["model"]["z"], zones["all"])
        self.assertIn(f"tzdata {times['tzdata']}", self.lines("", "--version"))

    def test_the_forms_in_the_description(self):
        description = self.ask("tools/list")["tools"][0]["description"]
        paragraph, = (part for part in description.split("\n\n") if part.startswith("Times"))
        forms = re.findall(r"\b[twdu]\.\w+(?:\(\S+(?: z\))?)?|\b\w+\([^()]*\)", paragraph)
        self.assertGreater(len(forms), 20)
        answer = self.solve(
            declarations=["t: instant", "w: datetime", "u: duration", "d: date", "n: int", "period: period",
                          'z = Zone("Asia/Tokyo")'],
            constraints=[f"{form} == {form}" for form in (form.rstrip(",.") for form in forms)])
        self.assertEqual(answer["status"], "sat", answer)

    def test_a_name_is_never_a_path(self):
        for name in ("../../etc/passwd", "/etc/localtime", "/usr/share/zoneinfo/UTC", "Europe/../UTC"):
            for problem in (f'z: zone\nz == Zone("{name}")',
                            f'(declare-const z Zone)(assert (= z (zone.named "{name}")))'):
                answer = self.solve(problem=problem)
                self.assertEqual(answer["status"], "error")
                self.assertIn("unknown time zone", answer["message"])


@plain_build_only
class Python(Case):
    def setUp(self):
        sys.path.insert(0, str(ROOT / "src" / "python"))
        import datesat_smt
        self.module = datesat_smt

    def test_values(self):
        expected = {
            ("instant", 'Instant("2024-03-10T03:00:00.5-04:00")'):
                datetime.datetime(2024, 3, 10, 7, 0, 0, 500000, datetime.timezone.utc),
            ("datetime", "DateTime(Date(2024, 3, 10), 2, 30, 0)"): datetime.datetime(2024, 3, 10, 2, 30),
            ("duration", "-minutes(1530)"): datetime.timedelta(minutes=-1530),
            ("duration", "hours(0)"): datetime.timedelta(0),
            ("period", "Period(-1, 0, 2)"): self.module.Period(-1, 0, 2),
            ("zone", 'Zone("pacific/apia")'): ZoneInfo("Pacific/Apia"),
            ("instant", "from_nanos(-1)"): self.module.Instant(1969, 12, 31, 23, 59, 59, 999999999),
            ("datetime", "DateTime(Date(12345, 1, 2), 3, 4, 5)"): self.module.DateTime(12345, 1, 2, 3, 4, 5),
            ("duration", "nanos(1)"): self.module.Duration(1)}
        for (sort, term), value in expected.items():
            model = self.module.solve([f"x == {term}"], {"x": sort}, bounds="none").model
            self.assertEqual(model["x"], value)

    def test_lists(self):
        zones = self.module.solve([TWO_ZONES], ["z: zone"], all="z")
        self.assertEqual(zones.all, [ZoneInfo("America/New_York"), ZoneInfo("Pacific/Apia")])
        self.assertIn(f"tzdata {zones.tzdata}", self.lines("", "--version"))
        (first, last), = self.module.solve(IN_THE_GAP, ["w: datetime"], all="w").all
        self.assertEqual(first, datetime.datetime(2024, 3, 10, 2))
        self.assertEqual(str(last), "2024-03-10T02:59:59.999999999")
