"""What this module changes in z3py. Whatever z3py could do without dates, it does as before."""
from __future__ import annotations

import datetime
import warnings
from typing import Any, Callable

import z3

from datesat_smt.z3._builtins import domain
from datesat_smt.z3._definitions import record_definitions
from datesat_smt.z3._numbers import exact_real, is_real_literal
from datesat_smt.z3._printer import applications
from datesat_smt.z3._terms import THEORY_SORTS, Term, as_term, is_of_theory, is_period
from datesat_smt.z3._times import DurationSort, is_duration

_SORTS = {address: sort for address, (sort, _, _) in THEORY_SORTS.items()}
_CLASSES = {address: make_term for address, (_, _, make_term) in THEORY_SORTS.items()}


def _add_sorts() -> None:
    """z3py picks the class of each result, and converts each literal, by a closed list of sorts. These
    wrappers add ours, so that what If, a Function or an Array gives is a date again."""
    to_sort, to_term, to_literal = z3.z3._to_sort_ref, z3.z3._to_expr_ref, z3.z3._py2expr

    def sort_ref(sort: z3.Sort, context: z3.Context) -> z3.SortRef:
        return _SORTS[sort.value] if sort.value in _SORTS else to_sort(sort, context)

    def term_ref(ast: z3.Ast, context: z3.Context) -> z3.ExprRef:
        term = to_term(ast, context)
        kind = type(term) is z3.ExprRef and _CLASSES.get(z3.Z3_get_sort(context.ref(), term.ast).value)
        return kind(term.ast, context) if kind else term

    def literal(value: Term, context: z3.Context | None = None) -> Term:
        return to_literal(as_term(value), context)

    def with_periods(multiply: Callable[..., Any]) -> Callable[..., Any]:
        return lambda self, other: (as_term(other) * self if is_period(other) or is_duration(other) else
                                    multiply(self, other))

    z3.z3._to_sort_ref, z3.z3._to_expr_ref, z3.z3._py2expr = sort_ref, term_ref, literal
    z3.ArithRef.__mul__ = with_periods(z3.ArithRef.__mul__)
    z3.ArithRef.__rmul__ = with_periods(z3.ArithRef.__rmul__)


def _is_sum(function: z3.FuncDeclRef) -> bool:
    return is_of_theory(function) and bool(function.name() == "date.sum")


def _mentions_dates(term: z3.ExprRef) -> bool:
    return any(any(sort.ast.value in _SORTS for sort in domain(function)) or _is_sum(function)
               for function in applications(term))


def _comes_from_dates(value: Term) -> bool:
    return bool(z3.is_int(value)) and _mentions_dates(value)


def _with_reals(values: Any) -> Any:
    if any(isinstance(value, datetime.timedelta) for value in values) and any(map(z3.is_arith, values)):
        raise TypeError("a timedelta is not a number; write its .days")
    if not (any(map(is_real_literal, values)) and any(map(_comes_from_dates, values))):
        return values
    return [exact_real(value) if is_real_literal(value) else value for value in values]


def _with_durations(values: Any) -> Any:
    """A timedelta of whole days would otherwise be a Period, even beside one of hours."""
    if not all(isinstance(each, datetime.timedelta) for each in values) or not any(map(is_duration, values)):
        return values
    return [DurationSort().cast(each) for each in values]


def _convert_literals() -> None:
    """Beside an integer term, z3py may cut 365.25 down to 365."""
    pair, several = z3.z3._coerce_exprs, z3.z3._coerce_expr_list
    z3.z3._coerce_exprs = lambda a, b, ctx=None: pair(*_with_durations(_with_reals((a, b))), ctx)
    z3.z3._coerce_expr_list = lambda values, ctx=None: several(_with_durations(_with_reals(values)), ctx)


def _floor_divide(dividend: Term, divisor: Term) -> z3.ArithRef:
    """As in Python. Z3's division of integers rounds up when the divisor is negative."""
    a, b = z3.z3._coerce_exprs(*(exact_real(each) if is_real_literal(each) else each
                                 for each in (dividend, divisor)))
    if z3.is_int_value(b) or z3.is_rational_value(b):
        if b.as_string() == "0":
            raise ZeroDivisionError("division of a term by zero")
        if a.is_int():
            return -a / b.sort().cast(b.as_string()[1:]) if b.as_string()[0] == "-" else a / b
    return z3.If(b < 0, -a / -b, a / b) if a.is_int() else z3.ToReal(z3.ToInt(a / b))


def _is_plain_literal(term: z3.ExprRef) -> bool:
    return any(test(term) for test in (z3.is_int_value, z3.is_rational_value, z3.is_string_value))


def _is_literal(term: z3.ExprRef) -> bool:
    return _is_plain_literal(term) or bool(
        z3.is_app(term) and term.sort().ast.value in _SORTS and is_of_theory(term.decl())
        and all(map(_is_plain_literal, term.children())))


def _warn_of_tests() -> None:
    """`in` and `if` ask z3py whether the two sides of == are one term. A lookup among terms means just that,
    so only an equation with a literal on one side draws the warning."""
    are_one_term = z3.BoolRef.__bool__

    def truth(self: z3.BoolRef) -> bool:
        if are_one_term(self):
            return True
        others = [side for side in self.children() if not _is_literal(side)] if z3.is_eq(self) else []
        if len(others) == 1 and (others[0].sort().ast.value in _SORTS or _mentions_dates(others[0])):
            warnings.warn("Python takes this equation for False, whatever the solver would find; "
                          "for `x in (a, b)` write z3.Or(x == a, x == b), and for `if` z3.If", stacklevel=2)
        return False

    z3.BoolRef.__bool__ = truth


def extend_z3py() -> None:
    _add_sorts()
    _convert_literals()
    _warn_of_tests()
    record_definitions()
    if not hasattr(z3.ArithRef, "__floordiv__"):
        z3.ArithRef.__floordiv__ = _floor_divide
        z3.ArithRef.__rfloordiv__ = lambda self, other: _floor_divide(other, self)
