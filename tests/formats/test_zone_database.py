"""Finding zones in the tz database, and what happens when that is missing, damaged or hostile."""
import json
import os
import re
import shutil
import struct

from oracles.clocks import clock_of, source_lines, zone_names
from support import DATABASE, IS_SANITIZED, ROOT, Case, run, with_zones

SOME_ZONE = "(declare-const z Zone)"
HOUR = 3600


def offset_in(name):
    return f'(eval (duration.to_seconds (instant.offset (instant.from_seconds 0) (zone.named "{name}"))))'


def tzif(offsets, changes=(), rule="", leaps=(), version=b"2"):
    """As RFC 9636 lays it out. A change is a time and the index of an offset."""
    def block(time):
        counts = struct.pack(">6I", 0, 0, len(leaps), len(changes), len(offsets), 4)
        return b"".join([b"TZif", version, bytes(15), counts,
                         *(struct.pack(time, at) for at, _ in changes), bytes(index for _, index in changes),
                         *(struct.pack(">iBB", offset, 0, 0) for offset in offsets), b"AAA\0",
                         *(struct.pack(time + "i", at, 1) for at in leaps)])
    if version == b"\0":
        return block(">i")
    return tzif([0], version=b"\0").replace(b"TZif\0", b"TZif2") + block(">q") + f"\n{rule}\n".encode()


GOOD = tzif([HOUR], rule="AAA-1")
SECRET = tzif([4321])
DAMAGED = {
    "Text": (b"Not a zone, though longer than the header of one would be.", "is not in the TZif format"),
    "Empty": (b"", "is cut short"),
    "Huge_count": (GOOD[:86] + b"\xff\xff\xff\xff" + GOOD[90:], "is cut short"),
    "No_offsets": (tzif([]), "is damaged: its counts"),
    "Far_offset": (tzif([26 * HOUR]), "is damaged: one of its offsets"),
    "Least_offset": (tzif([-2**31]), "is damaged: one of its offsets"),
    "Unordered": (tzif([0, HOUR], [(10**6, 1), (0, 0)]), "is damaged: its changes are out of order"),
    "Lost_offset": (tzif([0], [(0, 1)]), "is damaged: its changes .* have no offset"),
    "Far_change": (tzif([0, HOUR], [(2**63 - 1, 1)]), "is damaged: .* million years"),
    "Bad_rule": (tzif([0], rule="AAA0BBB,M3"), "is damaged: its closing rule is malformed"),
    "Null_in_rule": (tzif([0], rule="AAA0\0"), "is damaged: its closing rule is malformed"),
    "Long_rule": (tzif([0], rule="A" * 300 + "0"), "is damaged: its closing rule is malformed"),
    "Other_rule": (tzif([0], rule="AAA-1"), "is damaged: its closing rule differs"),
    "Close_changes": (tzif([0, HOUR], [(0, 1), (60, 0)]), "is unsupported: .* runs into the next"),
    "Long_jump": (tzif([-13 * HOUR, 13 * HOUR], [(0, 1)]), "is unsupported: a change skips over a day"),
    "Leaps": (tzif([0], leaps=[78796800]), "counts leap seconds"),
    "Large": (GOOD + bytes(2**21), "is too large"),
}


class DatabaseCase(Case):
    def database(self, **files):
        folder = self.folder() / "zones"
        folder.mkdir()
        for name, data in files.items():
            (folder / name).write_bytes(data)
        return folder

    def replies(self, names, folder=DATABASE):
        """For each name, its offset in 1970 or an error."""
        lines = run("(check-sat)" + "\n".join(map(offset_in, names)), "-k", env=with_zones(folder)).stdout
        self.assertEqual(len(lines.splitlines()), len(names) + 1, lines)
        return lines.splitlines()[1:]

    def error(self, text, folder, *arguments):
        return "\n".join(self.lines(text, *arguments, status=1, env=with_zones(folder)))


