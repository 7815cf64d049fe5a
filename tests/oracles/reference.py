"""The theory's meaning by datetime, dateutil and zoneinfo: where the tests' expected values come from.

A term is a tuple (operator, argument, ...), a name, or a value. A date is a Day, and a period is a
Period. datetime knows only the years 1..9999, so a Day keeps its 400-year cycles apart. An
Instant, a DateTime and a Duration count nanoseconds.
"""
import calendar
import dataclasses
import datetime
import functools
import operator
import re
from typing import NamedTuple

from dateutil.relativedelta import relativedelta

from oracles.clocks import DAY, clock_of

CYCLE_DAYS = 146097
HOME = 4800  # the cycle in which datetime does the work
SECOND = 10**9
UNITS = {"hours": 3600 * SECOND, "minutes": 60 * SECOND, "seconds": SECOND, "millis": 10**6, "micros": 1000,
         "nanos": 1}


class Undefined(Exception):
    pass


class Period(NamedTuple):
    years: int
    months: int
    days: int


class Day(NamedTuple):
    year: int
    month: int
    day: int

    def split(self):
        cycles, year = divmod(self.year, 400)
        return cycles, datetime.date(HOME + year, self.month, self.day)

    def moved(self, move):
        cycles, date = self.split()
        date = move(date)
        return Day(400 * cycles + date.year - HOME, date.month, date.day)

    def plus_days(self, days):
        cycles, rest = divmod(days, CYCLE_DAYS)
        return Day(self.year + 400 * cycles, *self[1:]).moved(
            lambda date: date + datetime.timedelta(rest))

    def plus_months(self, months):
        cycles, rest = divmod(months, 4800)
        return Day(self.year + 400 * cycles, *self[1:]).moved(
            lambda date: date + relativedelta(months=rest))

    def number(self):
        cycles, date = self.split()
        return (date - datetime.date(1970, 1, 1)).days + (cycles - HOME // 400) * CYCLE_DAYS

    def iso(self):
        sign = "-" if self.year < 0 else "+" if self.year > 9999 else ""
        return f"{sign}{abs(self.year):04}-{self.month:02}-{self.day:02}"


def read_iso(text):
    return Day(*map(int, text.rsplit("-", 2)))


def fraction_text(nanos):
    return f".{nanos:09}".rstrip("0").rstrip(".")


@dataclasses.dataclass(frozen=True, order=True)
class Time:
    nanos: int

    def __add__(self, other):
        if isinstance(other, Period):
            return DateTime.of(add(self.date(), other), self.nanos % (DAY * SECOND))
        return (type(other) if isinstance(self, Duration) else type(self))(self.nanos + other.nanos)

    def __sub__(self, other):
        if isinstance(other, Period):
            return self + scale(-1, other)
        return (Duration if type(other) is type(self) else type(self))(self.nanos - other.nanos)

    def date(self):
        return Day(1970, 1, 1).plus_days(self.nanos // (DAY * SECOND))

    def clock(self):
        return datetime.datetime.min + datetime.timedelta(seconds=self.nanos // SECOND % DAY)

    def iso(self):
        return f"{self.date().iso()}T{self.clock():%H:%M:%S}{fraction_text(self.nanos % SECOND)}"


class Instant(Time):
    def iso(self):
        return super().iso() + "Z"


class DateTime(Time):
    @staticmethod
    def of(date, nanos):
        return DateTime(date.number() * DAY * SECOND + nanos)


class Duration(Time):
    def __rmul__(self, factor):
        return Duration(factor * self.nanos)

    def iso(self):
        seconds, nanos = divmod(abs(self.nanos), SECOND)
        parts = [f"{seconds // 3600}H", f"{seconds // 60 % 60}M", f"{seconds % 60}{fraction_text(nanos)}S"]
        text = "".join(part for part in parts if part[:-1] != "0") or "0S"
        return f"{'-' if self.nanos < 0 else ''}PT{text}"


class Zone:
    def __init__(self, name, clock=None):
        self.name, self.clock = name, clock or clock_of(name)

    def __hash__(self):
        return hash(self.clock.offset(0))

    def __eq__(self, other):
        if not isinstance(other, Zone):
            return NotImplemented
        a, b = self.clock, other.clock
        return a is b or (a.offset(0) == b.offset(0) and a.listed_changes == b.listed_changes
                          and a.changes_in(2500) == b.changes_in(2500))

    def __repr__(self):
        return self.name

    def offset(self, instant):
        return Duration(SECOND * self.clock.offset(instant.nanos // SECOND))

    def local(self, instant):
        return DateTime(instant.nanos + self.offset(instant).nanos)

    def readings(self, local):
        occurrences, *instants = self.clock.readings(local.nanos // SECOND)
        return occurrences, *(Instant(SECOND * seconds + local.nanos % SECOND) for seconds in instants)

    def add(self, instant, period):
        return self.readings(self.local(instant) + period)[3] if any(period) else instant


def read_time(text):
    """An Instant, a DateTime or a Duration, as the program prints it."""
    if match := re.fullmatch(r"(-?)PT(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:\.(\d+))?S)?", text):
        kind, sign, days = Duration, -1 if match[1] else 1, 0
    else:
        match = re.fullmatch(r"(.*)T(\d\d):(\d\d):(\d\d)(?:\.(\d+))?Z?", text)
        kind, sign, days = Instant if text.endswith("Z") else DateTime, 1, read_iso(match[1]).number()
    hours, minutes, seconds = (int(match[i] or 0) for i in (2, 3, 4))
    return kind(sign * (SECOND * (DAY * days + 3600 * hours + 60 * minutes + seconds)
                        + int((match[5] or "").ljust(9, "0"))))


def make_time(date, hour, minute, second):
    if not (0 <= hour < 24 and 0 <= minute < 60 and 0 <= second < 60):
        raise Undefined
    return DateTime.of(date, SECOND * (3600 * hour + 60 * minute + second))


def make(year, month, day):
    if not (1 <= month <= 12 and 1 <= day <= calendar.monthrange(HOME + year % 400, month)[1]):
        raise Undefined
    return Day(year, month, day)


def is_valid(*fields):
    try:
        return bool(make(*fields))
    except Undefined:
        return False


def month_length(date):
    return calendar.monthrange(date.split()[1].year, date.month)[1]


def add(date, period, carry=lambda excess: 0):
    lowered = date.plus_months(12 * period.years + period.months)
    return lowered.plus_days(carry(date.day - lowered.day) + period.days)


def add_workdays(date, count):
    step = 1 if count > 0 else -1
    for _ in range(abs(count)):
        date = date.plus_days(step)
        while date.split()[1].isoweekday() > 5:
            date = date.plus_days(step)
    return date


def diff_workdays(a, b):
    if a < b:
        return -diff_workdays(b, a)
    weeks, rest = divmod(a.number() - b.number(), 7)
    return 5 * weeks + sum(b.plus_days(i + 1).split()[1].isoweekday() <= 5 for i in range(rest))


def toward_zero(a, b):
    return abs(a) // b * (1 if a >= 0 else -1)


def diff_months(a, b):
    return toward_zero(32 * (12 * (a.year - b.year) + a.month - b.month) + a.day - b.day, 32)


def scale(factor, period):
    return Period(*(factor * part for part in period))


def chain(relation):
    return lambda *args: all(map(relation, args, args[1:]))


FUNCTIONS = {
    "date.mk": make,
    "date.valid": is_valid,
    "date.year": lambda x: x.year,
    "date.month": lambda x: x.month,
    "date.day": lambda x: x.day,
    "date.add": add,
    "date.sub": lambda x, p: add(x, scale(-1, p)),
    "date.add_up": lambda x, p: add(x, p, lambda excess: min(excess, 1)),
    "date.add_over": lambda x, p: add(x, p, lambda excess: excess),
    "date.rounds": lambda x, p: add(x, p._replace(days=0)).day != x.day,
    "date.to_days": Day.number,
    "date.from_days": Day(1970, 1, 1).plus_days,
    "date.diff": lambda a, b: a.number() - b.number(),
    "date.diff_months": diff_months,
    "date.diff_years": lambda a, b: toward_zero(diff_months(a, b), 12),
    "date.weekday": lambda x: x.split()[1].isoweekday(),
    "date.day_of_year": lambda x: x.split()[1].timetuple().tm_yday,
    "date.quarter": lambda x: (1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4)[x.month - 1],
    "date.iso_week": lambda x: x.split()[1].isocalendar()[1],
    "date.iso_year": lambda x: x.year + x.split()[1].isocalendar()[0] - x.split()[1].year,
    "date.days_in_month": month_length,
    "date.in_leap_year": lambda x: calendar.isleap(x.split()[1].year),
    "date.month_start": lambda x: x._replace(day=1),
    "date.month_end": lambda x: x._replace(day=month_length(x)),
    "date.add_workdays": add_workdays,
    "date.diff_workdays": diff_workdays,
    "date.min": min,
    "date.max": max,
    "period.mk": Period,
    "period.add": lambda p, q: Period(*map(operator.add, p, q)),
    "period.sub": lambda p, q: Period(*map(operator.sub, p, q)),
    "period.neg": lambda p: scale(-1, p),
    "period.mul": scale,
    "period.years": lambda p: p.years,
    "period.months": lambda p: p.months,
    "period.days": lambda p: p.days,
    "datetime.mk": make_time,
    "datetime.date": DateTime.date,
    "datetime.time": lambda w: Duration(w.nanos % (DAY * SECOND)),
    "datetime.hour": lambda w: w.clock().hour,
    "datetime.minute": lambda w: w.clock().minute,
    "datetime.second": lambda w: w.clock().second,
    "datetime.floor": lambda w, unit: DateTime(w.nanos // unit.nanos * unit.nanos),
    "datetime.occurrences": lambda w, z: z.readings(w)[0],
    "datetime.earlier": lambda w, z: z.readings(w)[1],
    "datetime.later": lambda w, z: z.readings(w)[2],
    "datetime.instant": lambda w, z: z.readings(w)[3],
    "instant.local": lambda t, z: z.local(t),
    "instant.offset": lambda t, z: z.offset(t),
    "instant.add": lambda t, p, z: z.add(t, p),
    "date.start": lambda x, z: Instant(SECOND * z.clock.start(DAY * x.number())),
    "duration.neg": lambda u: -1 * u,
    "not": operator.not_,
    "and": lambda *args: all(args),
    "or": lambda *args: any(args),
    "xor": operator.xor,
    "=>": lambda a, b: b or not a,
    "=": chain(operator.eq),
    "distinct": lambda *args: len(set(args)) == len(args),
    "+": lambda *args: functools.reduce(operator.add, args),
    "-": lambda *args: functools.reduce(operator.sub, args),
    "*": operator.mul,
    "div": lambda a, n: (a - a % abs(n)) // n,
    "mod": lambda a, n: a % abs(n),
    "abs": abs,
}
for sign, relation in {"<": operator.lt, "<=": operator.le, ">": operator.gt,
                       ">=": operator.ge}.items():
    FUNCTIONS[sign] = FUNCTIONS["date." + sign] = chain(relation)
for unit, size in UNITS.items():
    FUNCTIONS["duration." + unit] = lambda count, size=size: Duration(count * size)
    FUNCTIONS["instant.from_" + unit] = lambda count, size=size: Instant(count * size)
    FUNCTIONS["duration.to_" + unit] = FUNCTIONS["instant.to_" + unit] = lambda x, size=size: x.nanos // size

# Functions beyond the theory, which a generator adds for its own scripts.
DEFINED = {}


def evaluate(term, values, bounds=None):
    if isinstance(term, str):
        result = values[term]
    elif isinstance(term, (int, Day, Period, Time, Zone)):
        result = term
    elif term[0] == "ite":
        result = evaluate(term[2 if evaluate(term[1], values, bounds) else 3], values, bounds)
    else:
        function = FUNCTIONS.get(term[0]) or DEFINED[term[0]]
        result = function(*(evaluate(arg, values, bounds) for arg in term[1:]))
    day = result.date() if bounds and isinstance(result, (Instant, DateTime)) else result
    if bounds and isinstance(day, Day) and not bounds[0] <= day <= bounds[1]:
        raise Undefined
    return result


def holds(formula, values, bounds=None):
    try:
        return evaluate(formula, values, bounds)
    except Undefined:
        return False


def sort_of(value):
    return {Day: "Date", int: "Int"}.get(type(value), type(value).__name__)


def read_value(printed):
    """A value in a JSON answer."""
    if not isinstance(printed, str):
        return printed
    if printed.startswith("#x"):
        return int(printed[2:], 16)
    if re.match(r"-?PT|[-+\d]+T", printed):
        return read_time(printed)
    if match := re.fullmatch(r"P(-?\d+)Y(-?\d+)M(-?\d+)D", printed):
        return Period(*map(int, match.groups()))
    if re.fullmatch(r"-?\d+", printed):
        return int(printed)
    return Zone(printed) if printed[0].isalpha() else read_iso(printed)


def show(term):
    if isinstance(term, bool):
        return str(term).lower()
    if isinstance(term, int):
        return str(term) if term >= 0 else f"(- {-term})"
    if isinstance(term, (Day, Period)):
        return show(("date.mk" if isinstance(term, Day) else "period.mk", *term))
    if isinstance(term, Time):
        return f'({type(term).__name__.lower()}.iso "{term.iso()}")'
    if isinstance(term, Zone):
        return f'(zone.named "{term.name}")'
    return term if isinstance(term, str) else "(" + " ".join(map(show, term)) + ")"
