"""The values in a model."""
import datetime
import decimal
import re
import warnings
from fractions import Fraction
from typing import Any, NamedTuple, Union

from datesat_smt._time_values import TimeValue, read_integer, read_time, read_zone


class Date(NamedTuple):
    """A date outside the years 1..9999, which datetime.date cannot hold. Year 0 exists."""

    year: int
    month: int
    day: int


class Period(NamedTuple):
    years: int
    months: int
    days: int


# The text is of a real that is irrational, or of a zone that Python lacks, or is "?" for a value that was not
# worked out in time.
Value = Union[datetime.date, Date, Period, TimeValue, int, Fraction, bool, str]


def read_value(text: Union[str, int, bool]) -> Value:
    if not isinstance(text, str):
        return text
    time = read_time(text)
    if time is not None:
        return time
    if re.match(r"P-?\d", text):
        return Period(*map(read_integer, re.findall(r"-?\d+", text)))
    if text[:1].isalpha():
        return read_zone(text)
    if re.fullmatch(r"[-+]?\d+-\d\d-\d\d", text):
        return date_value(*map(read_integer, text.rsplit("-", 2)))
    quotient = re.fullmatch(r"(-?[\d.]+)(?:/(\d+))?", text)
    return Fraction(decimal.Decimal(quotient[1])) / read_integer(quotient[2] or "1") if quotient else text


def read_list(entries: list[Any]) -> list[Any]:
    """The `all` of a JSON answer: names of zones, or else the two ends of each range."""
    return [read_zone(entry) if isinstance(entry, str) else tuple(map(read_value, entry))
            for entry in entries]


def warn_if_incomplete(name: str, answer: dict[str, Any], stacklevel: int) -> None:
    """A list that is cut short, or empty because it has no end, looks just like a whole one."""
    cause = answer.get("incomplete", answer.get("reason"))
    if cause is not None:
        warnings.warn(f"the list of the values of {name} is incomplete: {cause}", stacklevel=stacklevel + 1)


def date_value(year: int, month: int, day: int) -> Union[datetime.date, Date]:
    date = Date(year, month, day)
    return datetime.date(*date) if datetime.MINYEAR <= year <= datetime.MAXYEAR else date
