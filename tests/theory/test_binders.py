"""Random scripts with binders and other theories against brute force, in forms that must agree."""
import os

from oracles.random_binders import FORMS, Binders
from support import ENCODINGS, IS_SANITIZED, Case, execute, for_each, roomy, run

SCALE = int(os.environ.get("DATESAT_SEEDS", 1)) * (1 if IS_SANITIZED else 3)
RULES = ["excluded", "arbitrary"]


@for_each("forms", RULES)
@for_each("dates_alone", RULES)
@for_each("exact", RULES)
@for_each("encodings", RULES)
@for_each("cvc5", RULES)
@for_each("dumped", RULES)
class RandomBinders(Case):
    def compare(self, scripts, solve):
        """A solver may give up, and a case that cannot be lowered exactly may be refused."""
        decided = total = 0
        for seed, script, form in scripts:
            if form == "expanded" and script.undefined == "excluded":
                continue
            lines = iter(solve(script.text(form), seed))
            for expected, line in zip(script.answers, lines):
                if "unsupported" in line:
                    line = next(lines, "") and "unknown"
                self.assertIn(line, (expected, "unknown"), f"seed {seed}, {form}")
                decided += line == expected
            total += len(script.answers)
        self.assertGreater(decided, total / 2)

    def scripts(self, first, count, rule, every_form=False, has_others=True):
        for seed in range(first, first + count * SCALE):
            script = Binders(seed, rule, has_others)
            yield from ((seed, script, form) for form in (FORMS if every_form else [FORMS[seed % 3]]))

    def solving(self, *arguments):
        def solve(text, seed):
            done = run(text, "-k", "-t", roomy(0.5), *arguments)
            self.assertIn(done.returncode, (0, 1), f"seed {seed}")
            return done.stdout.splitlines()
        return solve

    def forms(self, rule):
        self.compare(self.scripts(0, 2, rule, every_form=True), self.solving())

    def dates_alone(self, rule):
        self.compare(self.scripts(1000, 3, rule, every_form=True, has_others=False), self.solving())

    def exact(self, rule):
        self.compare(self.scripts(2000, 3, rule), self.solving("--search=exact"))

    def encodings(self, rule):
        self.compare(self.scripts(3000, 5, rule),
                     lambda text, seed: self.solving("-e", ENCODINGS[1 + seed % 5])(text, seed))

    def cvc5(self, rule):
        self.compare(self.scripts(4000, 3, rule), self.solving("-s", "cvc5"))

    def dumped(self, rule):
        self.compare(self.scripts(5000, 3, rule), lambda text, seed: execute(
            ["z3", "-in", "-t:500", "-T:10"],
            run(text, "--dump").stdout).stdout.replace("timeout", "").split())
