"""A solver with z3py's methods, over libdatesat."""
from __future__ import annotations

import json
import math
from dataclasses import dataclass
from typing import Any, Iterable, Literal, Mapping

import z3

from datesat_smt import _values
from datesat_smt._library import DateSatError
from datesat_smt.z3._model import Model, read_value
from datesat_smt.z3._script import Script, items
from datesat_smt.z3._terms import DateRef, Term, as_term

_ANSWERS = {"sat": z3.sat, "unsat": z3.unsat, "unknown": z3.unknown}
_OUTPUT_OPTIONS = {"all", "dump", "explain", "json", "keep-going", "lang", "plot", "stats"}


def _formulas(arguments: Iterable[Term]) -> list[z3.BoolRef]:
    formulas = []
    for argument in arguments:
        if isinstance(argument, bool) or z3.is_bool(argument):
            formulas.append(z3.BoolVal(argument) if isinstance(argument, bool) else argument)
        elif isinstance(argument, (Iterable, z3.AstVector)) and not isinstance(argument, str):
            formulas += _formulas(argument)
        else:
            raise TypeError(f"expected a formula, not {argument!r}")
    return formulas


def _named_options(keywords: Mapping[str, object]) -> dict[str, object]:
    options = {name.replace("_", "-"): value for name, value in keywords.items()}
    for name in _OUTPUT_OPTIONS & options.keys():
        raise TypeError(f"the option '{name}' shapes the program's input or output, and a Solver has neither")
    return options


@dataclass(frozen=True)
class Listing:
    """The values of a date, as ranges in order."""

    all: list[tuple[_values.Value, _values.Value]]
    count: int | None  # None if they never end
    incomplete: str | None  # why there may be more


class Objective:
    def __init__(self, solver: Solver, term: z3.ExprRef) -> None:
        self.solver, self.term = solver, term

    def value(self) -> Any:
        """After sat: the optimum, or an infinity if there is none."""
        return self.solver.optimum(self)


@dataclass(frozen=True)
class _Entry:
    formula: z3.BoolRef | None = None
    objective: Objective | None = None


