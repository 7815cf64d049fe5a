"""Scripts with a planted model, through each way alone and through the dump."""
import json
import os

from dateutil.easter import easter

from oracles.planted import Planted, TooFar, is_open
from oracles.reference import Day, evaluate, read_iso, read_value
from support import IS_SANITIZED, Case, execute, for_each

SEEDS = int(os.environ.get("DATESAT_SEEDS", 1)) * (24 if IS_SANITIZED else 36)
FIRST = int(os.environ.get("DATESAT_FIRST_SEED", 0))
# The first four have few answers of their own: one needs an earlier model, and the others pass work on.
SEARCHES = ["previous,sweep", "quantifiers,exact", "instances,exact", "ranks,exact", "propagation", "sweep",
            "guess", "sketch", "long-sweep", "tables", "exact", "auto"]
LIMIT = 0.3  # seconds; a way alone may go on for ever, and then says nothing wrong


def seeds(search):
    """Each search gets scripts of its own."""
    start = FIRST + 100000 * [*SEARCHES, "dump"].index(search)
    return range(start, start + SEEDS)


@for_each("answers", SEARCHES)
class PlantedModels(Case):
    def solve(self, planted, text, search):
        ways = f"quantifiers,{search}" if planted.quantifier and search not in ("exact", "auto") else search
        lines = self.lines(text, "--json", f"--search={ways}", f"--timeout={LIMIT}", *planted.options)
        return json.loads(lines[-1])

    def check_optimum(self, planted, model, printed):
        command, goal = planted.goal
        if printed in ("oo", "-oo"):
            self.assertEqual(printed, "oo" if command == "maximize" else "-oo")
            return
        best = max if command == "maximize" else min
        self.assertEqual(best(read_value(printed), planted.value(goal)), read_value(printed))
        try:
            self.assertEqual(evaluate(goal, {**planted.values, **model}), read_value(printed))
        except TooFar:
            pass

    def answers(self, search):
        decided = 0
        for seed in seeds(search):
            planted = Planted(seed)
            with self.subTest(seed=seed):
                again = "(assert true)(check-sat)" if "previous" in search else ""
                result = self.solve(planted, planted.with_goal() + again, search)
                self.assertIn(result["status"], ("sat", "unknown"))
                self.assertIn(self.solve(planted, planted.spoiled(), search)["status"], ("unsat", "unknown"))
                if result["status"] == "unknown" or "?" in result["model"].values():
                    continue  # the time ran out
                decided += 1
                model = {name: read_value(printed) for name, printed in result["model"].items()}
                self.assertTrue(planted.is_model(model), model)
                if planted.goal:
                    self.check_optimum(planted, model, result["objectives"][0]["value"])
        self.assertGreater(decided, SEEDS // 36)

    def test_a_list_has_the_planted_date(self):
        listed = 0
        for seed in seeds("auto"):
            planted = Planted(seed)
            if planted.bounds:
                result = json.loads(self.lines(planted.text(), "--json", "--all=x", f"--timeout={LIMIT}",
                                               *planted.options)[0])
                self.assertNotEqual(result["status"], "unsat", f"seed {seed}")
                if result["status"] == "sat" and "incomplete" not in result:
                    listed += 1
                    self.assertTrue(any(read_iso(first) <= planted.values["x"] <= read_iso(last)
                                        for first, last in result["all"]), f"seed {seed}")
        self.assertGreater(listed, SEEDS // 12)

    def test_dumps(self):
        self.need("z3")
        decided = 0
        for seed in seeds("dump"):
            planted = Planted(seed)
            for text, wrong in ((planted.text(), "unsat"), (planted.spoiled(), "sat")):
                answer = execute(["z3", "-in", "-T:1"], self.dump(text, *planted.options)).stdout.strip()
                self.assertIn(answer, {"sat", "unsat", "unknown", "timeout"} - {wrong}, f"seed {seed}")
                decided += answer in ("sat", "unsat")
        self.assertGreater(decided, SEEDS // 2)


class Reference(Case):
    def test_easter_mondays_are_closed(self):
        for year in range(1583, 4100, 7):
            monday = Day(year, easter(year).month, easter(year).day).plus_days(1)
            self.assertEqual((is_open(monday), is_open(monday.plus_days(7))), (False, True), year)
