"""Ways to run the program, and the unit that its times are given in."""
import shutil
import statistics
from dataclasses import replace
from pathlib import Path
from typing import Callable

from bench.measure import WORK, Problem, Results, Run, measure, middle_run, timed
from bench.suites import written

PROGRAM = Path("build/datesat-smt")
SOLVERS = ["z3", "cvc5", "yices-smt2"]
Solve = Callable[[Problem], Run]


def solver(limit: float, *options: str) -> Solve:
    return lambda problem: timed([PROGRAM, f"--bounds={problem.bounds}", *options, problem.path], limit)


def on_dump(name: str, limit: float, *options: str) -> Solve:
    """Only the solver's time counts. A refusal, as of an objective, counts at the limit."""
    def solve(problem: Problem) -> Run:
        dump = WORK / "dump.smt2"
        timed([PROGRAM, "--dump", f"--bounds={problem.bounds}", *options, problem.path], 60, dump)
        run = timed([name, dump], limit)
        return run if run.answer in ("sat", "unsat") else replace(run, seconds=limit, output="unknown")
    return solve


def median_of_three(solve: Solve) -> Solve:
    """Among runs of milliseconds, the slowest would otherwise be one that the scheduler delayed."""
    return lambda problem: middle_run([solve(problem) for _ in range(3)])


def installed_solvers() -> list[str]:
    for name in SOLVERS:
        if not shutil.which(name):
            print(f"skipped {name}: not on the PATH")
    return [name for name in SOLVERS if shutil.which(name)]


def sample_unit() -> float:
    trivial = written("trivial.smt2", "(declare-const n Int)(assert (> n 0))(check-sat)\n")
    return timed(["z3", "-in"], 10, source=trivial).seconds


def median_unit() -> float:
    return statistics.median(sample_unit() for _ in range(25))


def in_units(title: str, problems: list[Problem], solve: Solve) -> tuple[Results, float]:
    """The unit is sampled between the problems, so that both meet the same machine."""
    samples = []

    def solve_and_sample(problem: Problem) -> Run:
        if problem in problems[::max(1, len(problems) // 25)]:
            samples.append(sample_unit())
        return solve(problem)
    return measure(title, problems, solve_and_sample), statistics.median(samples)
