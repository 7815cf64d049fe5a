#!/usr/bin/env python3
"""Has a solver prove the formulas that datesat-smt --dump really emits.

Each claim is a script whose get-value names the lowered terms. Its dump, a plain definition of the
calendar and the negated claim must together be unsat. A year is 400 * cycle + place: the cycle is
left to the solver, so a proof holds for all years, and the 400 places are cases.
"""
import argparse
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, Iterator

ENCODINGS = ["march", "naive", "epoch", "hybrid", "alpha-beta", "alpha-beta-table"]
PERIODS = [(0, 1, 0), (0, 0, 1), (0, 0, -1), (1, 0, 0), (0, -13, 0), (100, 0, 0), (1, 2, 15),
           (0, 1, -30), (0, 0, 366), (-4, -6, -2000), (0, 0, 146098)]
MOST_NAIVE_DAYS = 30
QUICK_PLACES = [0, 3, 99, 100]
BOUNDED_YEARS = range(1900, 2101)

# From January, with the textbook leap rule: nothing here is shared with the encodings.
REFERENCE = """
(define-fun leap ((y Int)) Bool
  (and (= (mod y 4) 0) (or (not (= (mod y 100) 0)) (= (mod y 400) 0))))
(define-fun days-in ((y Int) (m Int)) Int
  (ite (= m 2) (ite (leap y) 29 28) (ite (or (= m 4) (= m 6) (= m 9) (= m 11)) 30 31)))
(define-fun is-date ((y Int) (m Int) (d Int)) Bool (and (<= 1 m 12) (<= 1 d (days-in y m))))
(define-fun day-number ((y Int) (m Int) (d Int)) Int
  (+ (* 365 (- y 1)) (div (- y 1) 4) (- (div (- y 1) 100)) (div (- y 1) 400) (- 719163) d
     (ite (and (> m 2) (leap y)) 1 0)
     (ite (<= m 1) 0 (ite (<= m 2) 31 (ite (<= m 3) 59 (ite (<= m 4) 90 (ite (<= m 5) 120
     (ite (<= m 6) 151 (ite (<= m 7) 181 (ite (<= m 8) 212 (ite (<= m 9) 243 (ite (<= m 10) 273
     (ite (<= m 11) 304 334)))))))))))))
(declare-const cycle Int)
"""
X = "x.year x.month x.day"


@dataclass(frozen=True)
class Claim:
    name: str
    script: str
    holds: str


def numeral(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"


def sum_claim(period: tuple[int, int, int]) -> Claim:
    years, months, days = period
    total = f"(+ x.month {numeral(12 * years + months - 1)})"
    return Claim(
        f"sum {period}",
        f"(define-const s Date (date.add x (period.mk {' '.join(map(numeral, period))})))"
        "(check-sat)(get-value (x s))",
        f"(let ((y (+ x.year (div {total} 12))) (m (+ (mod {total} 12) 1)))"
        " (and (is-date s.year s.month s.day) (= (day-number s.year s.month s.day)"
        f" (+ (day-number y m (ite (< x.day (days-in y m)) x.day (days-in y m))) {numeral(days)}))))")


def claims(encoding: str, periods: Iterable[tuple[int, int, int]]) -> Iterator[Claim]:
    yield Claim("fields and day number",
                "(define-const n Int (date.to_days x))(check-sat)(get-value (x n))",
                f"(and (is-date {X}) (= n (day-number {X})))")
    yield Claim("order",
                "(declare-const z Date)(define-const le Bool (date.<= x z))"
                "(define-const same Bool (= x z))(check-sat)(get-value (x z le same))",
                "(let ((a (+ (* 512 x.year) (* 32 x.month) x.day))"
                " (b (+ (* 512 z.year) (* 32 z.month) z.day)))"
                " (and (= le (<= a b)) (= same (= a b))))")
    for period in periods:
        if encoding != "naive" or abs(period[2]) <= MOST_NAIVE_DAYS:
            yield sum_claim(period)


def lowering(program: Path, encoding: str, bounds: str, claim: Claim) -> str:
    dump = subprocess.run([program, "--dump", "-e", encoding, "-b", bounds], check=True, text=True,
                          input="(declare-const x Date)" + claim.script, capture_output=True).stdout
    return re.sub(r"^\((check-sat|get-value|set-option).*\n", "", dump, flags=re.M)


def ask(solver: list[str], formula: str, seconds: float) -> str:
    try:
        reply = subprocess.run(solver, input=formula + "(check-sat)\n", text=True,
                               capture_output=True, timeout=seconds).stdout.strip()
    except subprocess.TimeoutExpired:
        return "unknown"
    if reply not in ("sat", "unsat", "unknown"):
        raise RuntimeError(f"{solver[0]} replied: {reply}")
    return reply


def refute(solvers: list[list[str]], formula: str, splits: list[list[str]]) -> str:
    """Tries the formula whole, then in the cases of the first split, and so on."""
    for solver in solvers:
        answer = ask(solver, formula, 2 if splits else 60)
        if answer != "unknown":
            return answer
    if not splits:
        return "unknown"
    for case in splits[0]:
        answer = refute(solvers, f"{formula}(assert {case})\n", splits[1:])
        if answer != "unsat":
            return answer
    return "unsat"


def prove(dump: str, claim: Claim, years: list[str], solvers: list[list[str]]) -> str:
    """`years` are conditions on x.year that together cover what is to be proved."""
    facts = dump + REFERENCE
    if ask(solvers[0], f"{facts}(assert {years[-1]})(assert (= x.month 2))(assert (= x.day 28))",
           60) != "sat":
        return "VACUOUS"
    months = ["(<= x.month 1)", *(f"(= x.month {m})" for m in range(2, 12)), "(>= x.month 12)"]
    formula = f"{facts}(assert (not {claim.holds}))(assert (or false {' '.join(years)}))\n"
    answer = refute(solvers, formula, [years, months])
    return {"unsat": "proved", "sat": "REFUTED", "unknown": "UNDECIDED"}[answer]


def year_cases(bounds: str, places: Iterable[int]) -> list[str]:
    if bounds == "none":
        return [f"(= x.year (+ (* 400 cycle) {place}))" for place in places]
    return [f"(= x.year {year})" for year in BOUNDED_YEARS if year % 400 in places]


def installed_solvers() -> list[list[str]]:
    return [command for command in (["yices-smt2"], ["z3", "-in"], ["cvc5"])
            if shutil.which(command[0])][:2]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=Path("build/datesat-smt"))
    parser.add_argument("--quick", action="store_true", help="two periods, four places of the cycle")
    parser.add_argument("encodings", nargs="*", default=ENCODINGS)
    options = parser.parse_args()
    places = QUICK_PLACES if options.quick else range(400)
    tasks = [(encoding, bounds, claim) for encoding in options.encodings
             for bounds in ("none", "paper")
             for claim in claims(encoding, PERIODS[:2] if options.quick else PERIODS)]

    def run(task: tuple[str, str, Claim]) -> bool:
        encoding, bounds, claim = task
        dump = lowering(options.program, encoding, bounds, claim)
        verdict = prove(dump, claim, year_cases(bounds, places), installed_solvers())
        print(f"{verdict:10}{encoding:18}{bounds:7}{claim.name}", flush=True)
        return verdict == "proved"

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(run, tasks))
    print(f"{sum(results)} of {len(results)} claims proved")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
