"""Functions of numbers that z3py lacks. A Python number beside a term keeps its fraction."""
from __future__ import annotations

import datetime
import decimal
import fractions
import functools

import z3

from datesat_smt.z3._terms import DateSort, Term, as_term, earlier, later
from datesat_smt.z3._times import DateTimeRef, DurationRef, DurationSort, InstantRef


def is_real_literal(value: Term) -> bool:
    return isinstance(value, (float, fractions.Fraction, decimal.Decimal)) or (
        isinstance(value, str) and ("." in value or "/" in value))


def exact_real(value: Term) -> z3.ArithRef:
    """By its digits, so that 0.1 is a tenth."""
    return z3.RealVal(str(fractions.Fraction(str(value))))


def is_number(value: Term) -> bool:
    return not isinstance(value, bool) and (
        isinstance(value, (int, float, fractions.Fraction, decimal.Decimal)) or bool(z3.is_arith(value)))


def number(value: Term) -> z3.ArithRef:
    if not is_number(value):
        raise TypeError(f"expected a number, not {value!r}")
    return value if z3.is_expr(value) else z3.IntVal(value) if isinstance(value, int) else exact_real(value)


def Floor(value: Term) -> z3.ArithRef:
    """The greatest Int that is not above it."""
    term = number(value)
    return term if term.is_int() else z3.ToInt(term)


def Ceil(value: Term) -> z3.ArithRef:
    term = number(value)
    return term if term.is_int() else -z3.ToInt(-term)


def _comparable(first: Term, *others: Term) -> list[Term]:
    """As terms of one kind, if they are numbers or times; otherwise none."""
    if is_number(first):
        return [number(value) for value in (first, *others)]
    term = DurationSort().cast(first) if isinstance(first, datetime.timedelta) else as_term(first)
    is_time = isinstance(term, (InstantRef, DateTimeRef, DurationRef))
    return [term, *map(term.sort().cast, others)] if is_time else []


def Min(first: Term, *others: Term) -> Term:
    """Of dates, of times, or of numbers."""
    terms = _comparable(first, *others)
    if terms:
        return functools.reduce(lambda a, b: z3.If(a <= b, a, b), terms)
    return functools.reduce(earlier, others, DateSort().cast(first))


def Max(first: Term, *others: Term) -> Term:
    terms = _comparable(first, *others)
    if terms:
        return functools.reduce(lambda a, b: z3.If(a >= b, a, b), terms)
    return functools.reduce(later, others, DateSort().cast(first))
