"""The sorts Instant, DateTime, Duration and Zone as z3py declarations, and the operators on their terms."""
from __future__ import annotations

import datetime
import functools
import re
import zoneinfo
from typing import Any, Callable

import z3

from datesat_smt import _time_values
from datesat_smt._library import Context, DateSatError
from datesat_smt.z3._habits import OF_DATETIME, OF_DURATION, OF_INSTANT, OF_ZONE, Method, explainer
from datesat_smt.z3._terms import DayCount, Term, add_sort, function, is_period, reflected

_UNITS = ("hours", "minutes", "seconds", "millis", "micros", "nanos")


def _is_instant(value: object) -> bool:
    return isinstance(value, (InstantRef, _time_values.Instant)) or (
        isinstance(value, datetime.datetime) and value.utcoffset() is not None)


def _is_datetime(value: object) -> bool:
    return isinstance(value, (DateTimeRef, _time_values.DateTime)) or (
        isinstance(value, datetime.datetime) and value.utcoffset() is None)


def _is_duration(value: object) -> bool:
    return isinstance(value, (DurationRef, datetime.timedelta, _time_values.Duration))


def is_duration(value: object) -> bool:
    """With nothing beside it to tell, a timedelta of whole days is a Period."""
    if isinstance(value, datetime.timedelta):
        return bool(_nanoseconds(value) % (86400 * 10**9))
    return _is_duration(value)


def _is_zone(value: object) -> bool:
    return isinstance(value, (ZoneRef, datetime.tzinfo))


def _nanoseconds(length: datetime.timedelta) -> int:
    """That of pandas has nanoseconds too."""
    microseconds = (86400 * length.days + length.seconds) * 10**6 + length.microseconds
    return 1000 * microseconds + int(getattr(length, "nanoseconds", 0))


class InstantSortRef(z3.SortRef):
    def cast(self, value: Term) -> Term:
        if not _is_instant(value):
            hint = "; a zone joins them: write t.local(zone) or w.instant(zone)" * _is_datetime(value)
            raise TypeError(f"expected an Instant or an aware datetime, not {value!r}{hint}")
        return value if z3.is_expr(value) else _read_instant(z3.StringVal(value.isoformat()))


class DateTimeSortRef(z3.SortRef):
    def cast(self, value: Term) -> Term:
        if not _is_datetime(value):
            hint = "; a zone joins them: write t.local(zone) or w.instant(zone)" * _is_instant(value)
            raise TypeError(f"expected a DateTime or a naive datetime, not {value!r}{hint}")
        return value if z3.is_expr(value) else _read_datetime(z3.StringVal(value.isoformat()))


class DurationSortRef(z3.SortRef):
    def cast(self, value: Term) -> Term:
        if not _is_duration(value):
            hint = ("; days differ in length, so write t.add(period, zone), or Duration(hours=24 * n)"
                    if is_period(value) else
                    "; a time of day only compares with w.time(), so write Duration(hours=h, minutes=m)"
                    if isinstance(value, datetime.time) else "")
            raise TypeError(f"expected a Duration or a timedelta, not {value!r}{hint}")
        if isinstance(value, datetime.timedelta):
            value = _time_values.Duration(_nanoseconds(value))
        return value if z3.is_expr(value) else _read_duration(z3.StringVal(value.isoformat()))


def _zone_hint(value: object) -> str:
    offset = value.utcoffset(None) if isinstance(value, datetime.timezone) else value
    if not isinstance(offset, datetime.timedelta):
        return "; write its name, as in ZoneInfo('Europe/Paris')"
    length = f"Duration('{_time_values.Duration(_nanoseconds(offset))}')"
    return (f"; for this fixed offset write t.local(timezone.utc) + {length}, or the other way "
            f"(w - {length}).instant(timezone.utc)")


class ZoneSortRef(z3.SortRef):
    def cast(self, value: Term) -> Term:
        if isinstance(value, ZoneRef):
            return value
        name = ("UTC" if value is datetime.timezone.utc else
                value.key if isinstance(value, zoneinfo.ZoneInfo) else value)
        if not isinstance(name, str):
            raise TypeError(f"expected a Zone, or a ZoneInfo that has a key, not {value!r}"
                            f"{_zone_hint(value)}")
        return _read_zone(z3.StringVal(name))


# The classes of terms come later, since their methods need the sorts.
_INSTANT = add_sort("N", "Instant", InstantSortRef, _is_instant, lambda *made: InstantRef(*made))
_DATETIME = add_sort("W", "DateTime", DateTimeSortRef, _is_datetime, lambda *made: DateTimeRef(*made))
_DURATION = add_sort("U", "Duration", DurationSortRef, is_duration, lambda *made: DurationRef(*made))
_ZONE = add_sort("Z", "Zone", ZoneSortRef, _is_zone, lambda *made: ZoneRef(*made))


