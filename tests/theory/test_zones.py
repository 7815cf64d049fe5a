"""Every zone's clock around its changes, against zoneinfo and the C library."""
import itertools

from oracles.clocks import DAY, YEAR, Change, Clock, LibcClock, zone_names
from oracles.reference import SECOND, DateTime, Period, Zone, evaluate, show
from support import DATABASE, ENCODINGS, IS_SANITIZED, PINNED_CHECK, ROOT, Case, execute, for_each, with_zones

PARTS = 4
BATCH = 16
FAR_YEARS = [2038, 2100, 2400, 12345, 10**12 + 1]
READINGS = ["occurrences", "earlier", "later", "instant"]
# Nuuk's and Gaza's rules have hours outside the day, and Dublin's summer time is negative. Apia skipped a
# date, St John's went back to one, and one of Toronto's starts at 00:30.
ODD_ZONES = ["America/Nuuk", "Asia/Gaza", "Europe/Dublin", "Pacific/Apia", "America/St_Johns",
             "America/Toronto", "America/Santiago", "Australia/Lord_Howe"]

# On seconds, which keeps the scripts short. An edge is read at its first nanosecond, and at the one before.
PROBES = """(define-fun nanos ((n Int) (less Int)) Duration (- (duration.seconds n) (duration.nanos less)))
(define-fun at ((n Int) (less Int)) Instant (+ (instant.from_seconds 0) (nanos n less)))
(define-fun wall ((n Int) (less Int)) DateTime (+ (datetime.iso "1970-01-01T00:00") (nanos n less)))
(define-fun offset ((n Int) (less Int)) Int (duration.to_seconds (instant.offset (at n less) z)))
(define-fun occurrences ((n Int) (less Int)) Int (datetime.occurrences (wall n less) z))
(define-fun start ((n Int)) Int (instant.to_seconds (date.start (date.from_days n) z)))
(define-fun add ((n Int) (days Int)) Int (instant.to_seconds (instant.add (at n 0) (period.mk 0 0 days) z)))
""" + "".join(f"(define-fun {name} ((n Int) (less Int)) Int "
              f"(instant.to_seconds (datetime.{name} (wall n less) z)))" for name in READINGS[1:])


def edges_of(change):
    """On the clock: where what it skips or repeats begins, and where that ends."""
    return sorted((change.at + change.before, change.at + change.after))