class Solver:
    """The keywords are the long options of datesat-smt, with _ for -. A timeout is in seconds."""

    def __init__(self, **options: object) -> None:
        self._options = _named_options(options)
        self.reset()

    def reset(self) -> None:
        self._script = Script(self._options)
        self._stack: list[_Entry] = []
        self._trackers: list[z3.BoolRef] = []
        self._levels: list[tuple[int, int]] = []
        self._assumed: list[tuple[str, z3.BoolRef]] = []
        self._model: Model | None = None
        self._deferred = ""  # pushes and pops, which cannot fail, and go with the next command

    def set(self, **options: object) -> None:
        options = _named_options(options)
        self._leave_model()
        self._script.context.set_options(options)
        self._options.update(options)

    def _leave_model(self) -> None:
        if self._model is not None:
            self._model.detach()
        self._model = None

    def _ask(self, commands: str, may_take_long: bool = True) -> str:
        deferred, self._deferred = self._deferred, ""
        return self._script.context.feed(deferred + commands, may_take_long)

    def _send(self, commands: str, may_take_long: bool = False) -> str:
        self._leave_model()
        return self._ask(commands, may_take_long)

    def add(self, *formulas: Term) -> None:
        for formula in _formulas(formulas):
            self._send(f"(assert {self._script.text(formula)})")
            self._stack.append(_Entry(formula))

    def assert_and_track(self, formula: Term, tracker: z3.BoolRef | str) -> None:
        """A date that is undefined in the formula counts only while the tracker is assumed."""
        tracker = z3.Bool(tracker) if isinstance(tracker, str) else tracker
        self.add(z3.If(tracker, *_formulas([formula]), True))
        self._trackers.append(tracker)

    def assertions(self) -> list[z3.BoolRef]:
        return [entry.formula for entry in self._stack if entry.formula is not None]

    def push(self) -> None:
        self._leave_model()
        self._deferred += "(push 1)"
        self._levels.append((len(self._stack), len(self._trackers)))

    def pop(self, count: int = 1) -> None:
        if not 0 <= count <= len(self._levels):
            raise DateSatError(f"cannot pop {count} levels; {len(self._levels)} are pushed")
        self._leave_model()
        self._deferred += f"(pop {count:d})"
        if count:
            entries, trackers = self._levels[-count]
            del self._stack[entries:], self._trackers[trackers:], self._levels[-count:]

    def num_scopes(self) -> int:
        return len(self._levels)

    def _aim(self, command: str, term: Term) -> Objective:
        objective = Objective(self, as_term(term))
        self._send(f"({command} {self._script.text(objective.term)})")
        self._stack.append(_Entry(objective=objective))
        return objective

    def minimize(self, term: Term) -> Objective:
        return self._aim("minimize", term)

    def maximize(self, term: Term) -> Objective:
        return self._aim("maximize", term)

    def optimum(self, objective: Objective) -> Any:
        place = [entry.objective for entry in self._stack if entry.objective].index(objective)
        text = items(items(self._ask("(get-objectives)"))[1 + place])[-1]
        if "oo" in text:
            return -math.inf if "-" in text else math.inf
        return read_value(text, objective.term)

    def _check(self, assumptions: Iterable[Term]) -> str:
        self._assumed = [(self._script.text(term), term) for term in self._trackers + _formulas(assumptions)]
        return self._send(f"(check-sat-assuming ({' '.join(text for text, _ in self._assumed)}))", True)

    def check(self, *assumptions: Term) -> z3.CheckSatResult:
        return _ANSWERS[self._check(assumptions).split()[0]]

    def model(self) -> Model:
        if self._model is None:
            self._ask("", may_take_long=False)
            self._model = Model(self._script, self._options)
        return self._model

    def unsat_core(self) -> list[z3.BoolRef]:
        reply = self._ask("(get-unsat-assumptions)")
        core = {tuple(text.split()) for text in items(reply)}
        return [term for text, term in self._assumed if tuple(text.split()) in core]

    def reason_unknown(self) -> str:
        try:
            return self._ask("(get-info :reason-unknown)").split(maxsplit=1)[1][:-2].strip('"')
        except DateSatError:
            return ""

    def all_dates(self, date: DateRef, *assumptions: Term) -> Listing:
        """Checks, and lists every value that the constant takes in some model."""
        if not isinstance(date, DateRef) or date.num_args():
            raise TypeError(f"expected a Date constant, not {date!r}")
        self._script.text(date)
        self._script.context.set_options({"all": date.decl().name(), "json": True})
        try:
            answer = json.loads(self._check(assumptions), parse_int=_values.read_integer)
        finally:
            self._script.context.set_options({"all": "", "json": False})
        ranges = [(_values.read_value(first), _values.read_value(last))
                  for first, last in answer.get("all", [])]
        count = answer.get("count", 0)
        incomplete = answer.get("incomplete", answer.get("reason"))
        return Listing(ranges, None if count == "oo" else count, incomplete)

    def dump(self) -> str:
        """Plain SMT-LIB for any solver, in which what is tracked holds."""
        self.push()
        try:
            self.add(True, self._trackers)
            return self._script.context.lower()
        finally:
            self.pop()


@dataclass(frozen=True)
class Verdict:
    """True only for a proof."""

    status: Literal["proved", "refuted", "unknown"]
    counterexample: Model | None = None
    reason: str = ""

    def __bool__(self) -> bool:
        return self.status == "proved"


def prove(claim: Term, **options: object) -> Verdict:
    """For all values of its constants. A date that does not exist is some unknown date."""
    options.setdefault("undefined", "arbitrary")
    solver = Solver(**options)
    solver.add(z3.Not(z3.And(_formulas([claim]))))
    answer = solver.check()
    if answer == z3.sat:
        return Verdict("refuted", solver.model())
    return Verdict("proved") if answer == z3.unsat else Verdict("unknown", reason=solver.reason_unknown())
