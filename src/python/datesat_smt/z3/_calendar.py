"""Business calendars. z3py has no indexed functions, so each is a declaration that a macro stands for."""
from __future__ import annotations

import itertools
from typing import Callable

import z3

from datesat_smt.z3._terms import Date, DateRef, Term, function

# By the name of each function: the term that its text needs declared, and that text.
DEFINITIONS: dict[str, tuple[z3.ExprRef, str]] = {}
PARAMETER = Date("calendar!day")
_ACTIONS = [("next", "DD", "((a Date)) Date"), ("previous", "DD", "((a Date)) Date"),
            ("add", "DID", "((a Date) (b Int)) Date"), ("diff", "DDI", "((a Date) (b Date)) Int")]
_numbers = itertools.count()


class Calendar:
    """The dates at which a predicate holds. It may mention no constant."""

    def __init__(self, is_open: Callable[[DateRef], Term], name: str = "calendar") -> None:
        body = z3.BoolSort().cast(is_open(PARAMETER))
        name = f"{''.join(filter(str.isalnum, name.encode('ascii', 'ignore').decode()))}!{next(_numbers)}"
        name = name if name[0].isalpha() else f"calendar{name}"
        DEFINITIONS[name] = body, f"(define-fun {name} (({PARAMETER} Date)) Bool {body.sexpr()})"
        self._is_open = function(name, "DB")
        self._functions = {}
        for action, signature, heading in _ACTIONS:
            call = f"((_ date.{action} {name}) {'a b' if len(signature) > 2 else 'a'})"
            DEFINITIONS[f"{name}.{action}"] = (self(PARAMETER),
                                               f"(define-fun {name}.{action} {heading} {call})")
            self._functions[action] = function(f"{name}.{action}", signature)

    def __call__(self, date: Term) -> Term:
        return self._is_open(date)

    def next(self, date: Term) -> Term:
        return self._functions["next"](date)

    def previous(self, date: Term) -> Term:
        return self._functions["previous"](date)

    def add(self, date: Term, count: Term) -> Term:
        return self._functions["add"](date, count)

    def diff(self, end: Term, start: Term) -> Term:
        return self._functions["diff"](end, start)
