"""Wrong answers about times and zones that were found by reading the code."""
import json

from support import Case

TOKYO, PARIS, NEW_YORK = (f'(zone.named "{name}")'
                          for name in ("Asia/Tokyo", "Europe/Paris", "America/New_York"))


class Lists(Case):
    def listing(self, cases, limit):
        """Each case is a zone and a formula of the nanosecond n. Gives ranges of those."""
        text = ("(declare-const z Zone)(declare-const t Instant)"
                "(define-fun n () Int (instant.to_nanos t))(assert (or "
                + "".join(f"(and (= z {zone}) {formula})" for zone, formula in cases)
                + "))(check-sat)")
        result = json.loads(self.lines(text, "--json", "--all=t", f"--all-limit={limit}")[0])
        ranges = [[int(end[20:-1].ljust(9, "0")) for end in pair] for pair in result["all"]]
        return ranges, "incomplete" in result

    def test_many_ranges_in_one_zone_that_another_joins(self):
        cases = [(TOKYO, "(<= 1 n 1000)"), (PARIS, "(and (<= 1 n 1020) (= (mod n 20) 0))"),
                 (NEW_YORK, "(= n 5000)")]
        self.assertEqual(self.listing(cases, 5), ([[1, 1000], [1020, 1020], [5000, 5000]], False))

    def test_a_list_that_is_cut_short_skips_no_other_zone(self):
        cases = [(TOKYO, "(and (<= 100 n 1000) (= (mod n 20) 0))"), (PARIS, "(<= 5 n 7)")]
        self.assertEqual(self.listing(cases, 2), ([[5, 7], [100, 100]], True))
