"""Scripts about times: with a planted model, and against trying every instant that matters."""
import contextlib
import json
import os

from oracles.planted import TooFar
from oracles.planted_times import PlantedTimes
from oracles.random_times import Changes, Window
from oracles.reference import Duration, Undefined, evaluate, holds, read_value
from support import ENCODINGS, IS_SANITIZED, PINNED_CHECK, Case, execute, for_each

SEEDS = int(os.environ.get("DATESAT_SEEDS", 1)) * (16 if IS_SANITIZED else 40)
FIRST = int(os.environ.get("DATESAT_FIRST_SEED", 0))
SEARCHES = ["auto", "sweep", "propagation"]
LIMIT = 0.5  # seconds; a way alone may go on for ever, and then says nothing wrong


def seeds(search, count=SEEDS):
    """Each search gets scripts of its own."""
    start = FIRST + 100000 * [*SEARCHES, "exact", "dump"].index(search)
    return range(start, start + count)


def model_of(result):
    """None if the time ran out."""
    if result["status"] == "unknown" or "?" in result["model"].values():
        return None
    return {name: read_value(printed) for name, printed in result["model"].items()}


class TimesCase(Case):
    def solve(self, script, text, search, *arguments):
        limit = 3 * LIMIT if search == "exact" else LIMIT
        return json.loads(self.lines(text, "--json", f"--search={search}", f"--timeout={limit}",
                                     *script.options, *arguments)[-1])


@for_each("answers", SEARCHES)
class PlantedTimesModels(TimesCase):
    def check_optimum(self, planted, model, printed):
        command, goal = planted.goal
        if printed in ("oo", "-oo"):
            self.assertEqual(printed, "oo" if command == "maximize" else "-oo")
            self.assertFalse(planted.is_finite and goal == "t")
            return
        best = max if command == "maximize" else min
        for rival in (planted.values, *planted.models_near(model)):
            with contextlib.suppress(Undefined, TooFar):
                value = evaluate(goal, rival, planted.bounds)
                self.assertEqual(best(read_value(printed), value), read_value(printed), rival)
        try:
            self.assertEqual(evaluate(goal, {**planted.values, **model}, planted.bounds), read_value(printed))
        except Undefined:
            self.assertTrue(planted.is_arbitrary)
        except TooFar:
            pass

    def answers(self, search):
        decided = 0
        for seed in seeds(search):
            planted = PlantedTimes(seed)
            ways = f"quantifiers,{search}" if planted.quantifier and search != "auto" else search
            with self.subTest(seed=seed):
                result = self.solve(planted, planted.with_goal(), ways)
                self.assertNotEqual(result["status"], "unsat")
                self.assertNotEqual(self.solve(planted, planted.spoiled(), ways)["status"], "sat")
                if model := model_of(result):
                    decided += 1
                    self.assertIsNot(planted.judge(model), False, model)
                    if planted.goal:
                        self.check_optimum(planted, model, result["objectives"][0]["value"])
        self.assertGreater(decided, SEEDS // 16)

    def test_a_list_has_the_planted_instant(self):
        listed = 0
        for seed in seeds("exact"):
            planted = PlantedTimes(seed)
            if not planted.is_finite:
                continue
            with self.subTest(seed=seed):
                result = self.solve(planted, planted.text(), "auto", "--all=t", "--all-limit=500")
                self.assertNotEqual(result["status"], "unsat")
                if result["status"] == "sat" and "incomplete" not in result:
                    listed += 1
                    ranges = [list(map(read_value, ends)) for ends in result["all"]]
                    self.assertTrue(any(first <= planted.values["t"] <= last for first, last in ranges))
                    for first, last in ranges[:20]:
                        for outside in (first - Duration(1), last + Duration(1)):
                            self.assertFalse(planted.judge({"t": outside}), outside)
        self.assertGreater(listed, SEEDS // 16)

    def test_dumps_at_the_planted_values(self):
        self.need("z3")
        decided = 0
        for seed in seeds("dump", SEEDS // 3):
            planted = PlantedTimes(seed)
            if "z" in planted.sorts:
                continue  # the dump might hold the whole database
            pinned = planted.script(planted.assertions() + planted.pins(), "(check-sat)")
            for text, wrong in ((pinned, "unsat"), (planted.spoiled(), "sat")):
                dump = self.dump(text, "--search=exact", "-e", ENCODINGS[seed % 6], *planted.options)
                checked = dump.replace("(check-sat)", PINNED_CHECK)
                answer = execute(["z3", "-in", "-T:4"], checked).stdout.strip()
                self.assertIn(answer, {"sat", "unsat", "unknown", "timeout"} - {wrong}, f"seed {seed}")
                decided += answer in ("sat", "unsat")
        self.assertGreater(decided, 0)


@for_each("windows", [*SEARCHES, "exact"])
@for_each("changes", ["auto", "sweep"])
class BruteForce(TimesCase):
    def check_optimum(self, script, search):
        """This and the next return whether the search decided."""
        optimum, result = script.optimum(), self.solve(script, script.text(has_goal=True), search)
        self.assertIn(result["status"], ("unknown", "unsat" if optimum is None else "sat"))
        if result["status"] == "sat" and (model := model_of(result)):
            self.assertTrue(all(holds(formula, model, script.bounds) for formula in script.formulas), model)
            self.assertEqual(read_value(result["objectives"][0]["value"]), optimum)
        return result["status"] != "unknown"

    def check_list(self, script, search, name):
        """The limit leaves no room to spare, though one zone alone may have more ranges."""
        limit = [f"--all-limit={max(1, len(script.ranges()))}"] if name == "t" else []
        result = self.solve(script, script.text(), search, f"--all={name}", *limit)
        self.assertNotIn("than the limit", result.get("incomplete", ""))
        self.assertIn(result["status"], ("unknown", "sat" if script.models else "unsat"))
        if result["status"] != "sat" or "incomplete" in result:
            return result["status"] == "unsat"
        if name == "t":
            self.assertEqual(result["all"], script.ranges())
        else:
            self.assertEqual(set(map(read_value, result["all"])), {model["z"] for model in script.models})
        return True

    def windows(self, search):
        """The exact way is slow on zones, so it stops once it has decided a few."""
        decided = 0
        for seed in seeds(search):
            if search == "exact" and decided >= SEEDS // 6:
                break
            window = Window(seed)
            with self.subTest(seed=seed):
                decided += self.check_optimum(window, search) + self.check_list(window, search, "t")
                if "z" in window.points[0] and search == "auto":
                    self.check_list(window, search, "z")
        self.assertGreater(decided, 0 if search == "exact" else SEEDS // 4)

    def changes(self, search):
        decided = 0
        for seed in seeds(search, SEEDS // 4):
            changes = Changes(seed)
            with self.subTest(seed=seed):
                decided += self.check_optimum(changes, search)
                if not changes.is_endless:
                    self.check_list(changes, search, "t")
        self.assertGreater(decided, 0)
