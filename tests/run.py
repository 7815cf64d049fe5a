#!/usr/bin/env python3
"""Runs the tests on all cores, and ends with the count: tests/run.py [NAME_PART]...

DATESAT_BUILD names the folder of the build under test.
"""
import multiprocessing
import sys
import time
import unittest
from pathlib import Path

SLOW_SECONDS = 15


def flatten(suite):
    for item in suite:
        yield from flatten(item) if isinstance(item, unittest.TestSuite) else [item]


def run_one(index):
    test, result, start = TESTS[index], unittest.TestResult(), time.monotonic()
    test.run(result)
    faults = result.failures + result.errors
    if faults:
        return "failed", "".join(f"FAILED {case}\n{trace}\n" for case, trace in faults[:3])
    if result.skipped:
        return "skipped", f"skipped {test.id()}: {result.skipped[0][1]}\n"
    seconds = time.monotonic() - start
    return "passed", f"slow {test.id()}: {seconds:.0f} s\n" if seconds > SLOW_SECONDS else ""


TESTS = [test for test in flatten(unittest.defaultTestLoader.discover(Path(__file__).parent))
         if any(part in test.id() for part in sys.argv[1:] or [""])]

if __name__ == "__main__":
    counts = {"passed": 0, "failed": 0, "skipped": 0}
    with multiprocessing.Pool() as pool:
        for outcome, report in pool.imap_unordered(run_one, range(len(TESTS))):
            counts[outcome] += 1
            print(report, end="", flush=True)
    print(", ".join(f"{count} {outcome}" for outcome, count in counts.items()
                    if count or outcome != "skipped"))
    sys.exit(bool(counts["failed"] or not counts["passed"]))
