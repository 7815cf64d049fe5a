"""The theory's sorts and functions as z3py declarations, and the operators on their terms."""
from __future__ import annotations

import datetime
import functools
import re
from typing import Any, Callable

import z3

from datesat_smt import _values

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
        if isinstance(value, datetime.timedelta) and not (value.seconds or value.microseconds):
            return _days(value.days)
        if isinstance(value, _values.Period) or (
                _is_relativedelta(value) and value == type(value)(years=value.years, months=value.months,
                                                                  days=value.days)):
            return Period(value.years, value.months, value.days)
        raise TypeError(f"a Period has whole years, months and days and nothing else, unlike {value!r}")


def _is_relativedelta(value: object) -> bool:
    return any(kind.__module__ == "dateutil.relativedelta" for kind in type(value).__mro__)


def _is_date(value: object) -> bool:
    return isinstance(value, (DateRef, datetime.date, _values.Date))


def _is_period(value: object) -> bool:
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


def _declare(kind: type[z3.SortRef], name: str) -> Any:
    sort = z3.DeclareSort(name)
    return kind(sort.ast, sort.ctx)


_SORTS = {"D": _declare(DateSortRef, "Date"), "P": _declare(PeriodSortRef, "Period"), "I": z3.IntSort(),
          "B": z3.BoolSort()}
_CASTS = {"D": _SORTS["D"].cast, "P": _SORTS["P"].cast, "I": _integer}


def DateSort() -> z3.SortRef:
    return _SORTS["D"]


def PeriodSort() -> z3.SortRef:
    return _SORTS["P"]


@functools.lru_cache(maxsize=None)
def declaration(name: str, signature: str) -> z3.FuncDeclRef:
    """The signature has a letter for each argument's sort, and then the result's."""
    return z3.Function(name, *(_SORTS[letter] for letter in signature))


def function(name: str, signature: str) -> Callable[..., Any]:
    def apply(*arguments: Term) -> Any:
        if len(arguments) != len(signature) - 1:
            raise TypeError(f"{name} takes {len(signature) - 1} arguments, not {len(arguments)}")
        terms = [_CASTS[letter](argument) for letter, argument in zip(signature, arguments)]
        declared = declaration(name, signature)
        asts = (z3.Ast * len(terms))(*(term.as_ast() for term in terms))
        made = z3.Z3_mk_app(declared.ctx_ref(), declared.ast, len(terms), asts)
        return _CLASSES[signature[-1]](made, declared.ctx)
    return apply


def _reflected(operator: Callable[..., Any]) -> Callable[..., Any]:
    return lambda self, other: operator(other, self)


class DateRef(z3.ExprRef):
    """A term of sort Date. The fields and methods are the theory's symbols, without their prefix."""

    year = property(function("date.year", "DI"))
    month = property(function("date.month", "DI"))
    day = property(function("date.day", "DI"))
    weekday = property(function("date.weekday", "DI"))
    day_of_year = property(function("date.day_of_year", "DI"))
    iso_week = property(function("date.iso_week", "DI"))
    iso_year = property(function("date.iso_year", "DI"))
    days_in_month = property(function("date.days_in_month", "DI"))
    in_leap_year = property(function("date.in_leap_year", "DB"))
    to_days = function("date.to_days", "DI")
    month_start = function("date.month_start", "DD")
    month_end = function("date.month_end", "DD")
    __add__ = __radd__ = add = function("date.add", "DPD")
    sub = function("date.sub", "DPD")
    add_up = function("date.add_up", "DPD")
    add_over = function("date.add_over", "DPD")
    rounds = function("date.rounds", "DPB")
    add_workdays = function("date.add_workdays", "DID")
    diff = function("date.diff", "DDI")
    diff_workdays = function("date.diff_workdays", "DDI")
    diff_months = function("date.diff_months", "DDI")
    diff_years = function("date.diff_years", "DDI")
    __rsub__ = _reflected(diff)
    __lt__ = function("date.<", "DDB")
    __le__ = function("date.<=", "DDB")
    __gt__ = function("date.>", "DDB")
    __ge__ = function("date.>=", "DDB")

    def __sub__(self, other: Term) -> Term:
        return self.diff(other) if _is_date(other) else self.sub(other)

    def sort(self) -> z3.SortRef:
        return DateSort()


_period_add, _period_sub = function("period.add", "PPP"), function("period.sub", "PPP")


