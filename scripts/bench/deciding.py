"""The questions that users bring: routines, rules and plans."""
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from bench import generate
from bench.cactus import cactus
from bench.measure import WORK, Problem, Results, Run, against, at_least, measure, middle_run, table, timed
from bench.product import PROGRAM, Solve, installed_solvers, median_unit, on_dump, solver
from bench.suites import SHARED, listed, written

MISS = 60  # units
FAIR_RATIO, FAIR_SLACK = 3, 5  # times the exact way's time; units beyond that
LOOPS = Path(__file__).parent / "loops"
HEADER = ["Route", "Decided", "Mean, units", "Slowest, units", "Peak MB"]
Targets = tuple[int, float, float | None, float | None]  # one for each figure of a row


def within(limit: float, *options: str) -> Solve:
    """A refusal, like a late answer, counts at the limit."""
    def solve(problem: Problem) -> Run:
        run = solver(limit + 5, f"--timeout={limit:.3f}", *options)(problem)
        is_miss = run.seconds >= limit or run.answer not in ("sat", "unsat")
        return replace(run, seconds=limit, output="unknown") if is_miss else run
    return solve


def row(name: str, results: Results, unit: float, targets: Targets | None) -> list[str]:
    decided, mean, slowest, megabytes = targets or (None, None, None, None)
    count = len(results.solved)
    note = "" if decided is None else f" ({decided})" if count >= decided else f" (MISSED {decided})"
    return [name, f"{count}/{len(results.runs)}{note}", against(results.mean / unit, mean),
            against(results.slowest / unit, slowest),
            against(max(run.megabytes for run in results.runs), megabytes, decimals=0)]


def applications() -> None:
    """The default, beside the same program with each solver on the dump's text, and with `hybrid`."""
    unit = median_unit()
    solvers = [name.split("-")[0] for name in installed_solvers()]
    routes: dict[str, list[str]] = {"default": [], **{name: [f"--solver={name}"] for name in solvers},
                                    "hybrid": ["--encoding=hybrid"]}
    for folder, mean, megabytes in (("applications", 1.5, 300), ("reported", 3, None)):
        problems = listed(SHARED / folder, "answer", "none")
        if not problems:
            continue
        results = {name: measure(f"{folder}, {name}", problems, within(MISS * unit, *options))
                   for name, options in routes.items()}
        table(f"{folder}, with a unit of {1000 * unit:.0f} ms", HEADER,
              [row(name, r, unit, (len(problems), mean, MISS, megabytes) if name == "default" else None)
               for name, r in results.items()])
        print("\nWrote", written(f"{folder}.svg", cactus({name: r.solved for name, r in results.items()},
                                                         len(problems), MISS * unit)))


def facts() -> None:
    """What the facts that the program proves by itself are worth to a solver that reads the dump."""
    unit = median_unit()
    problems = listed(SHARED / "applications", "answer", "none")
    if problems and "yices-smt2" in installed_solvers():
        routes: dict[str, list[str]] = {"with proved facts": [], "without": ["--search=exact"]}
        table(f"Yices on the applications' dumps, with a unit of {1000 * unit:.0f} ms", HEADER,
              [row(name, measure(name, problems, on_dump("yices-smt2", MISS * unit, *options)), unit, None)
               for name, options in routes.items()])


def questions() -> None:
    """Questions as a new user would word them."""
    unit = median_unit()
    problems = listed(SHARED / "questions", "answer", "none")
    if not problems:
        return
    results = measure("questions", problems, within(MISS * unit))
    table(f"questions, with a unit of {1000 * unit:.0f} ms", HEADER,
          [row("default", results, unit, (22, 15, None, None))])
    table("Each question", ["Question", "Units"],
          [[problem.path.relative_to(SHARED / "questions"),
            "missed" if run.answer == "unknown" else f"{run.seconds / unit:.2f}"]
           for problem, run in zip(problems, results.runs)])


def fairness() -> None:
    """The default against the exact way alone, which need only run while it could still be the faster."""
    unit = median_unit()
    rows = []
    for folder in ("applications", "reported", "questions"):
        problems = listed(SHARED / folder, "answer", "none")
        runs = measure(f"{folder}, default", problems, within(MISS * unit)).runs
        ratios = []
        for problem, run in zip(problems, runs):
            excess = run.seconds - FAIR_SLACK * unit
            exact = within(excess, "--search=exact")(problem) if excess > unit / 10 else None
            if exact and exact.answer != "unknown":
                ratios.append((excess / exact.seconds, problem.path.stem))
        if ratios:
            rows.append([folder, against(max(ratios)[0], FAIR_RATIO), max(ratios)[1]])
        elif problems:
            rows.append([folder, f"under 1 ({FAIR_RATIO})", ""])
    table(f"The default's time less {FAIR_SLACK} units, over that of `--search=exact`",
          ["Problems", "Worst ratio", "On"], rows)


def median_run(expected: str, *command: str | Path) -> Run:
    runs = [timed(command, 600) for _ in range(5)]
    if any(run.answer != expected for run in runs):
        sys.exit(f"{command[-1]}: expected {expected}")
    return middle_run(runs)


def threads() -> list[list[str]]:
    if (os.cpu_count() or 1) < 2:
        print("skipped threads: there is one processor")
        return []
    path = written("long-sweep.smt2", generate.LONG_SWEEP)
    one, two = (median_run("unsat", PROGRAM, f"--threads={count}", path) for count in (1, 2))
    return [[f"A sweep of {one.seconds:.1f} s: how many times as fast on two threads",
             at_least(one.seconds / two.seconds, 1.6)]]


def repeated_checks() -> list[list[str]]:
    rows = []
    for name, script in (("a new date", generate.growing_chain), ("the same dates", generate.tightening)):
        short, long = (median_run("sat", PROGRAM, written("checks.smt2", script(count)))
                       for count in (2000, 20000))
        if long.output.split() != ["sat"] * 20000:
            sys.exit(f"an assertion on {name} and a check: expected sat each time")
        rows += [[f"An assertion on {name} and a check, 2,000 times, s", against(short.seconds, None)],
                 ["Ten times as many: time", against(long.seconds / short.seconds, 15)]]
    return rows


def holiday_lists() -> list[list[str]]:
    """The longer list's terms outgrow the processor's caches, which the limit on its time allows for."""
    short, long = (median_run("sat", PROGRAM, written("holidays.smt2", generate.holiday_list(count)))
                   for count in (10000, 100000))
    return [["A calendar that lists 10,000 holidays, s", against(short.seconds, None)],
            ["Ten times as many: time", against(long.seconds / short.seconds, 20)],
            ["Ten times as many: memory", against(long.megabytes / short.megabytes, 15)]]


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
        sweep = median_run("unsat", PROGRAM, "--threads=1", source.with_suffix(".smt2"))
        rows.append([f"The sweep of `{source.stem}`, over the C loop's {loop.seconds:.2f} s",
                     against(sweep.seconds / loop.seconds, 3)])
    table("Chains, calendars and sweeps", ["Measure", "Result"],
          rows + holiday_lists() + threads() + repeated_checks())
