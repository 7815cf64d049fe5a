"""Seeded scripts about times, built around a model at the edge of a change of offset."""
import itertools
import random

from oracles.planted import Planted, TooFar
from oracles.reference import (CYCLE_DAYS, DEFINED, SECOND, UNITS, DateTime, Duration, Instant, Undefined,
                               evaluate, show, sort_of)
from oracles.time_terms import FORMS, HOUR, MINUTE, some_change, some_leaf, some_zone

DEFINED.update({"(_ int2bv 16)": lambda n: n % 2**16, "(_ extract 7 0)": lambda word: word % 256})

FINE_FORMS = {
    "N": [("+", "N", "U"), ("instant.from_millis", ("instant.to_millis", "N")),
          ("instant.from_seconds", ("+", ("instant.to_seconds", "N"), "n"))],
    "W": [("-", "W", "U"), ("datetime.floor", "W", Duration(1500 * 10**6)),
          ("datetime.mk", "D", ("datetime.hour", "W"), ("datetime.minute", "W"), ("+", "n", 58))],
    "U": [("+", "U", "U"), ("*", 3, "U"), ("duration.neg", "U"), ("duration.seconds", "I")],
    "D": [("date.month_end", "D"), ("date.mk", ("date.year", "D"), 3, 1)],
    "I": [("datetime.second", "W"), ("duration.to_micros", "U"), ("date.year", "D"), ("date.iso_week", "D"),
          ("div", ("duration.to_seconds", "U"), -7), ("mod", ("instant.to_nanos", "N"), 1000),
          ("mod", ("date.year", "D"), 400), ("mod", ("date.year", "D"), 19),
          ("bv2nat", ("(_ int2bv 16)", ("instant.to_seconds", "N"))),
          ("ite", ("bvsgt", ("(_ extract 7 0)", ("(_ int2bv 16)", ("instant.to_hours", "N"))), "#x7f"),
           "I", 0)],
}
BUSINESS_FORMS = {"D": [("(_ date.next open)", "D")], "I": [("(_ date.diff open)", "D", "D")]}
NUDGES = [0, 0, 0, -1, -1, 1, SECOND, -SECOND, 30 * MINUTE, HOUR - 1, HOUR, -HOUR, 24 * HOUR, -24 * HOUR]
MOVES = [1, SECOND, MINUTE, HOUR, *(24 * HOUR * days for days in (1, 7, 182, 364, CYCLE_DAYS))]


class Quantified:
    """A quantified formula, and one without a quantifier that says the same."""

    def __init__(self, formula, meaning):
        self.formula, self.meaning = formula, meaning

    def holds(self, values, bounds):
        try:
            return evaluate(self.meaning, values, bounds)
        except Undefined:
            return None

    def text(self):
        return show(self.formula)