class MissingOrDamaged(DatabaseCase):
    def test_a_missing_database_names_its_package(self):
        for folder in (self.folder() / "absent", self.database(), ROOT / "Makefile"):
            for text in (f"(check-sat){offset_in('UTC')}", f"{SOME_ZONE}(check-sat)(get-model)"):
                for arguments in ([], ["--search=exact"]):
                    self.assertRegex(self.error(text, folder, *arguments),
                                     f"no time zone database in {re.escape(str(folder))}; .*package tzdata")

    def test_the_bootstrap_installs_that_package(self):
        self.assertIn("tzdata", re.search("^build='(.*)'", (ROOT / "scripts" / "bootstrap").read_text(),
                                          re.M)[1].split())

    def test_a_script_without_zones_needs_no_database(self):
        text = ('(declare-const t Instant)(declare-const w DateTime)(declare-const x Date)'
                '(assert (= (instant.to_nanos t) 5))(assert (= (datetime.date w) x))(check-sat)(eval t)')
        environment = with_zones(self.folder() / "absent")
        self.assertEqual(self.lines(text, env=environment),
                         ["sat", '(instant.iso "1970-01-01T00:00:00.000000005Z")'])
        self.assertNotIn("tzdata", json.loads(self.lines(text, "--json", env=environment)[0]))
        self.assertIn("(check-sat)", self.lines(text, "--dump", env=environment))

    def test_a_zone_is_read_only_when_it_is_needed(self):
        folder = self.database(Good=GOOD, Bad=GOOD[:-1])
        text = ('(declare-const t Instant)(assert (< (instant.offset t {}) (duration.hours 1)))(check-sat)')
        self.assertEqual(self.lines(text.format('(zone.named "Good")'), env=with_zones(folder)), ["unsat"])
        self.assertIn("zones/Bad is cut short", self.error(SOME_ZONE + text.format("z"), folder))

    def test_every_prefix_of_a_real_file_is_cut_short(self):
        data = (DATABASE / "America" / "New_York").read_bytes()
        sizes = [*range(0, len(data), 11 if IS_SANITIZED else 1), len(data) - 1]
        folder = self.database(Whole=data, **{f"Cut{size}": data[:size] for size in sizes})
        whole, *replies = self.replies(["Whole", *(f"Cut{size}" for size in sizes)], folder)
        self.assertEqual(whole, "(- 18000)")
        for size, reply in zip(sizes, replies):
            self.assertIn(f"the time zone file {folder}/Cut{size} is cut short", reply)

    def test_each_kind_of_damage_is_named(self):
        folder = self.database(Good=GOOD, **{name: data for name, (data, _) in DAMAGED.items()})
        *replies, good = self.replies([*DAMAGED, "Good"], folder)
        self.assertEqual(good, "3600")
        for (name, (_, message)), reply in zip(DAMAGED.items(), replies):
            self.assertRegex(reply, f"the time zone file .*/{name} {message}")

    def test_old_and_sparse_files_are_read(self):
        folder = self.database(First=tzif([0, 60], [(-5, 1)], version=b"\0"), Open=tzif([0, 120], [(-5, 1)]),
                               Bang=tzif([180, 180], [(-2**59, 1)], "AAA-0:03"))
        self.assertEqual(self.replies(["First", "Open", "Bang"], folder), ["60", "120", "180"])

    def test_leap_seconds_are_refused(self):
        self.assertIn("count leap seconds", self.replies(["right/Europe/Paris"])[0])
        leaps = self.folder() / "leaps"
        leaps.write_text("Leap 1972 Jun 30 23:59:60 + S\n")
        folder = self.compiled_zones(ROOT / "tests" / "fuzz" / "zones.zi", "-L", leaps)
        self.assertIn("North counts leap seconds", self.replies(["North"], folder)[0])

    def test_a_zone_that_the_source_names_may_not_be_missing(self):
        folder = self.database(Good=GOOD, **{"tzdata.zi": b"Z Good 1 - A\nZ Gone 2 - B\n"})
        text = f'{SOME_ZONE}(assert (distinct z (zone.named "Good")))(check-sat)'
        self.assertRegex(self.error(text, folder), "Gone is missing; .*tzdata")


