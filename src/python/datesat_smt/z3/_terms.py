"""The theory's sorts and functions as z3py declarations, and the operators on their terms."""
from __future__ import annotations

import datetime
import functools
import re
from typing import Any, Callable, NoReturn

import z3

from datesat_smt import _values
from datesat_smt.z3._builtins import domain
from datesat_smt.z3._names import name_of

Term = Any  # a z3py expression, or a Python value that stands for one


class DateSortRef(z3.SortRef):
    def cast(self, value: Term) -> DateRef:
        if isinstance(value, datetime.datetime):
            raise TypeError("a datetime has a time of day, which a Date would lose; pass its .date()")
        if isinstance(value, (datetime.date, _values.Date)):
            return Date(value.year, value.month, value.day)
        if not isinstance(value, DateRef):
            raise TypeError(f"expected a date, not {value!r}")
        return value


class PeriodSortRef(z3.SortRef):
    def cast(self, value: Term) -> PeriodRef:
        if isinstance(value, PeriodRef):
            return value
        if isinstance(value, DayCount):
            return Period(days=value)
        if isinstance(value, datetime.timedelta) and not (value.seconds or value.microseconds):
            return _days(value.days)
        if isinstance(value, _values.Period) or (
                _is_relativedelta(value) and value == type(value)(years=value.years, months=value.months,
                                                                  days=value.days)):
            return Period(value.years, value.months, value.days)
        if isinstance(value, int) or z3.is_int(value):
            raise TypeError(f"expected a Period, not an integer; for days write Period(days={value})")
        raise TypeError(f"a Period has whole years, months and days and nothing else, unlike {value!r}")


def _is_relativedelta(value: object) -> bool:
    return any(kind.__module__ == "dateutil.relativedelta" for kind in type(value).__mro__)


def _is_date(value: object) -> bool:
    return isinstance(value, (DateRef, datetime.date, _values.Date))


def is_period(value: object) -> bool:
    return isinstance(value, (PeriodRef, datetime.timedelta, _values.Period)) or _is_relativedelta(value)


@functools.lru_cache(maxsize=4096)
def _numeral(value: int) -> Term:
    return z3.IntVal(value)


@functools.lru_cache(maxsize=4096)
def _days(count: int) -> PeriodRef:
    return Period(days=count)


def _integer(value: Term) -> Term:
    if isinstance(value, int) and not isinstance(value, bool):
        return _numeral(value)
    if not z3.is_int(value):
        raise TypeError(f"expected an integer, not {value!r}")
    return value


def _string(value: Term) -> Term:
    if not z3.is_string(value):
        raise TypeError(f"expected a z3 String, not {value!r}")
    return value


def _declare(kind: type[z3.SortRef], name: str) -> Any:
    sort = z3.DeclareSort(name)
    return kind(sort.ast, sort.ctx)


_SORTS = {"D": _declare(DateSortRef, "Date"), "P": _declare(PeriodSortRef, "Period"), "I": z3.IntSort(),
          "B": z3.BoolSort(), "S": z3.StringSort()}
_CASTS = {"D": _SORTS["D"].cast, "P": _SORTS["P"].cast, "I": _integer, "S": _string}
# By the address of each sort of the theory: the sort, its name in SMT-LIB, and what makes its terms.
THEORY_SORTS: dict[int, tuple[z3.SortRef, str, Callable[..., Any]]] = {}
_TIME_TESTS: dict[str, Callable[[object], bool]] = {}


def add_sort(letter: str, name: str, kind: type[z3.SortRef], has_value: Callable[[object], bool],
             make_term: Callable[..., Any]) -> z3.SortRef:
    """A sort of times. It has another name in z3py, because to Z3 two sorts of one name are one sort, and a
    program may well declare a Zone of its own."""
    sort = _SORTS[letter] = _declare(kind, f"datesat.{name}")
    _CASTS[letter], _CLASSES[letter], _TIME_TESTS[letter] = sort.cast, make_term, has_value
    THEORY_SORTS[sort.ast.value] = sort, name, make_term
    return sort


def _time_letter(value: object) -> str | None:
    return next((letter for letter, has_value in _TIME_TESTS.items() if has_value(value)), None)


def DateSort() -> z3.SortRef:
    return _SORTS["D"]


def PeriodSort() -> z3.SortRef:
    return _SORTS["P"]


def sorts_of(signature: str) -> list[z3.SortRef]:
    """A signature has a letter for each argument's sort, and then the result's."""
    return [_SORTS[letter] for letter in signature]


def declaration(name: str, signature: str) -> z3.FuncDeclRef:
    return z3.Function(name, *sorts_of(signature))


# The signatures of the theory's symbols, as patterns. function() adds those that have only one.
_THEORY = {"Date": "IIID", "Period": "IIIP", "period.mul": "IPP|PIP", "date.sum": r"\?(DD|II)[I?]",
           **dict.fromkeys(("date.<", "date.<=", "date.>", "date.>="), "DD+B"),
           **dict.fromkeys(("date.min", "date.max"), "DD+D"),
           **dict.fromkeys(("period.add", "period.sub"), "PP+P")}


