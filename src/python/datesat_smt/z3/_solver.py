"""A solver with z3py's methods, over libdatesat."""
from __future__ import annotations

import copy
import functools
import json
import math
from dataclasses import dataclass
from typing import Any, Iterable, Literal, Mapping

import z3

from datesat_smt import _time_values, _values
from datesat_smt._library import DateSatError
from datesat_smt.z3._model import Model
from datesat_smt.z3._reader import read_value
from datesat_smt.z3._script import Script
from datesat_smt.z3._statistics import Statistics
from datesat_smt.z3._syntax import items, listed, string_literal, unquoted, words
from datesat_smt.z3._terms import DateRef, Term, as_term
from datesat_smt.z3._times import DateTimeRef, DurationRef, InstantRef, ZoneRef

_ANSWERS = {"sat": z3.sat, "unsat": z3.unsat, "unknown": z3.unknown}
_OUTPUT_OPTIONS = {"advice", "all", "dump", "explain", "json", "keep-going", "lang", "plot", "stats"}
_LONGEST_Z3_TIMEOUT = 2**32 - 1  # which means none


def _formulas(arguments: Iterable[Term]) -> list[z3.BoolRef]:
    formulas = []
    for argument in arguments:
        if isinstance(argument, bool):
            formulas.append(z3.BoolVal(argument))
        elif z3.is_bool(argument):
            formulas.append(argument)
        elif z3.is_expr(argument) and argument.sort_kind() == z3.Z3_BOOL_SORT:
            formulas.append(z3.BoolRef(argument.ast, argument.ctx))  # an older z3py mistakes a < on strings
        elif isinstance(argument, (Iterable, z3.AstVector, z3.Goal)) and not isinstance(argument, str):
            formulas += _formulas(argument)
        else:
            raise TypeError(f"expected a formula, not {argument!r}")
    return formulas


@functools.lru_cache(maxsize=None)
def _short_parameters() -> dict[str, str]:
    """z3py's Solver takes the parameters of Z3's smt module without their prefix."""
    described = z3.Tactic("smt").param_descrs()
    names = (described.get_name(i) for i in range(described.size()))
    return {name.replace("_", "-"): f"smt.{name}" for name in names
            if name not in ("timeout", "rlimit", "unsat_core", "model", "proof", "auto_config", "threads")}


def _named_options(keywords: Mapping[str, object]) -> dict[str, object]:
    options = {name.replace("_", "-"): value for name, value in keywords.items()}
    for name in _OUTPUT_OPTIONS & options.keys():
        raise TypeError(f"the option '{name}' shapes the program's input or output, and a Solver has neither")
    return {_short_parameters().get(name, name): value for name, value in options.items()}


def _z3py_options(pairs: tuple[Any, ...]) -> dict[str, object]:
    if len(pairs) % 2 or not all(isinstance(name, str) for name in pairs[::2]):
        raise TypeError("expected names and values in turn, as in set('timeout', 1000)")
    options = dict(zip(pairs[::2], pairs[1::2]))
    if "timeout" in options:
        milliseconds = options["timeout"]
        if isinstance(milliseconds, bool) or not isinstance(milliseconds, (int, float)):
            raise TypeError(f"expected a timeout in milliseconds, not {milliseconds!r}")
        options["timeout"] = 0 if milliseconds == _LONGEST_Z3_TIMEOUT else milliseconds / 1000
    return options


@dataclass(frozen=True)
class Listing:
    """The values of a constant."""

    all: list[Any]  # pairs of a first and a last value, in order; or zones
    count: int | None  # of the values, or of the ranges for a time; None if they never end
    incomplete: str | None  # why there may be more


class Objective:
    def __init__(self, solver: Solver, term: z3.ExprRef) -> None:
        self.solver, self.term = solver, term

    def value(self) -> Any:
        """After sat: the optimum, or an infinity if there is none."""
        return self.solver.optimum(self)