def probes(clock, change):
    """Calls of the functions above, with their values."""
    first, end = edges_of(change)
    for less in (0, 1):
        yield ("offset", change.at, less), clock.offset(change.at - less)
        for edge in (first, end):
            yield from zip(((name, edge, less) for name in READINGS), clock.readings(edge - less))
    for day in range(first // DAY, end // DAY + 2):
        yield ("start", day), clock.start(day * DAY)
    for days, instant in ((1, first - DAY - change.before), (-1, end + DAY - 1 - change.after)):
        yield ("add", instant, days), clock.readings(instant + clock.offset(instant) + days * DAY)[3]
    yield ("add", change.at, 0), change.at


def changes_to_probe(clock):
    """The listed ones, the rule's first, and far ones. A zone that has none there is probed all the same."""
    last_year = 1970 + max([0, *(change.at for change in clock.listed_changes)]) // YEAR
    changes = [*clock.listed_changes, *clock.changes_in(last_year + 1)]
    for year in [-10**12, 1, *(year for year in FAR_YEARS if year > last_year)]:
        middle = (year - 1970) * YEAR
        changes += clock.changes_in(year) or [Change(middle, clock.offset(middle), clock.offset(middle))]
    return changes


@for_each("system", range(PARTS))
@for_each("slim", range(PARTS))
class Evaluator(Case):
    def compare(self, folder, names):
        expected, script = [], ""
        for name in names:
            clock = Clock(folder / name)
            changes = changes_to_probe(clock)
            by_zoneinfo = [probe for change in changes for probe in probes(clock, change)]
            with LibcClock(folder / name) as libc:
                by_libc = [probe for change in changes for probe in probes(libc, change)]
            calls = "".join(f"(eval {show(call)})" for call, _ in by_zoneinfo)
            script += f'(push 1)(define-const z Zone (zone.named "{name}")){PROBES}(check-sat){calls}(pop 1)'
            expected += [(name, *pair) for pair in zip(by_zoneinfo, by_libc)]
        lines = [line for line in self.lines(script, env=with_zones(folder)) if line != "sat"]
        self.assertEqual(len(lines), len(expected))
        wrong = [(line, name, first, second) for line, (name, first, second) in zip(lines, expected)
                 if first != second or line != show(first[1])]
        self.assertEqual(wrong[:3], [], "ours, the zone, zoneinfo's, and the C library's")

    def compare_part(self, folder, part):
        names = (ODD_ZONES + zone_names()[::60] if IS_SANITIZED else zone_names())[part::PARTS]
        self.assertGreater(len(names), 2 if IS_SANITIZED else 300 // PARTS)
        for first in range(0, len(names), BATCH):
            self.compare(folder, names[first:first + BATCH])

    def system(self, part):
        self.compare_part(DATABASE, part)

    def slim(self, part):
        self.compare_part(self.compiled_zones(DATABASE / "tzdata.zi", "-b", "slim"), part)


def lowered_terms(zone):
    """Of the integers t, w and d, whose names a dump keeps."""
    t, w = ("instant.from_nanos", "t"), ("+", DateTime(0), ("duration.nanos", "w"))
    instants = [("instant.add", t, Period(0, 1, 0), zone), ("date.start", ("date.from_days", "d"), zone),
                *((f"datetime.{name}", w, zone) for name in READINGS[1:])]
    return [("duration.to_nanos", ("instant.offset", t, zone)), ("datetime.occurrences", w, zone),
            *(("instant.to_nanos", instant) for instant in instants)]


def points_at(change):
    for (side, edge), less in itertools.product(enumerate(edges_of(change)), (0, 1)):
        month_before = DateTime(edge * SECOND - less) - Period(0, 1, 0)
        t = month_before.nanos - change.before * SECOND if side else change.at * SECOND - less
        yield {"t": t, "w": edge * SECOND - less, "d": edge // DAY + less}


@for_each("closing_rules", ENCODINGS)
class Lowering(Case):
    def compare(self, zone, changes, *arguments, **options):
        """At each point, the dump must allow the reference's values and no others."""
        self.need("z3")
        terms = {f"r{i}": term for i, term in enumerate(lowered_terms(zone))}
        script = "".join(f"(declare-const {name} Int)" for name in [*"twd", *terms])
        script += "".join(f"(assert {show(('=', *pair))})" for pair in terms.items())
        text = "\n".join(self.lines(script, "--dump", "--search=exact", *arguments, **options)) + "\n"
        points = [point for change in changes for point in points_at(change)][::4 if IS_SANITIZED else 1]
        for point in points:
            pins = "".join(f"(assert {show(('=', *pair))})" for pair in point.items())
            claim = ("and", *(("=", name, evaluate(term, point)) for name, term in terms.items()))
            text += "".join(f"(push 1){pins}(assert {show(formula)}){PINNED_CHECK}(pop 1)\n"
                            for formula in (claim, ("not", claim)))
        self.assertEqual(execute(["z3", "-in"], text).stdout.split(), ["sat", "unsat"] * len(points), zone)

    def closing_rules(self, encoding):
        """The cycles of the lowering meet in 1970, and those of a rule in 2000."""
        turn = ENCODINGS.index(encoding)
        year = [2369, 2370, 2399, 2400, 2100, 123456][turn]
        zones = [zone for zone in map(Zone, ODD_ZONES) if zone.clock.changes_in(year)]
        zone = zones[turn % len(zones)]
        self.compare(zone, zone.clock.changes_in(year), "-e", encoding)

    def test_where_the_list_ends_and_the_rule_begins(self):
        folder = self.compiled_zones(ROOT / "tests" / "fuzz" / "zones.zi", "-b", "fat")
        zone = Zone("South", Clock(folder / "South"))
        self.compare(zone, zone.clock.listed_changes[:3], env=with_zones(folder))
