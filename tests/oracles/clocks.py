"""What a zone's clock shows, by Python's zoneinfo and by the C library.

Times are seconds since 1970, in UTC or on the clock. The changes are found by asking for offsets, so
nothing here depends on the database's release.
"""
import datetime
import functools
import os
import struct
import time
import zoneinfo
from typing import NamedTuple

from support import DATABASE

DAY = 86400
YEAR = 31556952
CYCLE = 400 * YEAR
EPOCH = datetime.datetime(1970, 1, 1)


class Change(NamedTuple):
    at: int
    before: int
    after: int


def source_lines(kind):
    """The words that follow Z, for zones, or L, for links, in the database's source."""
    return [line.split()[1:] for line in (DATABASE / "tzdata.zi").read_text().splitlines()
            if line.startswith(f"{kind} ")]


@functools.cache
def zone_names():
    """Factory is a placeholder, which some systems leave out."""
    return sorted(words[0] for words in source_lines("Z") if (DATABASE / words[0]).exists())


def listed_times(data):
    start = data.index(b"TZif", 4)
    return struct.unpack_from(f">{struct.unpack_from('>I', data, start + 32)[0]}q", data, start + 44)


def within_reach(seconds):
    """datetime knows only the years 1..9999. Nothing changes before 1000, and all repeats after 8000."""
    if seconds > 7000 * YEAR:
        return seconds % CYCLE + 16 * CYCLE
    return max(seconds, -1000 * YEAR)


class Clock:
    def __init__(self, path):
        self.path = path
        with path.open("rb") as file:
            self.zone = zoneinfo.ZoneInfo.from_file(file)

    def offset(self, instant):
        return int(datetime.datetime.fromtimestamp(within_reach(instant), self.zone).utcoffset()
                   .total_seconds())

    def sides(self, local):
        """The offsets before and after the change that skips or repeats the time; else its own, twice."""
        wall = EPOCH + datetime.timedelta(seconds=within_reach(local))
        return [int(self.zone.utcoffset(wall.replace(fold=fold)).total_seconds()) for fold in (0, 1)]

    def readings(self, local):
        """The occurrences, and the instants that datetime.earlier, .later and .instant give."""
        before, after = self.sides(local)
        return (1 + (before > after) - (before < after), local - max(before, after),
                local - min(before, after), local - before)

    def start(self, midnight):
        occurrences, earlier, later, _ = self.readings(midnight)
        return earlier if occurrences else self.change_between(earlier, later).at

    def change_between(self, early, late):
        before = self.offset(early)
        while early + 1 < late:
            middle = (early + late) // 2
            early, late = (middle, late) if self.offset(middle) == before else (early, middle)
        return Change(late, before, self.offset(late))

    def changes_in(self, year):
        """For a year of the closing rule, whose changes are months apart."""
        times = [(year - 1970) * YEAR + i * YEAR // 12 for i in range(13)]
        return [self.change_between(early, late) for early, late in zip(times, times[1:])
                if self.offset(early) != self.offset(late)]

    @functools.cached_property
    def listed_changes(self):
        changes = (Change(at, self.offset(at - 1), self.offset(at))
                   for at in listed_times(self.path.read_bytes()))
        return [change for change in changes if change.before != change.after]


class LibcClock(Clock):
    """The C library has one zone at a time, so this is a context manager."""

    def __enter__(self):
        self.outer = os.environ.get("TZ")
        os.environ["TZ"] = f":{self.path}"
        time.tzset()
        return self

    def __exit__(self, *_):
        del os.environ["TZ"]
        os.environ.update({} if self.outer is None else {"TZ": self.outer})
        time.tzset()

    def offset(self, instant):
        """glibc's rules overflow after some million years."""
        return time.localtime(instant if abs(instant) < 10**6 * YEAR else within_reach(instant)).tm_gmtoff

    def sides(self, local):
        around = [self.offset(local - DAY), self.offset(local + DAY)]
        shown = [offset for offset in around if self.offset(local - offset) == offset]
        return 2 * shown if len(shown) == 1 else around


@functools.cache
def clock_of(name):
    return Clock(DATABASE / name)
