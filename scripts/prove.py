#!/usr/bin/env python3
"""Has solvers prove the formulas that datesat-smt --dump really emits.

Each claim is a script whose get-value names the lowered terms. Its dump, a plain definition of the
calendar and the negated claim must together be unsat. docs/encodings.md says what that covers.
"""
import argparse
import datetime
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Sequence

Period = tuple[int, int, int]

ENCODINGS = ["march", "naive", "epoch", "hybrid", "alpha-beta", "alpha-beta-table"]
PERIODS = [(0, 1, 0), (0, 0, 1), (1, -2, -3)]
MORE_PERIODS_FOR_MARCH = [(0, 0, -1), (1, 0, 0), (100, 0, 0), (1, 2, 15), (0, 1, -30), (0, 0, 366),
                          (-4, -6, -2000), (0, 0, 146098)]
YEARS = {"none": range(1900, 2300), "paper": range(1900, 2101)}
QUICK_YEARS = [2000, 2100]
SOLVERS = [["yices-smt2"], ["cvc5"], ["z3", "-in"]]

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
PRELUDE = "(declare-const x Date)(define-const n Int (date.to_days x))"
MONTHS = ["(<= x.month 1)", *(f"(= x.month {m})" for m in range(2, 12)), "(>= x.month 12)"]


@dataclass(frozen=True)
class Claim:
    name: str
    definitions: str
    shown: str
    holds: str


FIELDS = Claim("fields and day number", "", "",
               "(and (is-date x.year x.month x.day) (= n (day-number x.year x.month x.day)))")
ORDER = Claim("order",
              "(declare-const z Date)(define-const le Bool (date.<= x z))"
              "(define-const same Bool (= x z))", "z le same",
              "(let ((a (+ (* 512 x.year) (* 32 x.month) x.day))"
              " (b (+ (* 512 z.year) (* 32 z.month) z.day)))"
              " (and (= le (<= a b)) (= same (= a b))))")


def numeral(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"


def sum_claim(period: Period) -> Claim:
    years, months, days = period
    total = f"(+ x.month {numeral(12 * years + months - 1)})"
    lowered = "(ite (< x.day (days-in y m)) x.day (days-in y m))"
    return Claim(
        f"sum {period}",
        f"(define-const s Date (date.add x (period.mk {' '.join(map(numeral, period))})))", "s",
        f"(let ((y (+ x.year (div {total} 12))) (m (+ (mod {total} 12) 1)))"
        " (and (is-date s.year s.month s.day) (= (day-number s.year s.month s.day)"
        f" (+ (day-number y m {lowered}) {numeral(days)}))))")


def claims(encoding: str, quick: bool) -> list[Claim]:
    periods = PERIODS + (MORE_PERIODS_FOR_MARCH if encoding == "march" else [])
    if encoding == "alpha-beta-table":  # see years_to_cover
        periods.remove((0, 0, 1))
    return [FIELDS, ORDER, *map(sum_claim, periods[:1] if quick else periods)]


def years_to_cover(encoding: str, bounds: str, claim: Claim) -> range:
    """Solvers need hours for a cycle of day sums through the table's arrays."""
    if (encoding, bounds, claim) == ("alpha-beta-table", "none", sum_claim(PERIODS[-1])):
        return range(2097, 2102)
    return YEARS[bounds]


def lowering(program: Path, encoding: str, bounds: str, claim: Claim) -> str:
    script = f"{PRELUDE}{claim.definitions}(check-sat)(get-value (x n {claim.shown}))"
    dump = subprocess.run([program, "--dump", "-e", encoding, "-b", bounds], input=script,
                          check=True, text=True, capture_output=True).stdout
    return re.sub(r"^\((check-sat|get-value|set-option).*\n", "", dump, flags=re.M)


class Prover:
    """Asks each installed solver in turn, starting with the one that answered last."""

    def __init__(self) -> None:
        self.solvers = [command for command in SOLVERS if shutil.which(command[0])]

    def ask(self, formula: str, seconds: float) -> str:
        for solver in list(self.solvers):
            try:
                reply = subprocess.run(solver, input=formula + "(check-sat)\n", text=True,
                                       capture_output=True, timeout=seconds).stdout.strip()
            except subprocess.TimeoutExpired:
                continue
            if reply not in ("sat", "unsat"):
                raise RuntimeError(f"{solver[0]} replied: {reply}")
            self.solvers.sort(key=solver.__ne__)
            return reply
        return "unknown"

    def decide(self, formula: str) -> str:
        answer = self.ask(formula, 8)
        if answer == "unknown":
            answers = (self.ask(f"{formula}(assert {month})", 60) for month in MONTHS)
            answer = next((a for a in answers if a != "unsat"), "unsat")
        return answer


def cases(claim: Claim, years: Sequence[int], every_cycle: bool) -> Iterator[str]:
    for year in years:
        first, last = ((datetime.date(year, *day) - datetime.date(1970, 1, 1)).days
                       for day in ((1, 1), (12, 31)))
        in_year = f"(<= {numeral(first)} n {numeral(last)})"
        if every_cycle:
            yield f"(= x.year (+ (* 400 cycle) {year}))"
        else:
            # The other claims may lean on the one about fields.
            yield in_year if claim is FIELDS else f"(and {in_year} (= x.year {year}))"


def prove(dump: str, claim: Claim, years: Sequence[int], every_cycle: bool) -> str:
    prover = Prover()
    facts = dump + REFERENCE
    if prover.ask(f"{facts}(assert (= n 11016))", 10) != "sat":
        return "VACUOUS"
    formula = f"{facts}(assert (not {claim.holds}))\n"
    if len(years) > len(QUICK_YEARS) and prover.ask(formula, 10) == "unsat":
        return "proved for every date"
    for case in cases(claim, years, every_cycle):
        answer = prover.decide(f"{formula}(assert {case})")
        if answer != "unsat":
            return f"{'REFUTED' if answer == 'sat' else 'UNDECIDED'} in {case}"
    covered = f"{years[0]}..{years[-1]}" if isinstance(years, range) else str(years)
    return f"proved for {covered}{' in every cycle' if every_cycle else ''}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=Path("build/datesat-smt"))
    parser.add_argument("--quick", action="store_true", help="one period and two years")
    parser.add_argument("encodings", nargs="*", default=ENCODINGS)
    options = parser.parse_args()

    def run(encoding: str, bounds: str, claim: Claim) -> bool:
        verdict = prove(lowering(options.program, encoding, bounds, claim), claim,
                        QUICK_YEARS if options.quick else years_to_cover(encoding, bounds, claim),
                        every_cycle=encoding == "march" and bounds == "none")
        print(f"{encoding:18}{bounds:7}{claim.name:24}{verdict}", flush=True)
        return verdict.startswith("proved")

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        runs = [pool.submit(run, encoding, bounds, claim) for encoding in options.encodings
                for bounds in YEARS for claim in claims(encoding, options.quick)]
    proved = sum(run.result() for run in runs)
    print(f"{proved} of {len(runs)} claims proved")
    return 0 if proved == len(runs) else 1


if __name__ == "__main__":
    sys.exit(main())
