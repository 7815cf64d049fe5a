"""ISO text for times: what is read, what is refused, and how values print."""
import random

from oracles.reference import SECOND, UNITS, DateTime, Duration, Instant, show
from support import Case, run

# Each text, and how its value prints.
GOOD = {
    "instant": {
        "2024-03-10T07:00Z": "2024-03-10T07:00:00Z", "2024-03-10t07:00:00z": "2024-03-10T07:00:00Z",
        "2024-03-10 02:00:00-05:00": "2024-03-10T07:00:00Z", "2024-03-01T00:00+0545": "2024-02-29T18:15:00Z",
        "2023-12-31T23:00-01": "2024-01-01T00:00:00Z", "1971-01-01T00:00:00-00:44:30": "1971-01-01T00:44:30Z",
        "2024-03-10T07:00:00-00:00": "2024-03-10T07:00:00Z",
        "1969-12-31T23:59:59,50Z": "1969-12-31T23:59:59.5Z",
        "0000-01-01T00:00+23:59": "-0001-12-31T00:01:00Z",
        "+123456789012345678901-02-28T00:00Z": "+123456789012345678901-02-28T00:00:00Z"},
    "datetime": {
        "2024-02-29T02:30": "2024-02-29T02:30:00", "2024-03-10T02:30:00.000": "2024-03-10T02:30:00",
        "-0044-03-15T23:59:59.999999999000": "-0044-03-15T23:59:59.999999999"},
    "duration": {
        "PT0S": "PT0S", "-PT0H": "PT0S", "+PT90M": "PT1H30M", "-PT25H30M": "-PT25H30M", "PT3601S": "PT1H1S",
        "PT1.5H": "PT1H30M", "PT0,25M": "PT15S", "PT1H-30M": "PT30M", "-PT-0.5S": "PT0.5S", "PT010S": "PT10S",
        "PT0.000000001S": "PT0.000000001S", "PT0.00000000005M": "PT0.000000003S",
        "PT99999999999999999999H": "PT99999999999999999999H"},
}
# Each part of a message, and the texts that draw it.
BAD = {
    "instant": {
        "needs Z or an offset": ["2024-03-10T07:00:00"],
        "leap second": ["2016-12-31T23:59:60Z"],
        "outside 00:00:00..23:59:59": ["2024-03-10T24:00Z", "2024-03-10T07:60Z", "2024-03-10T07:00:61Z"],
        "a date that the calendar has not": ["2023-02-29T00:00Z"],
        "finer than a nanosecond": ["2024-03-10T07:00:00.0000000001Z"],
        "is not an instant": [
            "", "T", "2024-03-10", "2024-03-10T", "2024-03-10T07Z", "2024-03-10T7:00Z", "2024-3-10T07:00Z",
            *("2024-03-10T07:00" + end for end in (
                ".5Z", ":00.Z", ":Z", "ZZ", "Z ", " Z", "+", "+1", "+01:", "+24:00", "+01:60", "+01:00:60",
                "+01:00:", "+010", "+01:00[Europe/Paris]"))]},
    "datetime": {"and so is an Instant": ["2024-03-10T07:00Z", "2024-03-10T07:00:00+01:00"],
                 "is not a date and time": ["2024-03-10", "02:30", " 2024-03-10T02:30", "2024-03-10T02:30x"]},
    "duration": {
        "days or longer parts": ["P1D", "P1M", "P1W", "P1Y", "P1DT1H"],
        "finer than a nanosecond": ["PT0.0000000001S", "PT0.00000000001M"],
        "is not a duration": ["", "P", "PT", "1H", "PT1", "PTH", "PT1S1M", "PT1H1H", "PT1.5H30M", "PT.5S",
                              "PT1.S", "PT1H ", "--PT1H", "PT--1H", "PT1D", "PT1e3S", "PT 1S"]},
}
ILL_SORTED = {"(< t w)": "instant.local", "(= t w)": "instant.local", "(- t w)": "instant.local",
              "(+ t (period.mk 0 0 1))": "instant.add", "(+ t t)": "does not take",
              "(datetime.floor w (duration.hours 0))": "positive constant",
              "(datetime.floor w (- t t (duration.nanos n)))": "positive constant",
              "(datetime.mk (date.mk 2024 1 1) 24 0 0)": "00:00:00..23:59:59",
              '(period.iso "PT1H")': "Duration write (duration.iso",
              '(date.iso "2024-01-01T00:00")': "DateTime write (datetime.iso",
              '(duration.iso "17:00")': "PT17H", '(datetime.floor w "0:15")': "PT0H15M",
              '(> (datetime.time w) "17:00")': "PT17H",
              '(instant.iso (str.++ "2024" "-"))': "string literal"}


class Literals(Case):
    def test_an_undefined_value_names_its_cause(self):
        given = "(declare-const n Int)(assert (= n 25))(check-sat)"
        for term, cause in (("(datetime.mk (date.mk 2024 1 1) n 0 0)", "a time of day outside"),
                            ("(datetime.hour (datetime.mk (date.mk 2024 1 1) 0 0 (- n)))", "a time of day"),
                            ("(datetime.mk (date.mk 2024 n 1) 0 n 0)", "a date that is not in the calendar")):
            self.assertIn(f"it has {cause}", self.lines(f"{given}(get-value ({term}))", status=1)[1])

    def test_good_ones(self):
        for sort, cases in GOOD.items():
            lines = self.lines("(check-sat)" + "".join(f'(eval ({sort}.iso "{text}"))' for text in cases))
            self.assertEqual(lines[1:], [f'({sort}.iso "{text}")' for text in cases.values()])

    def test_bad_ones(self):
        cases = [(f'({sort}.iso "{text}")', message) for sort, messages in BAD.items()
                 for message, texts in messages.items() for text in texts]
        lines = run("(check-sat)" + "".join(f"(eval {term})" for term, _ in cases), "-k").stdout.splitlines()
        self.assertEqual(len(lines), len(cases) + 1)
        for (term, message), line in zip(cases, lines[1:]):
            self.assertIn(message, line, term)

    def test_a_wrong_mixture_says_what_to_write(self):
        for term, message in ILL_SORTED.items():
            with self.subTest(term):
                text = ("(declare-const t Instant)(declare-const w DateTime)(declare-const n Int)"
                        f"(assert (= {term} {term}))")
                self.assertIn(message, self.lines(text, status=1)[0])

    def test_random_values_print_and_read_back(self):
        rng = random.Random(0)
        makers = {Instant: "(instant.from_nanos {})", Duration: "(duration.nanos {})",
                  DateTime: '(+ (datetime.iso "1970-01-01T00:00") (duration.nanos {}))'}
        values = [kind(rng.randint(-10**digits, 10**digits) * rng.choice([*UNITS.values(), SECOND // 10]))
                  for kind in makers for digits in range(24) for _ in range(5)]
        terms = [makers[type(value)].format(show(value.nanos)) for value in values]
        lines = self.lines("(check-sat)" + "".join(f"(eval {term})(eval (= {term} {show(value)}))"
                                                   for term, value in zip(terms, values)))
        self.assertEqual(lines[1:], [line for value in values for line in (show(value), "true")])
