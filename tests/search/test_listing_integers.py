"""--all for an Int."""
import datetime
import json

from support import Case, for_each, run

ROUTES = {"sweep": [], "exact": ["--search=exact"], "cvc5": ["-s", "cvc5"]}


@for_each("route", ROUTES)
class ListingIntegers(Case):
    def listing(self, text, *arguments):
        return json.loads(self.lines(f"x : date\nn, k : int\n{text}", "--json", "--all=n", *arguments)[0])

    def has_values(self, text, expected, *arguments):
        result = self.listing(text, *arguments)
        self.assertEqual([n for first, last in result["all"] for n in range(first, last + 1)], expected, text)
        self.assertEqual((result["count"], result.get("incomplete")), (len(expected), None))

    def route(self, route):
        if route == "cvc5":
            self.need(route)
        self.has_values("n >= -9 && n <= 9 && n % 4 != 1", [n for n in range(-9, 10) if n % 4 != 1],
                        *ROUTES[route])

    def test_the_years_with_53_weeks(self):
        self.has_values("x.iso_week == 53 && n == x.iso_year",
                        [y for y in range(1900, 2100) if datetime.date(y, 12, 28).isocalendar()[1] == 53])

    def test_values_that_other_terms_give(self):
        self.has_values("n == 1000000 * k - 1 && k in (-3, 0, 70)", [-3000001, -1, 69999999])
        self.has_values("n == x + Period(1, 0, 0) - x", [365, 366], "-b", "none")
        self.has_values("n == floor(k * 2.5) && k >= -2 && k <= 2", [-5, -3, 0, 2, 5])
        self.has_values("exists(j in 1..3: n == j * j)", [1, 4, 9])

    def test_as_text(self):
        self.assertEqual(self.lines("n : int\nn in (-3, -2, 5)\nmaximize(n)", "--all=n", "-b", "none")[-3:],
                         ["n takes 3 values:", "  -3..-2", "  5"])

    def test_lists_that_are_cut_short(self):
        for text in ("n > 0", "n < 0", "k > 0"):
            result = self.listing(text)
            self.assertEqual((result["count"], result["incomplete"]),
                             ("oo", "the values never end; limit them with a constraint"))
        result = self.listing("n in (1, 2, 4, 6)", "--all-limit=2")
        self.assertEqual((result["all"], "limit" in result["incomplete"]), ([[1, 2], [4, 4]], True))
        self.assertIn("too far", self.listing(f"n in (1, {10**30})")["incomplete"])

    def test_what_cannot_be_listed_or_drawn(self):
        plot = self.folder() / "n.svg"
        for arguments, cause in ((["--all=n", f"--plot={plot}"], "'n' is an integer"),
                                 (["--all=r"], "zone or integer"), (["--all=N"], "zone or integer")):
            done = run("n : int\nr : real\nN = 1\nn == N", *arguments)
            self.assertEqual((done.returncode, done.stdout, plot.exists()), (1, "", False))
            self.assertIn(cause, done.stderr)