@dataclass(frozen=True)
class _Entry:
    command: str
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
        self._statistics = "()"
        self._deferred = ""  # pushes and pops, which cannot fail, and go with the next command

    def __copy__(self) -> Solver:
        """It has the same options, assertions and levels, in a context of its own."""
        other = type(self).__new__(type(self))
        other.__dict__.update(self.__dict__)
        other._options, other._trackers = dict(self._options), list(self._trackers)
        other._stack, other._levels = list(self._stack), list(self._levels)
        other._script, other._model, other._deferred = self._script.fork(self._options), None, ""
        for declaration in self._script.declarations:
            other._script.declare(declaration)
        commands = [entry.command for entry in self._stack]
        for entries, _ in reversed(self._levels):
            commands.insert(entries, "(push 1)")
        other._send("".join(commands))
        return other

    def __deepcopy__(self, memo: object) -> Solver:
        return copy.copy(self)

    def set(self, *pairs: object, **options: object) -> None:
        """As in z3py, set("timeout", n) counts milliseconds. The keyword counts seconds."""
        self._leave_model()
        for name, value in _named_options({**_z3py_options(pairs), **options}).items():
            self._script.context.set_options({name: value})
            if value is not None:
                self._options[name] = value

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

    def _keep(self, entry: _Entry) -> None:
        self._send(entry.command)
        self._stack.append(entry)

    def add(self, *formulas: Term) -> None:
        for formula in _formulas(formulas):
            self._keep(_Entry(f"(assert {self._script.text(formula)})", formula))

    append = insert = assert_exprs = add

    def __iadd__(self, formula: Term) -> Solver:
        self.add(formula)
        return self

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

    def __enter__(self) -> Solver:
        self.push()
        return self

    def __exit__(self, *_: object) -> None:
        self.pop()

    def num_scopes(self) -> int:
        return len(self._levels)

    def _aim(self, command: str, term: Term) -> Objective:
        objective = Objective(self, as_term(term))
        self._keep(_Entry(f"({command} {self._script.text(objective.term)})", objective=objective))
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
        return read_value(text, objective.term.sort(), self._script, {})

    def _check(self, assumptions: Iterable[Term], question: str = "") -> str:
        self._assumed = [(self._script.text(term), term) for term in self._trackers + _formulas(assumptions)]
        assumed = listed(*(text for text, _ in self._assumed))
        return self._send(f"(check-sat-assuming {assumed}){question}", may_take_long=True)

    def check(self, *assumptions: Term) -> z3.CheckSatResult:
        # libdatesat counts each text afresh, so only now does it know this check's figures.
        answer, _, self._statistics = self._check(assumptions, "(get-info :all-statistics)").partition("\n")
        return _ANSWERS[answer]

    def model(self) -> Model:
        if self._model is None:
            self._ask("", may_take_long=False)
            self._model = Model(self._script, self._options)
        return self._model

    def unsat_core(self) -> list[z3.BoolRef]:
        reply = self._ask("(get-unsat-assumptions)")
        core = set(map(words, items(reply)))
        return [term for text, term in self._assumed if words(text) in core]

    def reason_unknown(self) -> str:
        try:
            return self._ask("(get-info :reason-unknown)").split(maxsplit=1)[1][:-2].strip('"')
        except DateSatError:
            return ""

    def statistics(self) -> Statistics:
        """Of the latest check."""
        return Statistics(self._statistics)

    def sexpr(self) -> str:
        """The problem as a script for datesat-smt, without a check."""
        options = [f"(set-option :date-{name} {string_literal(str(self._options[name]).encode())})"
                   for name in ("bounds", "undefined") if self._options.get(name) is not None]
        commands = [*options, *(declaration.command for declaration in self._script.declarations),
                    *(entry.command for entry in self._stack)]
        return "".join(f"{command}\n" for command in commands)

    def to_smt2(self) -> str:
        """The same with a check, in which what is tracked holds."""
        trackers = [self._script.text(tracker) for tracker in self._trackers]
        return self.sexpr() + (f"(check-sat-assuming {listed(*trackers)})\n" if trackers else "(check-sat)\n")

    def __repr__(self) -> str:
        return repr(self.assertions())

    def all_dates(self, date: DateRef, *assumptions: Term) -> Listing:
        """Checks, and lists every value that the constant takes in some model."""
        if not isinstance(date, DateRef) or date.num_args():
            raise TypeError(f"expected a Date constant, not {date!r}")
        return self._list(date, assumptions)

    def all_values(self, constant: Term, *assumptions: Term) -> Listing:
        """The same for a Date, an Int, a time or a Zone."""
        is_listable = z3.is_int(constant) or isinstance(
            constant, (DateRef, InstantRef, DateTimeRef, DurationRef, ZoneRef))
        if not (is_listable and z3.is_const(constant) and not z3.is_int_value(constant)):
            raise TypeError(f"expected a Date or Int constant, or one of a time or a Zone, not {constant!r}")
        return self._list(constant, assumptions)

    def _list(self, constant: Term, assumptions: Iterable[Term]) -> Listing:
        self._script.context.set_options({"all": unquoted(self._script.text(constant)), "json": True})
        try:
            answer = json.loads(self._check(assumptions), parse_int=_time_values.read_integer)
        finally:
            self._script.context.set_options({"all": "", "json": False})
        _values.warn_if_incomplete(str(constant), answer, stacklevel=3)
        count = answer.get("count", 0)
        incomplete = answer.get("incomplete", answer.get("reason"))
        return Listing(_values.read_list(answer.get("all", [])), None if count == "oo" else count, incomplete)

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