def is_of_theory(declared: z3.FuncDeclRef) -> bool:
    """To Z3, a function with the name and the sorts of a symbol of the theory is that symbol."""
    if declared.kind() != z3.Z3_OP_UNINTERPRETED or name_of(declared) not in _THEORY:
        return False
    letters = {sort.ast.value: letter for letter, sort in _SORTS.items()}
    signature = "".join(letters.get(sort.ast.value, "?") for sort in (*domain(declared), declared.range()))
    return bool(re.fullmatch(_THEORY[name_of(declared)], signature))


def applier(declared: z3.FuncDeclRef, signature: str,
            kind: Callable[..., Any] | None = None) -> Callable[..., Any]:
    """The kind makes the result, if its class is not the usual one for its sort."""
    def apply(*arguments: Term) -> Any:
        if len(arguments) != len(signature) - 1:
            raise TypeError(f"{declared} takes {len(signature) - 1} arguments, not {len(arguments)}")
        terms = [_CASTS[letter](argument) for letter, argument in zip(signature, arguments)]
        asts = (z3.Ast * len(terms))(*(term.as_ast() for term in terms))
        made = z3.Z3_mk_app(declared.ctx_ref(), declared.ast, len(terms), asts)
        return (kind or _CLASSES[signature[-1]])(made, declared.ctx)
    return apply


def function(name: str, signature: str, kind: Callable[..., Any] | None = None) -> Callable[..., Any]:
    _THEORY.setdefault(name, signature)
    return applier(declaration(name, signature), signature, kind)


def reflected(operator: Callable[..., Any]) -> Callable[..., Any]:
    return lambda self, other: operator(other, self)


def _in_days(name: str) -> Callable[..., Any]:
    """An operator of integers that takes a timedelta for its number of days."""
    def apply(self: DayCount, other: Term) -> Any:
        if isinstance(other, datetime.timedelta):
            PeriodSort().cast(other)  # which refuses a part of a day
            other = other.days
        return getattr(z3.ArithRef, name)(self, other)
    return apply


class DayCount(z3.ArithRef):
    """A difference of dates: an integer that also does what a timedelta would do in its place."""

    __lt__, __le__, __gt__, __ge__ = map(_in_days, ("__lt__", "__le__", "__gt__", "__ge__"))
    __eq__, __ne__, __floordiv__ = map(_in_days, ("__eq__", "__ne__", "__floordiv__"))
    __hash__ = z3.ArithRef.__hash__

    @property
    def days(self) -> z3.ArithRef:
        return z3.ArithRef(self.ast, self.ctx)

    def __abs__(self) -> DayCount:
        size = z3.If(self < 0, -self, self)
        return DayCount(size.ast, size.ctx)


class Weekday(z3.ArithRef):
    def __call__(self) -> NoReturn:
        raise TypeError("weekday is a field that counts Monday as 1, and Python's weekday() counts it as 0; "
                        "write x.weekday - 1 for Python's number, or x.weekday or x.isoweekday() for ISO's")


class DateRef(z3.ExprRef):
    """A term of sort Date. The fields and methods are the theory's symbols, without their prefix."""

    year = property(function("date.year", "DI"))
    month = property(function("date.month", "DI"))
    day = property(function("date.day", "DI"))
    weekday = property(function("date.weekday", "DI", Weekday))
    day_of_year = property(function("date.day_of_year", "DI"))
    quarter = property(function("date.quarter", "DI"))
    iso_week = property(function("date.iso_week", "DI"))
    iso_year = property(function("date.iso_year", "DI"))
    days_in_month = property(function("date.days_in_month", "DI"))
    in_leap_year = property(function("date.in_leap_year", "DB"))
    to_days = function("date.to_days", "DI")
    to_iso = isoformat = function("date.to_iso", "DS")
    month_start = function("date.month_start", "DD")
    month_end = function("date.month_end", "DD")
    __add__ = __radd__ = add = function("date.add", "DPD")
    sub = function("date.sub", "DPD")
    add_up = function("date.add_up", "DPD")
    add_over = function("date.add_over", "DPD")
    rounds = function("date.rounds", "DPB")
    add_workdays = function("date.add_workdays", "DID")
    diff = function("date.diff", "DDI", DayCount)
    diff_workdays = function("date.diff_workdays", "DDI")
    diff_months = function("date.diff_months", "DDI")
    diff_years = function("date.diff_years", "DDI")
    __rsub__ = reflected(diff)
    __lt__ = function("date.<", "DDB")
    __le__ = function("date.<=", "DDB")
    __gt__ = function("date.>", "DDB")
    __ge__ = function("date.>=", "DDB")

    def __sub__(self, other: Term) -> Term:
        return self.diff(other) if _is_date(other) else self.sub(other)

    def start(self, zone: Term) -> Term:
        # The sorts of times are added after this class is made.
        return function("date.start", "DZN")(self, zone)

    def isoweekday(self) -> z3.ArithRef:
        return self.weekday

    def toordinal(self) -> z3.ArithRef:
        return self.to_days() + datetime.date(1970, 1, 1).toordinal()

    def replace(self, year: Term = None, month: Term = None, day: Term = None) -> DateRef:
        """Undefined where Python's would raise an error."""
        return Date(self.year if year is None else year, self.month if month is None else month,
                    self.day if day is None else day)

    def sort(self) -> z3.SortRef:
        return DateSort()


