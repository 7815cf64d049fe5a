"""Seeded scripts that are built around a model, and worded as people word them.

Every assertion is true of the planted values, so `unsat` is wrong whatever else holds.
"""
import random

from oracles.reference import DEFINED, FUNCTIONS, Day, Period, Undefined, evaluate, holds, make, show, sort_of

# The anonymous Gregorian rule, as in Meeus, Astronomical Algorithms.
EASTER = """(define-fun easter ((year Int)) Date
  (let ((a (mod year 19)) (b (div year 100)) (c (mod year 100)))
  (let ((h (mod (+ (* 19 a) b (- (div b 4)) (- (div (+ (- b (div (+ b 8) 25)) 1) 3)) 15) 30)))
  (let ((l (mod (- (+ 32 (* 2 (mod b 4)) (* 2 (div c 4))) h (mod c 4)) 7)))
  (+ (date.mk year 3 22) (period.mk 0 0 (- (+ h l) (* 7 (div (+ a (* 11 h) (* 22 l)) 451)))))))))
(define-fun open ((d Date)) Bool
  (and (<= (date.weekday d) 5) (distinct (date.diff d (easter (date.year d))) 1)))"""


def is_open(day):
    """By Knuth's rule for the epact, which is not the script's."""
    golden, century = day.year % 19 + 1, day.year // 100 + 1
    skipped = 3 * century // 4 - 12
    epact = (11 * golden + 20 + (8 * century + 5) // 25 - 5 - skipped) % 30
    epact += epact == 24 or (epact == 25 and golden > 11)
    full_moon = 44 - epact + (30 if epact > 23 else 0)
    sunday = full_moon + 7 - (5 * day.year // 4 - skipped - 10 + full_moon) % 7
    return FUNCTIONS["date.weekday"](day) <= 5 and day != Day(day.year, 3, 1).plus_days(sunday)


def next_open(day):
    return day if is_open(day) else next_open(day.plus_days(1))


def open_between(last, start):
    if last < start:
        return -open_between(start, last)
    if last.number() - start.number() > 500:
        raise TooFar
    return sum(is_open(start.plus_days(i + 1)) for i in range(last.number() - start.number()))


class TooFar(Exception):
    """For the reference to count."""


DEFINED.update({"(_ date.next open)": next_open, "(_ date.diff open)": open_between,
                "bv2nat": lambda byte: byte, "bvsgt": lambda a, b: a ^ 128 > b ^ 128})

# D stands for a date, I for an integer, K for a small number and P for a period.
DATES = [("date.add", "D", "P"), ("date.add", "D", "P"), ("date.sub", "D", "P"), ("date.month_end", "D"),
         ("date.add", "D", ("period.mk", 0, "n", 0)), ("date.add_workdays", "D", "K"),
         ("date.mk", "Year", 1, 1), ("date.mk", "Year", 12, 31), ("date.mk", "Year", "Month", 1),
         ("date.mk", "Year", ("+", "Month", 1), "Day"), ("date.mk", ("+", "Year", 1), "Month", "Day"),
         "clamped", ("date.max", "D", "D")]
INTEGERS = [("date.weekday", "D"), ("date.diff", "D", "D"), ("date.diff", "D", "D"), ("date.iso_week", "D"),
            ("date.day_of_year", "D"), ("date.diff_months", "D", "D"), ("date.days_in_month", "D"),
            ("+", "I", "I"), ("-", "I", "I"), ("*", "K", "I"), ("mod", "I", 7), ("div", "I", "Day"),
            ("mod", ("*", "Day", "Day"), 4)]
FIELDS = {"Year": "date.year", "Month": "date.month", "Day": "date.day"}


class Quantifier:
    """Over the days from an anchor. The anchor of the branch that is not taken may be no date."""

    def __init__(self, kind, test, anchors, span, body):
        self.kind, self.test, self.anchors, self.span, self.body = kind, test, anchors, span, body

    def holds(self, values, bounds):
        try:
            start = evaluate(("ite", self.test, *self.anchors), values, bounds)
        except Undefined:
            return None
        days = [start.plus_days(i) for i in range(self.span + 1)]
        results = [evaluate(self.body, {**values, "q": day}) for day in days
                   if not bounds or bounds[0] <= day <= bounds[1]]
        return all(results) if self.kind == "forall" else any(results)

    def text(self):
        guards = [("<=", 0, ("date.diff", "q", anchor), self.span) if self.span else ("=", "q", anchor)
                  for anchor in self.anchors]
        body = ("=>" if self.kind == "forall" else "and", ("ite", self.test, *guards), self.body)
        return f"({self.kind} ((q Date)) {show(body)})"


class Planted:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        year = rng.choice([rng.randint(-3, 40) * 100 + rng.randint(-2, 2), rng.randint(1583, 2500)])
        x = make(year, rng.choice([1, 2, 3, 3, 4, 12, rng.randint(1, 12)]), 1).plus_days(rng.randint(-4, 27))
        reach = rng.choice([4, 40, 1800, 12000])
        window = (x.plus_days(-rng.randint(0, reach)), x.plus_days(rng.randint(1, reach)))
        confinement = rng.choice(["bounds", "bounds", "assertion", "assertion", None])
        self.bounds = window if confinement == "bounds" else None
        self.has_easter = bool(confinement) and rng.random() < 0.25
        self.values = {"x": x, "n": rng.randint(-2, 3), "k": rng.randint(26, 33)}
        if rng.random() < 0.6:
            self.values["y"] = window[0].plus_days(rng.randint(0, window[1].number() - window[0].number()))
        self.sorts = {name: "Date" if name in "xy" else "Int" for name in self.values}
        self.terms = {"D": [name for name in self.values if name in "xy"], "I": ["n"]}
        self.formulas = [("<=", window[0], name, window[1]) for name in self.terms["D"]
                         if confinement == "assertion"]
        self.formulas += [("<=", -2, "n", 3), ("<=", 26, "k", 33)][:rng.randint(0, 2)]
        for _ in range(rng.randint(1, 5)):
            self.new_term(rng.choice("DDI"))
        self.formulas += [self.true_comparison() for _ in range(rng.randint(1, 3))]
        if rng.random() < 0.5:
            self.add_day_of_named_year()
        if rng.random() < 0.5:
            self.add_unrelated()
        self.quantifier = self.new_quantifier() if rng.random() < 0.25 else None
        self.goal = self.new_goal() if rng.random() < 0.3 else None
        rng.shuffle(self.formulas)

    def value(self, term):
        return evaluate(term, self.values, self.bounds)

    def named(self, term):
        """Half of the time, a new constant that an equation defines as the term."""
        if self.rng.random() < 0.5:
            return term
        name, value = f"v{len(self.values)}", self.value(term)
        self.values[name], self.sorts[name] = value, sort_of(value)
        self.formulas.append(("=", name, term) if self.rng.random() < 0.7 else ("=", term, name))
        return name

    def filled(self, form):
        rng = self.rng
        if form == "clamped":
            year, month, day = self.filled(("Year", "Month", "Day"))
            day = rng.choice([day, "k"])
            return ("ite", ("date.valid", year, month, day), ("date.mk", year, month, day),
                    ("date.mk", year, month, 28))
        if isinstance(form, tuple):
            return tuple(map(self.filled, form))
        if form in FIELDS:
            return self.named((FIELDS[form], rng.choice(self.terms["D"])))
        if form == "P":
            return Period(rng.choice([0, 0, 0, 1]), rng.randint(-1, 2), rng.choice([0, 0, 1, -3]))
        return rng.randint(-3, 6) if form == "K" else rng.choice(self.terms.get(form, [form]))

    def new_term(self, sort):
        forms = DATES if sort == "D" else INTEGERS
        if self.has_easter and self.rng.random() < 0.5:
            forms = [("(_ date.next open)", "D") if sort == "D" else ("(_ date.diff open)", "D", "D")]
        return self.defined_term(sort, forms, self.named)

    def defined_term(self, sort, forms, keep):
        """The sort's newest term, after a few tries to add one that is defined in the model."""
        for _ in range(5):
            term = self.filled(self.rng.choice(forms))
            try:
                self.value(term)
            except (Undefined, TooFar):
                continue
            self.terms[sort].append(keep(term))
            break
        return self.terms[sort][-1]

    def true_comparison(self):
        """Most often one that only just holds."""
        sort = self.rng.choice("DII")
        term = self.new_term(sort)
        other = self.rng.choice([self.value(term), self.value(term), self.rng.choice(self.terms[sort])])
        comparisons = [(sign, term, other) for sign in ("=", "<=", ">=", "<", ">", "distinct")]
        return self.rng.choice([formula for formula in comparisons if self.value(formula)])

    def add_day_of_named_year(self):
        """A table for such a term reads it in years that the bounds leave out."""
        rng = self.rng
        anchor = rng.choice([name for name in self.values if name in "xy"])
        self.values["year"], self.sorts["year"] = self.values[anchor].year, "Int"
        self.formulas.append(("=", "year", ("date.year", anchor)))
        day = ("date.mk", "year", *rng.choice([(1, 1), (3, 1), (12, 31), (self.values[anchor].month, 1)]))
        term = rng.choice([("date.weekday", day), ("date.diff", day, anchor)])
        try:
            self.formulas.append((rng.choice(["=", "=", "<=", ">="]), term, self.value(term)))
        except Undefined:
            pass

    def add_unrelated(self):
        names = [f"u{i}" for i in range(5)]
        for name in names:
            self.values[name], self.sorts[name] = self.rng.randint(0, 3), "Int"
        total = ("+", *(("*", factor, name) for factor, name in zip((3, 5, 7, 11, 13), names)))
        self.formulas.append(("=", total, self.value(total)))

    def new_quantifier(self):
        rng = self.rng
        year, month = self.filled(("Year", "Month"))
        anchors = [("date.mk", year, month, "k"), rng.choice([("date.mk", year, month, 28), "x"])]
        field = (rng.choice(["date.day", "date.weekday", "date.month"]), "q")
        body = (rng.choice(["<", ">="]), field, rng.randint(2, 29))
        quantifier = Quantifier(rng.choice(["forall", "exists"]), ("<=", "k", 28), anchors,
                                rng.choice([0, 0, 2, 9]), body)
        quantifier.truth = quantifier.holds(self.values, self.bounds)
        return None if quantifier.truth is None else quantifier

    def new_goal(self):
        goal = self.new_term(self.rng.choice("DI"))
        if isinstance(self.value(goal), int) and self.rng.random() < 0.4:
            self.values["w"], self.sorts["w"] = self.rng.randint(0, 255), "(_ BitVec 8)"
            self.values["#x7f"] = 127
            goal = ("+", goal, ("ite", ("bvsgt", "w", "#x7f"), 500, ("bv2nat", "w")))
        return self.rng.choice(["minimize", "maximize"]), goal

    def assertions(self):
        texts = list(map(show, self.formulas))
        if self.quantifier:
            texts.append(("{}" if self.quantifier.truth else "(not {})").format(self.quantifier.text()))
        return texts

    def script(self, assertions, commands):
        declarations = "".join(f"(declare-const {name} {sort})\n" for name, sort in self.sorts.items())
        return (f"{EASTER if self.has_easter else ''}\n{declarations}"
                + "".join(f"(assert {text})\n" for text in assertions) + commands)

    def text(self):
        return self.script(self.assertions(), "(check-sat)\n")

    def with_goal(self):
        objective = f"({self.goal[0]} {show(self.goal[1])})" if self.goal else ""
        return self.script(self.assertions(), f"{objective}(check-sat)\n")

    def pins(self):
        return [show(("=", name, self.values[name])) for name, sort in self.sorts.items()
                if "BitVec" not in sort]

    def spoiled(self):
        """The planted values, with the last assertion denied: there `sat` is wrong."""
        *others, last = self.assertions()
        return self.script([*others, *self.pins(), f"(not {last})"], "(check-sat)\n")

    def is_model(self, values):
        values = {**self.values, **values}
        try:
            if self.quantifier and self.quantifier.holds(values, self.bounds) != self.quantifier.truth:
                return False
            return all(holds(formula, values, self.bounds) for formula in self.formulas)
        except TooFar:
            return True

    @property
    def options(self):
        return ["--bounds=" + "..".join(map(Day.iso, self.bounds))] if self.bounds else []
