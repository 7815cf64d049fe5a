"""make bench [BENCH='OPTION... SECTION...']: prints the tables of docs/performance.md."""
import argparse
import itertools
import statistics
import sys
from dataclasses import replace
from pathlib import Path

from bench import deciding, generate, times
from bench.cactus import cactus
from bench.measure import WORK, Problem, Results, against, measure, table, timed
from bench.product import (PROGRAM, in_units, installed_solvers, median_of_three, median_unit, on_dump,
                           solver)
from bench.suites import SETS, DateSatBench, laws, written

ENCODINGS = ["march", "naive", "epoch", "hybrid", "alpha-beta", "alpha-beta-table"]
GENERATED = 200


class Bench:
    def __init__(self, limit: float, seed: int, published: DateSatBench) -> None:
        self.limit, self.seed, self.published = limit, seed, published
        print("A unit is the median time of z3 on a trivial script. Targets are in parentheses.")

    def generated(self, bounds: str, *years: int) -> list[Problem]:
        return [Problem(written(f"{bounds}-{i}.smt2", generate.Problem(self.seed + i, *years).text()), bounds)
                for i in range(GENERATED)]

    def solving(self) -> None:
        rows = []
        for name, problems, mean, slowest in [
                ("DateSATBench, `--bounds=paper`", self.published.problems("paper"), 0.25, 3),
                ("DateSATBench, no bounds", self.published.problems("none"), 0.7, 20),
                ("Laws, with and without bounds", laws("paper") + laws("none"), None, 20),
                ("Generated, 1950..2050, `--bounds=paper`", self.generated("paper", 1950, 2050), 2, 20),
                ("Generated, 1..9999, no bounds", self.generated("none", 1, 9999), 5, 60)]:
            if problems:
                r, unit = in_units(name, problems, median_of_three(solver(10)))
                rows.append([name, f"{len(r.solved)}/{len(problems)}", against(r.mean / unit, mean),
                             against(r.slowest / unit, slowest),
                             f"{max(run.megabytes for run in r.runs):.0f}", f"{1000 * unit:.0f}"])
        table("Solving", ["Work", "Decided", "Mean, units", "Slowest, units", "Peak MB", "Unit, ms"], rows)

    def times(self) -> None:
        times.times(self.seed)

    def encodings(self) -> None:
        sets = {name: self.published.problems("paper", name) for name in SETS}
        if not all(sets.values()):
            return
        solvers = {name: solver(self.limit, "-e", name) for name in ENCODINGS}
        results = {name: [measure(f"{name}, {part}", sets[part], solve) for part in SETS]
                   for name, solve in solvers.items()}
        whole = {name: Results([run for part in parts for run in part.runs])
                 for name, parts in results.items()}
        table(f"Encodings, with a limit of {self.limit:g} s: decided %, median s, mean s",
              ["Encoding", *SETS, "Total s"],
              [[name, *(f"{100 * len(r.solved) / len(r.runs):.0f}/{r.median:.3f}/{r.mean:.3f}"
                        for r in parts),
                f"{sum(whole[name].times):.1f}"] for name, parts in results.items()])
        best = min(sum(whole[name].times) for name in ENCODINGS[1:])
        print(f"\nmarch / the best published encoding: {against(sum(whole['march'].times) / best, 0.1)}")
        print("Wrote", written("cactus.svg", cactus({name: r.solved for name, r in whole.items()},
                                                    len(whole["march"].runs), self.limit)))

    def dumps(self) -> None:
        rows = []
        for bounds in ("paper", "none"):
            problems = self.published.problems(bounds)
            for name in installed_solvers() if problems else []:
                r = measure(f"{name}, {bounds}", problems, on_dump(name, 2))
                rows.append([name, bounds, f"{len(r.solved)}/{len(problems)}", f"{r.mean:.3f}",
                             f"{r.slowest:.2f}"])
        table("Other solvers on DateSATBench's dumps",
              ["Solver", "Bounds", "Within 2 s", "Mean s", "Slowest s"], rows)

    def lowering(self) -> list[list[str]]:
        rows = []
        for name, problems, target in (("DateSATBench", self.published.problems("paper"), 0.2),
                                       ("generated", self.generated("paper", 1950, 2050), None)):
            if problems:
                typical, unit = in_units(f"dumping {name}", problems, lambda p: replace(
                    timed([PROGRAM, "--dump", "--bounds=paper", p.path], 10), output="unknown"))
                rows.append([f"`--dump` on the median {name} problem, units",
                             against(typical.median / unit, target)])
        small, large = (timed([PROGRAM, "--dump", written("wide.smt2", generate.wide(count))], 600,
                              WORK / "dump.smt2") for count in (5000, 50000))
        reading = timed(["z3", WORK / "dump.smt2"], 3 * large.seconds)
        size = (WORK / "dump.smt2").stat().st_size
        (WORK / "dump.smt2").unlink()
        return [*rows,
                ["`--dump` on 50,000 assertions, s", against(large.seconds, None)],
                ["The same, units", against(large.seconds / median_unit(), 70, decimals=0)],
                ["The same, over z3's time to read the result",
                 ("" if reading.finished else "under ") + against(large.seconds / reading.seconds, 1)],
                ["The same, GB", against(large.megabytes / 1000, 0.416, decimals=3)],
                ["The same, MB of text", against(size / 1e6, 62.2, decimals=1)],
                ["Ten times the input: time", against(large.seconds / small.seconds, None)],
                ["Ten times the input: memory", against(large.megabytes / small.megabytes, None)]]

    def incremental(self) -> list[list[str]]:
        rows = []
        for name, has_months in (("days", False), ("months and fields", True)):
            short, long = (timed([PROGRAM, written("rounds.smt2", generate.rounds(count, has_months))], 600)
                           for count in (1000, 10000))
            timed([PROGRAM, "--dump", WORK / "rounds.smt2"], 600, WORK / "dump.smt2")
            z3 = timed(["z3", WORK / "dump.smt2"], 10 * long.seconds)
            if not long.output.startswith(z3.output) or long.output.count("sat") != 10000:
                sys.exit("the incremental answers differ from z3's")
            rows += [[f"10,000 rounds on {name}, s", against(long.seconds, None)],
                     ["The same, over z3's time on the dump",
                      ("" if z3.finished else "under ") + against(long.seconds / z3.seconds, 1.5)],
                     ["The same, memory over that of 1,000 rounds",
                      against(long.megabytes / short.megabytes, 1.2)]]
        return rows

    def z3py(self) -> list[list[str]]:
        if timed([sys.executable, "-c", "import z3; print('yes')"], 60).output != "yes":
            print("skipped z3py: this Python lacks it")
            return []
        script = Path(__file__).with_name("z3py_rounds.py")
        runs = [[timed(["env", "PYTHONPATH=src/python", sys.executable, script, kind], 600).output.split()
                 for kind in ("dates", "numbers")] for _ in range(5)]
        if any(dates[1] != numbers[1] for dates, numbers in runs):
            sys.exit("the answers in z3py differ from those on day numbers")
        ratio = statistics.median(float(dates[0]) / float(numbers[0]) for dates, numbers in runs)
        return [["1,000 rounds in z3py, over z3py's on day numbers", against(ratio, 3)]]

    def overrun(self) -> list[list[str]]:
        """On problems that the solver does not finish, and where Z3 is slow to heed an interrupt."""
        scripts = [generate.ENDLESS, generate.chain(2000), generate.alternation(200000)]
        routes: list[list[str]] = [["--search=exact"], ["-e", "epoch"], ["-s", "z3"], []]
        overruns = []
        for text, route in itertools.product(scripts, routes):
            reading = timed([PROGRAM, written("late.smt2", text.replace("(check-sat)", ""))], 60)
            run = timed([PROGRAM, "-t", "3", *route, written("late.smt2", text)], 60)
            overruns.append(run.seconds - reading.seconds - 3)
        return [["Longest overrun of `--timeout=3`, s", against(max(overruns), 1)]]

    def scale(self) -> None:
        rows = self.lowering() + self.incremental() + self.z3py() + self.overrun()
        files = self.published.json_files()
        if files:
            rows.append(["DateSATBench as JSON in one process, s",
                         against(timed([PROGRAM, *files], 600).seconds, 10)])
        table("Scale", ["Measure", "Result"], rows)


def main() -> None:
    sections = ["applications", "questions", "times", "fairness", "growth", "solving", "encodings", "dumps",
                "facts", "scale"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=float, default=2, help="seconds for each problem under `encodings`")
    parser.add_argument("--seed", type=int, default=20000, help="of the first generated problem")
    parser.add_argument("--datesat", type=Path, metavar="PATH", help="a checkout of cmu-pasta/DateSAT")
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(sections))
    options = parser.parse_args()
    if not set(options.sections) <= set(sections):
        parser.error(f"the sections are {', '.join(sections)}")
    WORK.mkdir(parents=True, exist_ok=True)
    bench = Bench(options.limit, options.seed, DateSatBench(options.datesat))
    for section in options.sections or sections:
        getattr(bench if hasattr(bench, section) else deciding, section)()


if __name__ == "__main__":
    main()
