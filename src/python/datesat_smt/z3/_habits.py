"""What to write in place of an attribute that Python's times have, and the terms of times have not."""
from __future__ import annotations

from typing import Any, Callable, Mapping, NoReturn


def _each(names: str, remedy: str) -> dict[str, str]:
    return {name: remedy.format(name) for name in names.split()}


_DATE_FIELDS = "weekday day_of_year quarter iso_week iso_year days_in_month in_leap_year"
_DATE_METHODS = "isoweekday toordinal to_days month_start month_end"
_AS_TEXT = _each("isoformat strftime ctime", "only a model's value has a text: write m.eval(term).{}(...)")
_ISO_CALENDAR = "the fields are iso_year, iso_week and weekday of {}"
_NO_ZONE = "an Instant has no date or clock until it is given a zone: write t.local(zone)"

OF_INSTANT = {
    **_each("year month day hour minute second", _NO_ZONE + ".{}"),
    **_each("date time", _NO_ZONE + ".{}()"),
    **_each(_DATE_FIELDS, _NO_ZONE + ".date().{}"),
    **_each(_DATE_METHODS, _NO_ZONE + ".date().{}()"),
    **_each("astimezone replace floor timetz timetuple", _NO_ZONE),
    **_each("tzinfo tzname fold", "an Instant has no zone of its own; keep a Zone beside it"),
    **_AS_TEXT,
    "isocalendar": _ISO_CALENDAR.format("t.local(zone).date()"),
    "utcoffset": "write t.offset(zone)",
    "dst": "only the whole offset is known: write t.offset(zone)",
    "timestamp": "write t.to_seconds(), which rounds down, or t.to_micros()",
    "microsecond": "write t.to_micros() % 1000000"}
OF_DATETIME = {
    **_each(_DATE_FIELDS, "write w.date().{}"),
    **_each(_DATE_METHODS, "write w.date().{}()"),
    **_each("astimezone local", "a DateTime is in no zone: write w.instant(zone).local(other_zone)"),
    **_each("timestamp to_seconds", "a DateTime is in no zone: write w.instant(zone).to_seconds()"),
    **_each("utcoffset offset dst", "a DateTime is in no zone: write w.instant(zone).offset(zone)"),
    **_each("tzinfo tzname timetz", "a DateTime is in no zone; w.instant(zone) reads it in one"),
    **_AS_TEXT,
    "isocalendar": _ISO_CALENDAR.format("w.date()"),
    "fold": "write w.earlier(zone) or w.later(zone) to choose one of two readings",
    "replace": "write DateTime(w.date(), hour, minute, second), or w.instant(zone) to give it a zone",
    "microsecond": "write w.time().to_micros() % 1000000"}
OF_DURATION = {
    **_each("hours minutes millis micros nanos", "write u.to_{}(), which rounds down"),
    **_each("hour minute second", "for a clock's reading write w.{}"),
    "total_seconds": "write u.to_seconds(), which rounds down, or z3.ToReal(u.to_nanos()) / 10**9",
    "days": "write u.to_hours() // 24 for the number of whole 24 hours",
    "seconds": "write u.to_seconds() for all of them, or u.to_seconds() % 86400 for a timedelta's field",
    "microseconds": "write u.to_micros() for all of them, or u.to_micros() % 1000000 for a timedelta's field"}
OF_ZONE = {
    **_each("utcoffset dst", "write t.offset(zone)"),
    **_each("key tzname", "compare the Zone itself, as in z == Zone('Europe/Paris')"),
    "localize": "write w.instant(zone)",
    "fromutc": "write t.local(zone)"}


def explainer(sort: str, remedies: Mapping[str, str]) -> Callable[[object, str], Any]:
    """A __getattr__ for the terms of that sort."""
    def refuse(_: object, name: str) -> NoReturn:
        remedy = f"; {remedies[name]}" if name in remedies else ""
        raise AttributeError(f"a term of sort {sort} has no attribute {name!r}{remedy}")
    return refuse


class _Uncalled:
    """A plain bound method would be unequal to any date or number, and `False` is a legal constraint."""

    def __init__(self, name: str, call: Callable[[], Any]) -> None:
        self._name, self._call = name, call

    def __call__(self) -> Any:
        return self._call()

    def __repr__(self) -> str:
        return f"the method {self._name}, which needs its parentheses: {self._name}()"

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("_"):
            raise AttributeError(name)
        raise AttributeError(f"{self._name} is a method: write {self._name}().{name}")

    def _refuse(self, other: object) -> Any:
        if other is None or callable(other):
            return NotImplemented
        raise TypeError(f"{self._name} is a method: write {self._name}()")

    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = _refuse
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __mod__ = __floordiv__ = _refuse
    __hash__ = object.__hash__


class Method:
    """One without arguments, which the DateSAT language writes without parentheses."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    def __set_name__(self, _: type, name: str) -> None:
        self._name = name

    def __get__(self, term: object, _: type | None = None) -> Callable[..., Any]:
        if term is None:
            return self._function
        return _Uncalled(self._name, lambda: self._function(term))
