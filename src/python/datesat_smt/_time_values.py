"""Times and zones in a model: Python's own values where those are exact, and else the classes here."""
from __future__ import annotations

import datetime
import decimal
import re
import zoneinfo
from dataclasses import dataclass
from typing import Union

_SECOND = 10**9
_MOMENT = re.compile(r"([-+]?\d+)-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d)(?:\.(\d+))?(Z?)")
_DURATION = re.compile(r"(-?)PT(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:\.(\d+))?S)?")


def _fraction(nanoseconds: int) -> str:
    return f".{nanoseconds:09}".rstrip(".0")


@dataclass(frozen=True, order=True)
class _Moment:
    year: int
    month: int
    day: int
    hour: int = 0
    minute: int = 0
    second: int = 0
    nanosecond: int = 0

    def isoformat(self) -> str:
        if not 0 <= self.nanosecond < _SECOND:
            raise ValueError(f"nanosecond must be in 0..999999999, not {self.nanosecond}")
        sign = "-" if self.year < 0 else "+" if self.year > 9999 else ""
        return (f"{sign}{abs(self.year):04}-{self.month:02}-{self.day:02}"
                f"T{self.hour:02}:{self.minute:02}:{self.second:02}{_fraction(self.nanosecond)}")

    def __str__(self) -> str:
        return self.isoformat()


class DateTime(_Moment):
    """One that a naive datetime cannot hold: finer than a microsecond, or outside the years 1..9999."""


class Instant(_Moment):
    """One that an aware datetime cannot hold. The fields are those of UTC."""

    def isoformat(self) -> str:
        return super().isoformat() + "Z"


@dataclass(frozen=True, order=True)
class Duration:
    """One that a timedelta cannot hold: finer than a microsecond, or too long."""

    nanoseconds: int

    def isoformat(self) -> str:
        seconds, rest = divmod(abs(self.nanoseconds), _SECOND)
        parts = ((seconds // 3600, "H"), (seconds // 60 % 60, "M"), (f"{seconds % 60}{_fraction(rest)}", "S"))
        text = "".join(f"{count}{unit}" for count, unit in parts if str(count) != "0")
        return f"{'-' if self.nanoseconds < 0 else ''}PT{text or '0S'}"

    __str__ = isoformat


TimeValue = Union[datetime.datetime, datetime.timedelta, zoneinfo.ZoneInfo, Instant, DateTime, Duration]


def read_integer(digits: str) -> int:
    """int() refuses very long strings."""
    return int(decimal.Decimal(digits))


def _moment(parts: re.Match[str]) -> TimeValue:
    year, month, day, hour, minute, second = map(read_integer, parts.groups()[:6])
    nanosecond = int((parts[7] or "").ljust(9, "0"))
    if nanosecond % 1000 or not datetime.MINYEAR <= year <= datetime.MAXYEAR:
        fields = year, month, day, hour, minute, second, nanosecond
        return Instant(*fields) if parts[8] else DateTime(*fields)
    return datetime.datetime(year, month, day, hour, minute, second, nanosecond // 1000,
                             datetime.timezone.utc if parts[8] else None)


def _duration(parts: re.Match[str]) -> TimeValue:
    hours, minutes, seconds = map(read_integer, parts.groups("0")[1:4])
    size = (3600 * hours + 60 * minutes + seconds) * _SECOND + int((parts[5] or "").ljust(9, "0"))
    nanoseconds = -size if parts[1] else size
    days = nanoseconds // (86400 * _SECOND)
    if nanoseconds % 1000 or not datetime.timedelta.min.days <= days <= datetime.timedelta.max.days:
        return Duration(nanoseconds)
    return datetime.timedelta(microseconds=nanoseconds // 1000)


def read_time(text: str) -> TimeValue | None:
    """None unless it is the ISO text of an Instant, a DateTime or a Duration."""
    moment, duration = _MOMENT.fullmatch(text), _DURATION.fullmatch(text)
    return _moment(moment) if moment else _duration(duration) if duration else None


def read_zone(name: str) -> zoneinfo.ZoneInfo | str:
    """Python does not heed TZDIR, so its database may lack the zone. The name then stays a string."""
    try:
        return zoneinfo.ZoneInfo(name)
    except zoneinfo.ZoneInfoNotFoundError:
        return name
