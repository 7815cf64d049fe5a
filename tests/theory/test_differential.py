"""Random scripts against the reference, across encodings, back ends, solving and dumping.

DATESAT_SEEDS=N multiplies the number of scripts by N.
"""
import json
import os

from oracles.random_scripts import Script
from oracles.reference import holds, read_value
from support import ENCODINGS, IS_SANITIZED, SOLVERS, Case, execute, for_each, roomy

SCALE = int(os.environ.get("DATESAT_SEEDS", 1)) * (1 if IS_SANITIZED else 3)


@for_each("march", range(4))
@for_each("encoding", ENCODINGS[1:])
@for_each("child", SOLVERS)
@for_each("dumped", SOLVERS)
class Differential(Case):
    def compare(self, seeds, solve):
        """A solver may give up now and then, but may never be wrong."""
        decided = total = 0
        for seed in seeds:
            script = Script(seed)
            answers = solve(script)
            self.assertEqual(len(answers), len(script.answers), (seed, answers))
            for answer, expected in zip(answers, script.answers):
                self.assertIn(answer, (expected, "unknown"), f"seed {seed}")
                decided += answer == expected
                total += 1
        self.assertGreater(decided, total / 2)

    def solving(self, *arguments):
        def solve(script):
            results = [json.loads(line) for line in
                       self.lines(script.text, "--json", script.bounds_option, *arguments)]
            for result, (formulas, _) in zip(results, script.checks):
                model = {name: read_value(value) for name, value in result.get("model", {}).items()}
                self.assertTrue(not model or all(holds(f, model, script.bounds) for f in formulas))
            return [result["status"] for result in results]
        return solve

    def march(self, part):
        self.compare(range(part, 43 * SCALE, 4), self.solving("-t", "20"))

    def encoding(self, name):
        first = 1000 * ENCODINGS.index(name)
        self.compare(range(first, first + 2 * SCALE), self.solving("-t", roomy(1), "-e", name))

    def child(self, solver):
        self.need(solver)
        self.compare(range(7000, 7000 + 2 * SCALE), self.solving("-t", "2", "-s", solver))

    def dumped(self, solver):
        self.need(solver)
        limit = {"z3": "-t:2000", "cvc5": "--tlimit-per=2000", "yices": "--timeout=2"}[solver]
        self.compare(range(8000, 8000 + 3 * SCALE), lambda script: execute(
            [*SOLVERS[solver], limit], self.dump(script.text, script.bounds_option)).stdout.split())