class PeriodRef(z3.ExprRef):
    """A term of sort Period."""

    years = property(function("period.years", "PI"))
    months = property(function("period.months", "PI"))
    days = property(function("period.days", "PI"))
    __neg__ = function("period.neg", "PP")
    __mul__ = __rmul__ = _reflected(function("period.mul", "IPP"))
    __sub__ = _period_sub

    def __add__(self, other: Term) -> Term:
        return DateRef.add(other, self) if _is_date(other) else _period_add(self, other)

    __radd__ = __add__

    def __rsub__(self, other: Term) -> Term:
        return DateRef.sub(other, self) if _is_date(other) else _period_sub(other, self)

    def sort(self) -> z3.SortRef:
        return PeriodSort()


_CLASSES = {"D": DateRef, "P": PeriodRef, "I": z3.ArithRef, "B": z3.BoolRef}
_make_date, _make_period = function("date.mk", "IIID"), function("period.mk", "IIIP")
_earlier, _later = function("date.min", "DDD"), function("date.max", "DDD")
Valid = function("date.valid", "IIIB")
FromDays = function("date.from_days", "ID")


def _date_named(text: str) -> Any:
    """What looks like a date must not become a free constant."""
    fields = re.fullmatch(r"([-+]?\d{4,})-(\d\d)-(\d\d)", text)
    if not fields and re.match(r"\s*[-+]?\d", text):
        raise ValueError(f"{text!r} is neither a name nor a date such as '2024-02-29'")
    return _make_date(*map(int, fields.groups())) if fields else z3.Const(text, DateSort())


def _period_named(text: str) -> Any:
    if not re.fullmatch(r"[-+]?P(T?-?[\d.,]+[YMWDHS])+", text):
        return z3.Const(text, PeriodSort())
    parts = re.fullmatch(r"[-+]?P" + "".join(rf"(?:(-?\d+){unit})?" for unit in "YMWD"), text)
    if not parts:
        raise ValueError(f"{text!r} is not a period such as 'P1Y2M15D', 'P2W' or '-P1M'")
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


def Period(years: Term = 0, months: Term = 0, days: Term = 0) -> PeriodRef:
    """Period("name") is a constant, and Period("P1M") and Period(timedelta(...)) are literals."""
    is_alone = isinstance(months, int) and isinstance(days, int) and not (months or days)
    period: PeriodRef = (_period_named(years) if is_alone and isinstance(years, str) else
                         _CASTS["P"](years) if is_alone and _is_period(years) else
                         _make_period(years, months, days))
    return period


def Min(first: Term, *others: Term) -> Term:
    return functools.reduce(_earlier, others, _CASTS["D"](first))


def Max(first: Term, *others: Term) -> Term:
    return functools.reduce(_later, others, _CASTS["D"](first))


def as_term(value: Term) -> Term:
    """Any other value stays as it is."""
    return _CASTS["D"](value) if _is_date(value) else _CASTS["P"](value) if _is_period(value) else value


def _extend_z3py() -> None:
    """z3py picks the class of each result, and converts each literal, by a closed list of sorts. These
    wrappers add ours, so that what If, a Function or an Array gives is a date again."""
    to_sort, to_term, to_literal = z3.z3._to_sort_ref, z3.z3._to_expr_ref, z3.z3._py2expr
    letters = {_SORTS[letter].ast.value: letter for letter in "DP"}

    def sort_ref(sort: z3.Sort, context: z3.Context) -> z3.SortRef:
        return _SORTS[letters[sort.value]] if sort.value in letters else to_sort(sort, context)

    def term_ref(ast: z3.Ast, context: z3.Context) -> z3.ExprRef:
        term = to_term(ast, context)
        letter = type(term) is z3.ExprRef and letters.get(z3.Z3_get_sort(context.ref(), term.ast).value)
        return _CLASSES[letter](term.ast, context) if letter else term

    def literal(value: Term, context: z3.Context | None = None) -> Term:
        return to_literal(as_term(value), context)

    def with_periods(multiply: Callable[..., Any]) -> Callable[..., Any]:
        return lambda self, other: as_term(other) * self if _is_period(other) else multiply(self, other)

    z3.z3._to_sort_ref, z3.z3._to_expr_ref, z3.z3._py2expr = sort_ref, term_ref, literal
    z3.ArithRef.__mul__ = with_periods(z3.ArithRef.__mul__)
    z3.ArithRef.__rmul__ = with_periods(z3.ArithRef.__rmul__)


_extend_z3py()