_period_add, _period_sub = function("period.add", "PPP"), function("period.sub", "PPP")


class PeriodRef(z3.ExprRef):
    """A term of sort Period."""

    years = property(function("period.years", "PI"))
    months = property(function("period.months", "PI"))
    days = property(function("period.days", "PI"))
    __neg__ = function("period.neg", "PP")
    __mul__ = __rmul__ = reflected(function("period.mul", "IPP"))
    __sub__ = _period_sub

    def __add__(self, other: Term) -> Term:
        if _time_letter(other) in ("N", "W"):
            return as_term(other) + self
        return DateRef.add(other, self) if _is_date(other) else _period_add(self, other)

    __radd__ = __add__

    def __rsub__(self, other: Term) -> Term:
        if _time_letter(other) in ("N", "W"):
            return as_term(other) - self
        return DateRef.sub(other, self) if _is_date(other) else _period_sub(other, self)

    def sort(self) -> z3.SortRef:
        return PeriodSort()


_CLASSES: dict[str, Callable[..., Any]] = {"D": DateRef, "P": PeriodRef, "I": z3.ArithRef, "B": z3.BoolRef,
                                           "S": z3.SeqRef}
THEORY_SORTS.update({sort.ast.value: (sort, sort.name(), kind)
                     for sort, kind in ((DateSort(), DateRef), (PeriodSort(), PeriodRef))})
_make_date, _make_period = function("date.mk", "IIID"), function("period.mk", "IIIP")
earlier, later = function("date.min", "DDD"), function("date.max", "DDD")
Valid = function("date.valid", "IIIB")
FromDays = function("date.from_days", "ID")
_parse = function("date.iso", "SD")


def FromIso(text: Term) -> DateRef:
    """The date whose to_iso() is that String, and undefined if there is none."""
    date: DateRef = _parse(z3.StringVal(text) if isinstance(text, str) else text)
    return date


def _date_named(text: str) -> Any:
    """What looks like a date must not become a free constant."""
    fields = re.fullmatch(r"([-+]?\d{4,})-(\d\d)-(\d\d)", text)
    if not fields and re.match(r"\s*[-+]?\d", text):
        hint = "; with a time it is a DateTime, or with an offset too an Instant" * (":" in text)
        raise ValueError(f"{text!r} is neither a name nor a date such as '2024-02-29'{hint}")
    return _make_date(*map(int, fields.groups())) if fields else z3.Const(text, DateSort())


def _period_named(text: str) -> Any:
    if not re.fullmatch(r"[-+]?P(T?-?[\d.,]+[YMWDHS])+", text):
        return z3.Const(text, PeriodSort())
    parts = re.fullmatch(r"[-+]?P" + "".join(rf"(?:(-?\d+){unit})?" for unit in "YMWD"), text)
    if not parts:
        hint = "; hours, minutes and seconds are a Duration, as in Duration('PT1H')" * ("T" in text)
        raise ValueError(f"{text!r} is not a period such as 'P1Y2M15D', 'P2W' or '-P1M'{hint}")
    years, months, weeks, days = (int(part) * (-1 if text[0] == "-" else 1) for part in parts.groups("0"))
    return _make_period(years, months, 7 * weeks + days)


def Date(*arguments: Term) -> DateRef:
    """Date("name") is a constant. Date(year, month, day), Date("2024-02-29") and Date(day) are that date."""
    if len(arguments) != 1:
        date: DateRef = _make_date(*arguments)
    elif isinstance(arguments[0], str):
        date = _date_named(arguments[0])
    else:
        date = _CASTS["D"](arguments[0])
    return date


def Dates(names: str) -> list[DateRef]:
    return [Date(name) for name in names.split()]


def Period(years: Term = 0, months: Term = 0, days: Term = 0, *, weeks: Term = 0) -> PeriodRef:
    """Period("name") is a constant, and Period("P1M") and Period(timedelta(...)) are literals."""
    if not _integer(weeks).eq(_numeral(0)):
        _integer(days)
        days = 7 * weeks + days
    is_alone = isinstance(months, int) and isinstance(days, int) and not (months or days)
    period: PeriodRef = (_period_named(years) if is_alone and isinstance(years, str) else
                         _CASTS["P"](years) if is_alone and is_period(years) else
                         _make_period(years, months, days))
    return period


def as_term(value: Term) -> Term:
    """Any other value stays as it is."""
    letter = _time_letter(value) or ("D" if _is_date(value) else "P" if is_period(value) else None)
    return _CASTS[letter](value) if letter else value
