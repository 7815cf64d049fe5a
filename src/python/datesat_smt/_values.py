"""The values in a model."""
import datetime
import decimal
import re
from typing import NamedTuple, Union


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


def read_integer(digits: str) -> int:
    """int() refuses very long strings."""
    return int(decimal.Decimal(digits))


def read_value(text: Union[str, int, bool]) -> Value:
    if not isinstance(text, str):
        return text
    if text.startswith("P"):
        return Period(*map(read_integer, re.findall(r"-?\d+", text)))
    return date_value(*map(read_integer, text.rsplit("-", 2)))


def date_value(year: int, month: int, day: int) -> Union[datetime.date, Date]:
    date = Date(year, month, day)
    return datetime.date(*date) if datetime.MINYEAR <= year <= datetime.MAXYEAR else date