class PlantedTimes(Planted):
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.values, self.sorts, self.formulas = {"#x7f": 127}, {}, []
        self.terms = {sort: [] for sort in "NWUDIZ"}
        self.is_arbitrary = rng.random() < 0.25
        self.plant_constants()
        for _ in range(rng.randint(1, 4)):
            self.new_term(rng.choice("NNWWUDI"))
        self.formulas += [self.true_comparison() for _ in range(rng.randint(1, 4))]
        self.quantifier = self.new_quantifier() if rng.random() < 0.2 and not self.bounds else None
        self.goal = (rng.choice(["minimize", "maximize"]), rng.choice(["t", self.new_term(
            rng.choice("NWUUDI"))])) if rng.random() < 0.5 else None
        rng.shuffle(self.formulas)

    def declare(self, name, letter, value):
        self.values[name], self.sorts[name] = value, sort_of(value)
        self.terms[letter].append(name)

    def plant_zones(self, zone):
        rng = self.rng
        kind = rng.choice(["literal"] * 5 + ["one", "few", "few", "few", "any"])
        if kind == "literal":
            self.terms["Z"].append(zone)
        else:
            self.declare("z", "Z", zone)
        if kind in ("one", "few"):
            zones = [zone, *(some_zone(rng) for _ in range(2 * (kind == "few")))]
            rng.shuffle(zones)
            equations = [("=", "z", zone) for zone in zones]
            self.formulas.append(("or", *equations) if kind == "few" else equations[0])
        if rng.random() < 0.3:
            self.terms["Z"].append(some_zone(rng))

    def plant_constants(self):
        rng = self.rng
        zone = some_zone(rng)
        change = some_change(rng, zone)
        t = Instant(change.at * SECOND + rng.choice(NUDGES))
        self.plant_zones(zone)
        self.declare("t", "N", t)
        self.declare("n", "I", rng.randint(-2, 3))
        edge = (change.at + rng.choice(change[1:])) * SECOND
        others = [("s", "N", t + Duration(rng.choice(NUDGES))), ("x", "D", DateTime(edge).date()),
                  ("w", "W", DateTime(edge + rng.choice(NUDGES))), ("u", "U", Duration(rng.choice(NUDGES)))]
        for constant in rng.sample(others, rng.choice([0, 0, 0, 1, 1, 2, 3])):
            self.declare(*constant)
        self.confine(t)
        self.terms["W"].append(("instant.local", "t", self.terms["Z"][0]))
        self.terms["D"].append(("datetime.date", self.terms["W"][0]))
        self.terms["U"].append(("instant.offset", "t", self.terms["Z"][0]))

    def confine(self, t):
        rng = self.rng
        reach = rng.choice([1, 40, 1800, 200000])
        kind = rng.choice(["bounds", "both", "both", ">=", "<=", None])
        days = [t.date().plus_days(sign * (3 + rng.randint(0, reach))) for sign in (-1, 1)]
        self.bounds = tuple(days) if kind == "bounds" else None
        self.is_finite = kind in ("bounds", "both")
        self.has_easter = self.is_finite and reach < 2000 and rng.random() < 0.25
        for name in (name for name in self.sorts if name in "tswx"):
            for sign, direction in ((">=", -1), ("<=", 1)):
                if kind in ("both", sign):
                    value, away = self.values[name], direction * rng.randint(0, 24 * reach)
                    limit = value.plus_days(away // 24) if name == "x" else value + Duration(away * HOUR)
                    self.formulas.append((sign, name, limit))
        if rng.random() < 0.85:
            self.formulas.append(("<=", -2, "n", 3))

    def filled(self, form):
        if isinstance(form, tuple):
            return (form[0], *map(self.filled, form[1:]))
        return self.rng.choice(self.terms[form]) if form in self.terms else some_leaf(self.rng, form)

    def new_term(self, sort):
        forms = 2 * FORMS[sort] + FINE_FORMS[sort] + 9 * self.has_easter * BUSINESS_FORMS.get(sort, [])
        return self.defined_term(sort, forms,
                                 lambda term: self.named(term) if self.rng.random() < 0.3 else term)

    def true_comparison(self):
        """Most often one that only just holds."""
        rng = self.rng
        sort = rng.choice("NWUUUDIIII")
        term = self.new_term(sort)
        other = rng.choice([self.value(term), self.value(term), rng.choice(self.terms[sort])])
        comparisons = [(sign, term, other) for sign in ("=", "=", "<=", ">=", "<", ">", "distinct")]
        return rng.choice([formula for formula in comparisons if self.value(formula)])

    def new_quantifier(self):
        rng = self.rng
        t, w, zone = self.filled("N"), self.filled("W"), self.filled("Z")
        end = ("+", t, Duration(rng.choice([1, HOUR, 24 * HOUR])))
        unit, zones = rng.choice(list(UNITS)), [some_zone(rng), zone]

        def is_single(steps, zone):
            return ("=", ("datetime.occurrences", ("+", w, (f"duration.{unit}", steps)), zone), 1)

        def has_offset(instant):
            return ("=", ("instant.offset", instant, zone), ("instant.offset", t, zone))

        quantifier = rng.choice([
            Quantified(("exists", "((q Instant))", ("=", ("instant.local", "q", zone), w)),
                       (">", ("datetime.occurrences", w, zone), 0)),
            Quantified(("forall", "((q Instant))", ("=>", ("<=", t, "q", end), has_offset("q"))),
                       has_offset(end)),
            Quantified(("forall", "((q Int))", ("=>", ("<=", 0, "q", 3), is_single("q", zone))),
                       ("and", *(is_single(steps, zone) for steps in range(4)))),
            Quantified(("forall", "((q Zone))", ("=>", ("or", *(("=", "q", z) for z in zones)),
                                                 is_single(0, "q"))),
                       ("and", *(is_single(0, z) for z in zones)))])
        quantifier.truth = quantifier.holds(self.values, self.bounds)
        return quantifier

    def script(self, assertions, commands):
        """Under the arbitrary rule, a time that does not exist can be any other."""
        no_time = ("datetime.mk", self.terms["D"][0], ("+", 24, ("abs", "n")), 0, 0)
        extra = [show(("=", no_time, self.terms["W"][0]))] if self.is_arbitrary else []
        return super().script(extra + assertions, commands)

    def judge(self, values):
        """Whether the values, with the planted ones for the rest, are a model. None if the reference cannot
        tell, as where the program is free to choose the value of an undefined term."""
        values = {**self.values, **values}
        claims = [("=", name, name) for name in self.sorts] + self.formulas
        if self.quantifier:
            claims.append(("=", self.quantifier.meaning, self.quantifier.truth))
        try:
            return all([evaluate(claim, values, self.bounds) for claim in claims])
        except Undefined:
            return None if self.is_arbitrary else False
        except TooFar:
            return None

    def models_near(self, model):
        """Those that come of moving one time, or all of them together."""
        times = [name for name in model if isinstance(model[name], (Instant, DateTime))]
        for names, step, sign in itertools.product([times, *zip(times)], MOVES, (1, -1)):
            moved = {**self.values, **model, **{name: model[name] + Duration(sign * step) for name in names}}
            if self.judge(moved):
                yield moved

    @property
    def options(self):
        return super().options + ["--undefined=arbitrary"] * self.is_arbitrary
