"""Seeded scripts about an instant t, with all their models, which the reference finds by trying."""
import functools
import itertools
import random

from oracles.clocks import YEAR, clock_of, zone_names
from oracles.reference import (SECOND, DateTime, Duration, Instant, Undefined, Zone, evaluate, holds, show,
                               sort_of)
from oracles.time_terms import FORMS, HOUR, MINUTE, ZONES, some_change, some_leaf, some_zone

LOCAL = ("instant.local", "t", "z")


class Tried:
    """A subclass gives `points`, which stand for all that its `limits` allow. A name that those have no
    value for stands for its term in `fixed`."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.bounds = None
        self.confine()
        self.leaves = {"N": ["t", "t", "s"], "Z": ["z", "z", "z", some_zone(rng)], "W": ["w", *3 * [LOCAL]],
                       "U": [("instant.offset", "t", "z")], "D": ["x", ("datetime.date", LOCAL)], "I": ["n"]}
        self.models, self.formulas = self.points, []
        for _ in range(rng.randint(1, 3)):
            self.add_formula()
        self.goal = self.new_goal()

    def filled(self, form, depth):
        if type(form) is tuple:
            return (form[0], *(self.filled(part, depth) for part in form[1:]))
        if form in self.leaves:
            return self.term(form, depth)
        leaf = self.fixed[form] if form in self.fixed else some_leaf(self.rng, form)
        return self.filled(leaf, 0) if type(leaf) is tuple else leaf

    def term(self, sort, depth):
        rng = self.rng
        if depth <= 0 or sort == "Z" or rng.random() < 0.15:
            return self.filled(rng.choice(self.leaves[sort]), 0)
        if rng.random() < 0.08:
            return ("ite", self.comparison(1), self.term(sort, depth - 1), self.term(sort, depth - 1))
        return self.filled(rng.choice(FORMS[sort]), depth - 1)

    def comparison(self, depth):
        """Often against a value that the term takes. Two Durations that both move could meet between
        minutes."""
        rng = self.rng
        sort = rng.choice("NWUUDIII")
        term = self.term(sort, depth)
        try:
            other = evaluate(term, self.some_point())
        except Undefined:
            other = term
        if sort != "U" and rng.random() < 0.3:
            other = self.term(sort, depth)
        return (rng.choice(["=", "=", "distinct", "<", "<=", ">", ">="]), term, other)

    def formula(self):
        if self.rng.random() < 0.7:
            return self.comparison(self.rng.randint(1, 3))
        return (self.rng.choice(["or", "xor", "=>"]), self.comparison(2), self.comparison(2))

    def add_formula(self):
        """Most often one that keeps some of the models, and not all."""
        for _ in range(12):
            formula = self.formula()
            sample = self.rng.sample(self.models, min(12, len(self.models)))
            if len({holds(formula, model, self.bounds) for model in sample}) == 2:
                break
            if not any(holds(formula, model, self.bounds) for model in sample) and self.rng.random() < 0.15:
                break
        self.formulas.append(formula)
        self.models = [model for model in self.models if holds(formula, model, self.bounds)]

    def new_goal(self):
        return self.rng.choice(["minimize", "maximize"]), self.term(self.rng.choice("NWUUDI"), 2)

    def optimum(self):
        """None if there is no model in which the goal is defined."""
        command, goal = self.goal
        values = []
        for model in self.models:
            try:
                values.append(evaluate(goal, model, self.bounds))
            except Undefined:
                pass
        return (max if command == "maximize" else min)(values, default=None)

    def text(self, has_goal=False):
        point = self.points[0]
        return ("".join(f"(declare-const {name} {sort_of(point[name])})\n" for name in point)
                + "".join(f"(assert {show(formula)})\n" for formula in self.limits + self.formulas)
                + (show(self.goal) if has_goal else "") + "(check-sat)\n")

    @property
    def options(self):
        return ["--bounds=" + "..".join(day.iso() for day in self.bounds)] if self.bounds else []


def one_of(name, values):
    equations = [("=", name, value) for value in values]
    return ("or", *equations) if len(values) > 1 else equations[0]


class Window(Tried):
    """t is any nanosecond of some minutes around a change of offset.

    Every constant is whole minutes and no term moves faster than t, so between two minutes each formula keeps
    its truth and each term is linear. So it is enough to try each minute, and the first and the last
    nanosecond after it."""

    def confine(self):
        rng = self.rng
        zone = some_zone(rng)
        change = some_change(rng, zone, is_plain=True)
        others = rng.sample("nzswx", rng.choice([0, 1, 1, 2, 2]))
        minutes = rng.randint(30, 150) // (1 + len(others))
        middle = change.at * SECOND + HOUR * rng.choice([0, 0, 0, 0, 1, -1, 24, -24, -168])
        first = middle - MINUTE * rng.randint(0, minutes)
        self.instants = [Instant(first + MINUTE * i + nanos) for i in range(minutes + 1)
                         for nanos in (0, 1, MINUTE - 1)][:-2]
        wall = DateTime((change.at + rng.choice(change[1:])) * SECOND)
        choices = {"n": [-1, 0, 1], "z": [zone, some_zone(rng), some_zone(rng)],
                   "s": [Instant(middle + HOUR * i) for i in (-1, 0, 24)],
                   "w": [wall + Duration(MINUTE * i) for i in (-30, 0, 30)],
                   "x": [wall.date().plus_days(i) for i in (-1, 0, 1)]}
        self.fixed = {name: zone if name == "z" else rng.choice(values)
                      for name, values in choices.items() if name not in others}
        domains = {"t": self.instants, **{name: choices[name] for name in others}}
        self.points = [dict(zip(domains, values)) for values in itertools.product(*domains.values())]
        self.limits = [("<=", values[0], name, values[-1]) if name in "tnx" else one_of(name, values)
                       for name, values in domains.items()]
        days = sorted([*(t.date() for t in self.instants[::minutes] + choices["s"]), *choices["x"]])
        self.bounds = (days[0], days[-1]) if rng.random() < 0.15 else None

    def some_point(self):
        return {**self.rng.choice(self.points), "t": self.rng.choice(self.instants[::3])}

    def ranges(self):
        """Of the values that t has in some model."""
        found = {model["t"] for model in self.models}
        runs = [list(run) for is_in, run in itertools.groupby(self.instants, found.__contains__) if is_in]
        return [[run[0].iso(), run[-1].iso()] for run in runs]


@functools.cache
def changes_by_rule(name, year):
    return clock_of(name).changes_in(year)


def change_times(name, first, last):
    """In seconds, from the first year to before the last."""
    listed = [change.at for change in clock_of(name).listed_changes]
    times = {*listed, *(change.at for year in range(max(first, 1970 + max([0, *listed]) // YEAR), last)
                        for change in changes_by_rule(name, year))}
    return sorted(at for at in times if first <= 1970 + at // YEAR < last)


class Changes(Tried):
    """t is a change of offset: of a few zones for ever, or of any zone in a few years.

    Literals and lists end by 2200, after which each formula repeats every 400 years. So the first model, if
    there is one, comes by 2600."""

    def confine(self):
        rng = self.rng
        self.is_endless = rng.random() < 0.7
        first = rng.choice([1800, rng.randint(1900, 2100)]) if self.is_endless else rng.randint(1915, 2110)
        last = 2610 if self.is_endless else first + rng.randint(1, 3)
        changing = rng.choice([name for name in ZONES if changes_by_rule(name, 2500)])
        names = [some_zone(rng).name, changing] if self.is_endless else zone_names()
        self.fixed = {"s": ("-", "t", Duration(1)), "w": ("instant.local", "s", "z"), "n": rng.randint(-1, 1),
                      "x": ("datetime.date", "w")}
        self.points = [{"t": Instant(at * SECOND), "z": Zone(name)} for name in names
                       for at in change_times(name, first, last)]
        start, end = (Instant((year - 1970) * YEAR * SECOND) for year in (first, last))
        self.limits = [("distinct", ("instant.offset", "t", "z"), ("instant.offset", self.fixed["s"], "z")),
                       ("<=", start, "t"),
                       one_of("z", list(map(Zone, names))) if self.is_endless else ("<", "t", end)]

    def some_point(self):
        return self.rng.choice([point for point in self.points if point["t"].nanos < 220 * YEAR * SECOND])

    def new_goal(self):
        return ("minimize", "t") if self.is_endless else super().new_goal()

    def ranges(self):
        return [[t.iso()] * 2 for t in sorted({model["t"] for model in self.models})]
