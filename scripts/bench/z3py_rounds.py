"""Prints the seconds that rounds of push, add, check and pop take in z3py: on dates, or on numbers."""
import datetime
import random
import sys
import time
from typing import Any, Callable

import z3


def rounds(solver: Any, days: list[Any], literal: Callable[[datetime.date], Any],
           span: Callable[[int], Any]) -> str:
    rng = random.Random(1)
    chain = [literal(datetime.date(1990, 1, 1)), *days, literal(datetime.date(2060, 12, 31))]
    solver.add([a <= b for a, b in zip(chain, chain[1:])])
    answers = ""
    for _ in range(1000):
        a, b = rng.sample(days, 2)
        moved = a + span(rng.randint(0, 40))
        solver.push()
        solver.add(rng.choice([moved.__lt__, moved.__gt__, moved.__eq__])(b))
        answers += str(solver.check())[0]
        solver.pop()
    return answers


def main() -> None:
    names = "d0 d1 d2 d3"
    if sys.argv[1] == "dates":
        from datesat_smt.z3 import Date, Dates, Solver
        start = time.perf_counter()
        answers = rounds(Solver(), Dates(names), Date, datetime.timedelta)
    else:
        z3.main_ctx()
        start = time.perf_counter()
        answers = rounds(z3.Solver(), z3.Ints(names), datetime.date.toordinal, int)
    print(time.perf_counter() - start, answers)


if __name__ == "__main__":
    main()