def InstantSort() -> z3.SortRef:
    return _INSTANT


def DateTimeSort() -> z3.SortRef:
    return _DATETIME


def DurationSort() -> z3.SortRef:
    return _DURATION


def ZoneSort() -> z3.SortRef:
    return _ZONE


def _order(prefix: str, letter: str) -> list[Callable[..., Any]]:
    return [function(f"{prefix}.{sign}", f"{letter}{letter}B") for sign in ("<", "<=", ">", ">=")]


def _counts(prefix: str, letter: str) -> list[Method]:
    return [Method(function(f"{prefix}.to_{unit}", f"{letter}I")) for unit in _UNITS]


_instant_minus = function("instant.-", "NUN")
_datetime_plus, _datetime_minus = function("datetime.+", "WUW"), function("datetime.-", "WUW")
_duration_add, _duration_sub = function("duration.add", "UUU"), function("duration.sub", "UUU")


class InstantRef(z3.ExprRef):
    """A term of sort Instant. The methods are the theory's symbols, without their prefix."""

    to_hours, to_minutes, to_seconds, to_millis, to_micros, to_nanos = _counts("instant", "N")
    local = function("instant.local", "NZW")
    offset = function("instant.offset", "NZU")
    add = function("instant.add", "NPZN")
    diff = function("instant.diff", "NNU")
    __add__ = __radd__ = function("instant.+", "NUN")
    __rsub__ = reflected(diff)
    __lt__, __le__, __gt__, __ge__ = _order("instant", "N")
    __getattr__ = explainer("Instant", OF_INSTANT)

    def __sub__(self, other: Term) -> Term:
        return self.diff(other) if _is_instant(other) or _is_datetime(other) else _instant_minus(self, other)

    def sort(self) -> z3.SortRef:
        return _INSTANT


def _moves_by_calendar(value: Term) -> bool:
    return isinstance(value, DayCount) or (is_period(value) and not _is_duration(value))


class DateTimeRef(z3.ExprRef):
    """A term of sort DateTime. As in Python, date() and time() are methods."""

    year = property(lambda self: self.date().year)
    month = property(lambda self: self.date().month)
    day = property(lambda self: self.date().day)
    hour = property(function("datetime.hour", "WI"))
    minute = property(function("datetime.minute", "WI"))
    second = property(function("datetime.second", "WI"))
    date = Method(function("datetime.date", "WD"))
    time = Method(function("datetime.time", "WU", lambda *made: TimeOfDay(*made)))
    floor = function("datetime.floor", "WUW")
    occurrences = function("datetime.occurrences", "WZI")
    earlier = function("datetime.earlier", "WZN")
    later = function("datetime.later", "WZN")
    instant = function("datetime.instant", "WZN")
    add = function("datetime.add", "WPW")
    sub = function("datetime.sub", "WPW")
    diff = function("datetime.diff", "WWU")
    __rsub__ = reflected(diff)
    __lt__, __le__, __gt__, __ge__ = _order("datetime", "W")
    __getattr__ = explainer("DateTime", OF_DATETIME)

    def __add__(self, other: Term) -> Term:
        return self.add(other) if _moves_by_calendar(other) else _datetime_plus(self, other)

    __radd__ = __add__

    def __sub__(self, other: Term) -> Term:
        if _is_instant(other) or _is_datetime(other):
            return self.diff(other)
        return self.sub(other) if _moves_by_calendar(other) else _datetime_minus(self, other)

    def sort(self) -> z3.SortRef:
        return _DATETIME


def _time_beside_duration(value: Term) -> Term:
    return (_INSTANT if _is_instant(value) else _DATETIME if _is_datetime(value) else _DURATION).cast(value)


class DurationRef(z3.ExprRef):
    """A term of sort Duration."""

    to_hours, to_minutes, to_seconds, to_millis, to_micros, to_nanos = _counts("duration", "U")
    __neg__ = function("duration.neg", "UU")
    __mul__ = __rmul__ = reflected(function("duration.mul", "IUU"))
    __sub__ = _duration_sub
    __lt__, __le__, __gt__, __ge__ = _order("duration", "U")
    __getattr__ = explainer("Duration", OF_DURATION)

    def __add__(self, other: Term) -> Term:
        return _duration_add(self, other) if _is_duration(other) else _time_beside_duration(other) + self

    __radd__ = __add__

    def __rsub__(self, other: Term) -> Term:
        return _time_beside_duration(other) - self

    def __abs__(self) -> Term:
        return z3.If(self < datetime.timedelta(0), -self, self)

    def sort(self) -> z3.SortRef:
        return _DURATION


