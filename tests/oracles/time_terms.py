"""The forms of terms about times, and changes of offset to aim at, for the generators of scripts."""
from oracles.clocks import YEAR, Change, zone_names
from oracles.reference import UNITS, Duration, Period, Zone

MINUTE, HOUR = UNITS["minutes"], UNITS["hours"]
ZONES = ["America/New_York", "Europe/London", "Europe/Dublin", "Australia/Lord_Howe", "America/Nuuk",
         "America/Santiago", "America/St_Johns", "America/Havana", "Asia/Gaza", "Pacific/Apia",
         "Africa/Cairo", "Antarctica/Troll", "Asia/Kathmandu", "Pacific/Chatham", "Africa/Casablanca"]

# N stands for an Instant, W for a DateTime, U for a Duration, Z for a Zone, D for a date, I for an integer
# and P for a period. With constants of whole minutes, a Step is one too, and no term moves faster than time.
FORMS = {
    "N": [("datetime.instant", "W", "Z"), ("datetime.earlier", "W", "Z"), ("datetime.later", "W", "Z"),
          ("date.start", "D", "Z"), ("instant.add", "N", "P", "Z"), ("+", "N", "Step"), ("-", "N", "Step"),
          ("instant.from_hours", ("instant.to_hours", "N"))],
    "W": [("instant.local", "N", "Z")] * 4 + [
        ("+", "W", "Step"), ("+", "W", "P"), ("-", "W", "P"), ("datetime.floor", "W", "Unit"),
        ("datetime.mk", "D", "Hour", "Minute", 0), ("datetime.mk", "D", ("+", "Hour", "n"), 30, 0)],
    "U": [("-", "N", "N"), ("-", "W", "W"), ("instant.offset", "N", "Z"), ("datetime.time", "W"),
          ("-", ("instant.offset", "N", "Z"), ("instant.offset", "N", "Z"))],
    "D": [("datetime.date", "W")] * 4 + [("date.add", "D", "P"), ("date.month_start", "D"),
                                         ("date.add_workdays", "D", 1)],
    "I": [("datetime.occurrences", "W", "Z")] * 3 + [
        ("datetime.hour", "W"), ("datetime.minute", "W"), ("duration.to_minutes", "U"),
        ("duration.to_hours", "U"), ("date.weekday", "D"), ("date.day", "D"), ("date.month", "D"),
        ("date.diff", "D", "D"), ("mod", ("instant.to_minutes", "N"), 7), ("+", "I", "I"),
        ("mod", ("date.year", "D"), 4)],
}


def some_zone(rng):
    return Zone(rng.choice(ZONES if rng.random() < 0.7 else zone_names()))


def some_change(rng, zone, is_plain=False):
    """A listed one, or one of a far year. A plain one has whole minutes, as have all around it."""
    listed = [change for change in zone.clock.listed_changes
              if not is_plain or (change.at > 5 * YEAR and all(part % 60 == 0 for part in change))]
    year = rng.choice([rng.randint(2090, 2800), 2100, 2399, 2400, rng.randint(3000, 10**6)])
    choices = [changes for changes in (listed, listed[-3:], zone.clock.changes_in(year)) if changes]
    return rng.choice(rng.choice(choices)) if choices else Change(1700006400, 0, 0)


def some_leaf(rng, kind):
    """For the words of a form that are no sorts."""
    if kind == "P":
        return rng.choice([Period(0, 0, 1), Period(0, 0, -1), Period(0, 0, 7), Period(0, 1, 0),
                           Period(1, 0, -1), ("period.mk", 0, 0, "n"), ("period.mk", 0, "n", 0)])
    if kind == "Step":
        return rng.choice([Duration(MINUTE * rng.choice([1, -1, 30, 60, -60, 90, 1440, -1440])),
                           ("duration.hours", "n"), ("*", "n", Duration(20 * MINUTE))])
    if kind == "Unit":
        return Duration(MINUTE * rng.choice([1, 7, 15, 60, 1440, 10080]))
    return rng.choice({"Hour": [0, 1, 2, 3, 23], "Minute": [0, 0, 1, 30, 59]}.get(kind, [kind]))
