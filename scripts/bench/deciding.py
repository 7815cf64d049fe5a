"""The questions that users bring: routines, rules and plans."""
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from bench import generate
from bench.cactus import cactus
from bench.measure import WORK, Problem, Results, Run, against, measure, middle_run, table, timed
from bench.product import PROGRAM, Solve, installed_solvers, median_unit, solver
from bench.suites import SHARED, listed, written

MISS = 60  # units
LOOPS = Path(__file__).parent / "loops"


def within(limit: float, *options: str) -> Solve:
    """A refusal, like a late answer, counts at the limit."""
    def solve(problem: Problem) -> Run:
        run = solver(limit + 5, f"--timeout={limit:.3f}", *options)(problem)
        is_miss = run.seconds >= limit or run.answer not in ("sat", "unsat")
        return replace(run, seconds=limit, output="unknown") if is_miss else run
    return solve


def row(name: str, results: Results, unit: float, has_targets: bool) -> list[str]:
    mean, slowest, megabytes = (5, MISS, 300) if has_targets else (None, None, None)
    return [name, f"{len(results.solved)}/{len(results.runs)}", against(results.mean / unit, mean),
            against(results.slowest / unit, slowest),
            against(max(run.megabytes for run in results.runs), megabytes, decimals=0)]


def applications() -> None:
    """The default, beside the same program with each solver on the dump's text, and with `hybrid`."""
    unit = median_unit()
    solvers = [name.split("-")[0] for name in installed_solvers()]
    routes: dict[str, list[str]] = {"default": [], **{name: [f"--solver={name}"] for name in solvers},
                                    "hybrid": ["--encoding=hybrid"]}
    for folder in ("applications", "reported"):
        problems = listed(SHARED / folder, "answer", "none")
        if not problems:
            continue
        results = {name: measure(f"{folder}, {name}", problems, within(MISS * unit, *options))
                   for name, options in routes.items()}
        table(f"{folder}, with a unit of {1000 * unit:.0f} ms",
              ["Route", "Decided", "Mean, units", "Slowest, units", "Peak MB"],
              [row(name, r, unit, (folder, name) == ("applications", "default"))
               for name, r in results.items()])
        print("\nWrote", written(f"{folder}.svg", cactus({name: r.solved for name, r in results.items()},
                                                         len(problems), MISS * unit)))


def median_run(expected: str, *command: str | Path) -> Run:
    runs = [timed(command, 600) for _ in range(5)]
    if any(run.answer != expected for run in runs):
        sys.exit(f"{command[-1]}: expected {expected}")
    return middle_run(runs)


def growth() -> None:
    short, long = (median_run("sat", PROGRAM, written("chain.smt2", generate.chain(events)))
                   for events in (2000, 20000))
    rows = [["A chain of 20,000 events, s", against(long.seconds, None)],
            ["The same, over 2,000 events: time", against(long.seconds / short.seconds, 15)],
            ["The same, over 2,000 events: memory", against(long.megabytes / short.megabytes, 15)]]
    holidays = median_run("sat", PROGRAM, "smtlib-examples/federal-holidays.smt2")
    unit = median_unit()
    rows.append(["The longest wait for 250 business days, units", against(holidays.seconds / unit, 10)])
    for source in sorted(LOOPS.glob("*.c")):
        subprocess.run(["cc", "-O2", "-o", WORK / "loop", source], check=True)
        loop = median_run("unsat", WORK / "loop")
        sweep = median_run("unsat", PROGRAM, source.with_suffix(".smt2"))
        rows.append([f"The sweep of `{source.stem}`, over the C loop's {loop.seconds:.2f} s",
                     against(sweep.seconds / loop.seconds, 3)])
    table("Chains, calendars and sweeps", ["Measure", "Result"], rows)