def _since_midnight(time: datetime.time) -> datetime.timedelta:
    if time.tzinfo is not None:
        raise TypeError(f"expected a naive time, not {time!r}; the zone goes in t.local(zone)")
    return datetime.datetime.combine(datetime.date.min, time) - datetime.datetime.min


def _on_the_clock(name: str) -> Callable[..., Any]:
    """A comparison of Durations that also takes a datetime.time."""
    def compare(self: TimeOfDay, other: Term) -> Any:
        if isinstance(other, datetime.time):
            other = _DURATION.cast(_since_midnight(other))
        return getattr(DurationRef, name)(self, other)
    return compare


class TimeOfDay(DurationRef):
    """What w.time() gives."""

    __lt__, __le__, __gt__, __ge__ = map(_on_the_clock, ("__lt__", "__le__", "__gt__", "__ge__"))
    __eq__, __ne__ = map(_on_the_clock, ("__eq__", "__ne__"))
    __hash__ = DurationRef.__hash__


class ZoneRef(z3.ExprRef):
    """A term of sort Zone."""

    __getattr__ = explainer("Zone", OF_ZONE)

    def sort(self) -> z3.SortRef:
        return _ZONE


_read_instant, _read_datetime = function("instant.iso", "SN"), function("datetime.iso", "SW")
_read_duration, _read_zone = function("duration.iso", "SU"), function("zone.named", "SZ")
_make_datetime = function("datetime.mk", "DIIIW")
_make_duration = {unit: function(f"duration.{unit}", "IU") for unit in _UNITS}
FromHours, FromMinutes, FromSeconds, FromMillis, FromMicros, FromNanos = (
    function(f"instant.from_{unit}", "IN") for unit in _UNITS)


def _from_one(value: Term, sort: z3.SortRef, literal_start: str, read: Callable[..., Any]) -> Any:
    """A text that starts like a value must not become a free constant. libdatesat judges the rest of it."""
    if not isinstance(value, str):
        return sort.cast(value)
    return read(z3.StringVal(value)) if re.match(literal_start, value) else z3.Const(value, sort)


def Instant(value: Term) -> InstantRef:
    """Instant("name") is a constant. Instant("2024-03-10T07:00Z") and Instant(aware) are that instant."""
    instant: InstantRef = _from_one(value, _INSTANT, r"\s*[-+]?\d", _read_instant)
    return instant


def DateTime(value: Term, hour: Term = None, minute: Term = 0, second: Term = 0) -> DateTimeRef:
    """DateTime("name") is a constant. DateTime(day, 2, 30), DateTime(day, time), DateTime(naive) and
    DateTime("2024-03-10T02:30") are that reading of a clock."""
    has_more = not (isinstance(minute, int) and isinstance(second, int) and minute == second == 0)
    if has_more and (hour is None or isinstance(hour, datetime.time)):
        raise TypeError("a minute or a second needs an hour, as in DateTime(day, 0, 30)")
    if isinstance(hour, datetime.time):
        fraction = _since_midnight(hour) % datetime.timedelta(seconds=1)
        whole = DateTime(value, hour.hour, hour.minute, hour.second)
        return DateTime(whole + fraction) if fraction else whole
    local: DateTimeRef = (_from_one(value, _DATETIME, r"\s*[-+]?\d", _read_datetime) if hour is None else
                          _make_datetime(value, hour, minute, second))
    return local


def Duration(value: Term = None, **counts: Term) -> DurationRef:
    """Duration("name") is a constant, and Duration("PT1H") and Duration(timedelta(...)) are literals.
    Duration(hours=n, minutes=30) also takes seconds, millis, micros and nanos."""
    if (value is None) != bool(counts) or counts.keys() - _UNITS:
        raise TypeError(f"a Duration takes a name, a literal, or some of the keywords {', '.join(_UNITS)}")
    length: DurationRef = (
        functools.reduce(_duration_add, (_make_duration[unit](count) for unit, count in counts.items()))
        if counts else _from_one(value, _DURATION, r"\s*[-+]?(\d|PT?[-+]?\d)", _read_duration))
    return length


@functools.lru_cache(maxsize=4096)
def _names_a_zone(word: str) -> bool:
    with Context() as context:
        try:
            context.feed(f'(define-const z Zone (zone.named "{word}"))')
        except DateSatError:
            return False
    return True


def Zone(value: Term) -> ZoneRef:
    """A text that starts with a capital or has a slash names a zone of the database, as a ZoneInfo does.
    Any other is the name of a constant."""
    if isinstance(value, str) and re.fullmatch(r"[a-z][\w+-]*", value) and _names_a_zone(value):
        raise ValueError(f"{value!r} could be a zone or a constant; write the zone with a capital, or give "
                         "the constant another name")
    zone: ZoneRef = _from_one(value, _ZONE, r"\s*[A-Z]|.*/", _read_zone)
    return zone
