"""Constraints over dates and times, solved by libdatesat.

>>> solve(["due == Date(2024, 1, 31) + Period(0, 1, 0)"], ["due: date"]).model
{'due': datetime.date(2024, 2, 29)}
"""
from __future__ import annotations

import datetime
import json
from dataclasses import dataclass, field
from typing import Any, Iterator, Literal, Mapping, Sequence

from datesat_smt._library import Context, DateSatError
from datesat_smt._time_values import DateTime, Duration, Instant, read_integer
from datesat_smt._values import Date, Period, Value, read_list, read_value, warn_if_incomplete

__all__ = ["Date", "DateSatError", "DateTime", "Duration", "Instant", "Period", "Result", "solve"]


@dataclass(frozen=True)
class Result:
    """Also unpacks as `status, model`."""

    status: Literal["sat", "unsat", "unknown"]
    model: dict[str, Value] = field(default_factory=dict)
    conflict: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    all: list[Any] = field(default_factory=list)  # pairs of a first and a last value, or zones
    # Of the values in `all`, or of its ranges for a time. None if none were asked for, or they never end.
    count: int | None = None
    incomplete: str | None = None  # why `all` may lack some
    tzdata: str | None = None  # the release of the tz database, if the problem has a zone

    def __iter__(self) -> Iterator[Any]:
        return iter((self.status, self.model))


def solve(constraints: Sequence[str], declarations: Sequence[str] | Mapping[str, str] = (), *,
          bounds: str | None = None, encoding: str | None = None, timeout: float | None = None,
          near: datetime.date | str | None = None, solver: str | None = None,
          explain: bool = False, undefined: Literal["excluded", "arbitrary"] | None = None,
          search: Literal["auto", "exact"] | None = None, all: str | None = None,
          all_limit: int | None = None, threads: int | Literal["all"] | None = None) -> Result:
    """Solves constraints in the DateSAT language. The options are those of datesat-smt."""
    if isinstance(constraints, str) or isinstance(declarations, str):
        raise TypeError("constraints and declarations are lists of strings")
    if isinstance(declarations, Mapping):
        declarations = [f"{name}: {sort}" for name, sort in declarations.items()]
    problem = json.dumps({"declarations": list(declarations), "constraints": list(constraints)})
    options = {"lang": "json", "bounds": bounds, "encoding": encoding, "near": near, "solver": solver,
               "timeout": timeout, "explain": bool(explain),
               "undefined": undefined, "search": search, "all": all, "all-limit": all_limit,
               "threads": threads}
    with Context() as context:
        context.set_options(options)
        answer = json.loads(context.run("solve", problem), parse_int=read_integer)
    if all:
        warn_if_incomplete(all, answer, stacklevel=2)
    model = {name: read_value(value) for name, value in answer.get("model", {}).items()}
    return Result(answer["status"], model, answer.get("conflict", []), answer.get("warnings", []),
                  read_list(answer.get("all", [])), answer["count"] if "all" in answer else None,
                  answer.get("incomplete"), answer.get("tzdata"))
