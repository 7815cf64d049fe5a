"""Constraints over calendar dates, solved by libdatesat.

>>> solve(["due == Date(2024, 1, 31) + Period(0, 1, 0)"], ["due: date"]).model
{'due': datetime.date(2024, 2, 29)}
"""
from __future__ import annotations

import ctypes
import datetime
import decimal
import functools
import json
import os
import re
import threading
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterator, Literal, Mapping, NamedTuple, Sequence, Union

__all__ = ["Date", "DateSatError", "Period", "Result", "solve"]

# make install writes the library's place here.
_INSTALLED = ""


class DateSatError(Exception):
    """The problem or an option is wrong, or the solver failed."""


class Date(NamedTuple):
    """A date outside the years 1..9999, which datetime.date cannot hold. Year 0 exists."""

    year: int
    month: int
    day: int


class Period(NamedTuple):
    years: int
    months: int
    days: int


Value = Union[datetime.date, Date, Period, int, bool]


@dataclass(frozen=True)
class Result:
    """Also unpacks as `status, model`."""

    status: Literal["sat", "unsat", "unknown"]
    model: dict[str, Value] = field(default_factory=dict)
    conflict: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    all: list[tuple[Value, Value]] = field(default_factory=list)
    count: int | None = None  # of the dates in `all`; None if none were asked for, or they never end
    incomplete: str | None = None  # why `all` may lack some

    def __iter__(self) -> Iterator[Any]:
        return iter((self.status, self.model))


@functools.lru_cache(maxsize=None)
def _library() -> ctypes.CDLL:
    built = Path(__file__).resolve().parent.parent.parent / "build" / "libdatesat.so"
    path = os.environ.get("DATESAT_LIBRARY") or next(
        (p for p in (_INSTALLED, str(built)) if os.path.isfile(p)), "libdatesat.so.0")
    try:
        library = ctypes.CDLL(path)
    except OSError as error:
        raise DateSatError(f"cannot load libdatesat; set DATESAT_LIBRARY: {error}") from error
    context, text = ctypes.c_void_p, ctypes.c_char_p
    signatures: dict[str, list[Any]] = {
        "new": [context], "free": [None, context], "interrupt": [ctypes.c_bool, context],
        "set_option": [ctypes.c_int, context, text, text],
        "run_text": [ctypes.c_int, context, text, text, ctypes.c_size_t],
        "error": [text, context], "output": [text, context], "diagnostics": [text, context]}
    for name, (result, *arguments) in signatures.items():
        function = getattr(library, f"datesat_{name}")
        function.restype, function.argtypes = result, arguments
    return library


def _integer(digits: str) -> int:
    """int() refuses very long strings."""
    return int(decimal.Decimal(digits))


def _value(text: str | int | bool) -> Value:
    if not isinstance(text, str):
        return text
    if text.startswith("P"):
        return Period(*map(_integer, re.findall(r"-?\d+", text)))
    date = Date(*map(_integer, text.rsplit("-", 2)))
    return datetime.date(*date) if datetime.MINYEAR <= date.year <= datetime.MAXYEAR else date


def _run(library: ctypes.CDLL, context: int, problem: bytes) -> None:
    """In a thread, so that Ctrl-C reaches Python while the solver works."""
    done = threading.Event()

    def work() -> None:
        library.datesat_run_text(context, b"solve", problem, len(problem))
        done.set()

    threading.Thread(target=work).start()
    try:
        done.wait()
    finally:
        while not done.is_set():
            library.datesat_interrupt(context)
            done.wait(0.01)


def solve(constraints: Sequence[str], declarations: Sequence[str] | Mapping[str, str] = (), *,
          bounds: str | None = None, encoding: str | None = None, timeout: float | None = None,
          near: datetime.date | str | None = None, solver: str | None = None,
          explain: bool = False, undefined: Literal["excluded", "arbitrary"] | None = None,
          search: Literal["auto", "exact"] | None = None, all: str | None = None,
          all_limit: int | None = None) -> Result:
    """Solves constraints in the DateSAT language. The options are those of datesat-smt."""
    if isinstance(constraints, str) or isinstance(declarations, str):
        raise TypeError("constraints and declarations are lists of strings")
    if isinstance(declarations, Mapping):
        declarations = [f"{name}: {sort}" for name, sort in declarations.items()]
    problem = json.dumps({"declarations": list(declarations), "constraints": list(constraints)})
    options = {"lang": "json", "bounds": bounds, "encoding": encoding, "near": near, "solver": solver,
               "timeout": None if timeout is None else f"{timeout:f}", "explain": str(explain).lower(),
               "undefined": undefined, "search": search, "all": all, "all-limit": all_limit}
    library = _library()
    context = library.datesat_new()
    if not context:
        raise MemoryError
    try:
        for name, value in options.items():
            if value is not None and library.datesat_set_option(context, name.encode(), str(value).encode()):
                break
        else:
            _run(library, context, problem.encode())
        if library.datesat_error(context):
            raise DateSatError(library.datesat_error(context).decode(errors="replace"))
        for line in library.datesat_diagnostics(context).decode(errors="replace").splitlines():
            warnings.warn(line, stacklevel=2)
        answer = json.loads(library.datesat_output(context), parse_int=_integer)
    finally:
        library.datesat_free(context)
    model = {name: _value(value) for name, value in answer.get("model", {}).items()}
    return Result(answer["status"], model, answer.get("conflict", []), answer.get("warnings", []),
                  [(_value(first), _value(last)) for first, last in answer.get("all", [])],
                  answer["count"] if "all" in answer else None, answer.get("incomplete"))