class Names(DatabaseCase):
    def test_any_letter_case(self):
        names = ["asia/tokyo", "ASIA/TOKYO", "aSIA/tOKYO", "japan", "etc/gmt-9"]
        self.assertEqual(self.replies(names), ["32400"] * len(names))

    def test_an_unknown_name_draws_the_nearest(self):
        nearest = {"America/New York": "America/New_York", "Europe/Pariss": "Europe/Paris",
                   "Tokyo": "Asia/Tokyo", "Asia/Berlin": "Europe/Berlin", "europe/lodnon": "Europe/London"}
        for name, reply in zip(nearest.values(), self.replies(nearest)):
            self.assertRegex(reply, f'unknown time zone .*the nearest name is "+{name}"')

    def test_a_name_is_suggested_only_if_it_is_near(self):
        remedies = {"abbreviations are not zones": ["PST", "CEST", "ist", "PT"],
                    "add a Duration.*Etc/GMT-2.* ahead": ["+05:30", "UTC+2", "GMT-0800", "-3", "Etc/GMT+15"],
                    "named for a large city": ["Europe/Munich", "Asia/Mumbai", "Mars", ""],
                    "nearest name is .*Europe/Paris": ["Paris", "PARIS", "Europe Paris", "Pari"]}
        for remedy, names in remedies.items():
            for reply in self.replies(names):
                self.assertRegex(reply, remedy)

    def test_every_link_equals_its_target(self):
        links = source_lines("L")
        self.assertGreater(len(links), 100)
        claims = " ".join(f'(= (zone.named "{target}") (zone.named "{link}"))' for target, link in links)
        self.assertEqual(self.lines(f"(assert (not (and {claims})))(check-sat)"), ["unsat"])

    def test_zones_are_equal_just_if_their_clocks_agree(self):
        histories = {}
        for name in zone_names():
            clock = clock_of(name)
            ends = clock.changes_in(2500)
            changes = {*clock.listed_changes, *(change for year in range(2037, 2100) if ends
                                                for change in clock.changes_in(year))}
            histories.setdefault((clock.offset(0), *sorted(changes)), []).append(name)
        calls = "".join(f'(eval (zone.named "{name}"))' for name in zone_names())
        printed = self.lines(f"(check-sat){calls}")
        classes = {}
        for name, line in zip(zone_names(), printed[1:]):
            classes.setdefault(line, []).append(name)
        self.assertEqual(sorted(classes.values()), sorted(histories.values()))

    def test_a_model_names_a_zone_and_not_a_link(self):
        for link, zone in (("US/Eastern", "America/New_York"), ("Japan", "Asia/Tokyo"), ("Zulu", "Etc/UTC")):
            text = f'{SOME_ZONE}(assert (= z (zone.named "{link}")))(check-sat)(eval z)'
            self.assertEqual(self.lines(text), ["sat", f'(zone.named "{zone}")'])

    def test_a_free_zone_ranges_over_all_zones_and_no_links(self):
        listed = json.loads(self.lines(f"{SOME_ZONE}(check-sat)", "--json", "--all=z")[0])["all"]
        self.assertEqual(sorted(listed), zone_names())

    def test_links_that_are_copies_or_symlinks(self):
        folder = self.database(Good=GOOD, Copy=GOOD, Other=tzif([0]))
        (folder / "Alias").symlink_to("Good")
        text = ('(assert (= (zone.named "Alias") (zone.named "Copy") (zone.named "Good")))(check-sat)'
                '(eval (zone.named "Alias"))(eval (= (zone.named "Good") (zone.named "Other")))')
        self.assertEqual(self.lines(text, env=with_zones(folder)), ["sat", '(zone.named "Good")', "false"])


class NothingOutside(DatabaseCase):
    """Beside the database lies a good zone, whose offset would show if it were read."""

    def setUp(self):
        self.zones = self.database(Good=GOOD)
        self.outside = self.zones.parent / "Secret"
        self.outside.write_bytes(SECRET)
        self.assertEqual(self.replies(["Secret"], self.zones.parent), ["4321"])

    def refused(self, names, message):
        *replies, good = self.replies([*names, "Good"], self.zones)
        self.assertEqual(good, "3600")
        for name, reply in zip(names, replies):
            self.assertRegex(reply, rf"^\(error .*({message})", name)

    def test_a_name_is_never_a_path(self):
        (self.zones / "Area").mkdir()
        self.refused(["../Secret", "Area/../../Secret", "Area/../Good", "./Good", "/Good", "Good/", "..", "",
                      "Area", self.outside, f":{self.outside}", self.zones / "Good", "Good\\u{0}", "A" * 5000,
                      "..\\Secret"], "unknown time zone")

    def test_symlinks_out_of_the_database(self):
        twin = self.zones.with_name("zones2")
        twin.mkdir()
        shutil.copy(self.outside, twin / "Good")
        targets = {"Absolute": self.outside, "Relative": "../Secret", "Chain": "Relative", "Loop": "Loop",
                   "Dangling": "Nothing", "Area": "..", "Twin": twin / "Good"}
        for name, target in targets.items():
            (self.zones / name).symlink_to(target)
        self.refused(targets, "does not lead to a zone of the database")
        self.refused(["Area/Secret"], "unknown time zone")

    def test_a_hostile_source(self):
        (self.zones / "Area").symlink_to("..")
        (self.zones / "Folder").mkdir()
        lines = ["L ../Secret Up", f"L {self.outside} Root", "L Area/Secret Through", "Z Area/Secret 0 - A",
                 "Z Folder/../../Secret 0 - A", f"Z {self.outside} 0 - A", "L Ping Pong", "L Pong Ping",
                 "L Self Self", "Z Twice 0 - A", "Z TWICE 0 - A", "L", "L ", "L One", "Z ", "Z " + "A" * 9000]
        (self.zones / "tzdata.zi").write_text("\n".join(lines))
        self.refused(["Up", "Root", "Through", "Area/Secret", "Folder/../../Secret", self.outside, "Ping",
                      "Self", "Twice", "Twise"], "is missing|unknown time zone")

    def test_a_source_that_lies_outside_is_not_read(self):
        self.outside.write_text("# version 1999z\nL Good Leaked\n")
        for name in ("tzdata.zi", "+VERSION"):
            (self.zones / name).symlink_to(self.outside)
        self.refused(["Leaked"], "unknown time zone")
        self.assertIn("tzdata unknown", self.lines("", "--version", env=with_zones(self.zones)))

    def test_a_pipe_is_not_waited_for(self):
        for name in ("Pipe", "tzdata.zi"):
            os.mkfifo(self.zones / name)
        self.refused(["Pipe"], "is missing")
