"""Problems on times and zones."""
import os
import random
import re
import shutil
import subprocess
from contextlib import contextmanager
from typing import Iterator

from bench.deciding import HEADER, row, within
from bench.measure import WORK, Problem, measure, table
from bench.product import installed_solvers, median_unit, on_dump
from bench.suites import SHARED, listed, written

FOLDER = SHARED / "times"
MISS = 100  # units
VARIANTS = 3  # of each problem
ZONE = re.compile(r'(?<=zone.named ")(?!UTC)[^"]+')
YEAR = re.compile(r'(?<=instant.iso ")\d{4}|(?<=date.mk )\d{4}')
AMOUNT = re.compile(r"(?<=duration.hours )\d+|(?<=duration.minutes )\d+|(?<=period.mk 0 0 )\d+")


@contextmanager
def pinned_database(zic: str) -> Iterator[list[str]]:
    """Points TZDIR at the release that the answers are for, and gives the names of its zones."""
    folder = (WORK / "zoneinfo").resolve()
    shutil.rmtree(folder, ignore_errors=True)
    subprocess.run([zic, "-d", folder, FOLDER / "tzdata.zi"], check=True)
    shutil.copy(FOLDER / "tzdata.zi", folder)
    before = dict(os.environ)
    os.environ["TZDIR"] = str(folder)
    try:
        yield re.findall(r"^Z (\S+/\S+)", (FOLDER / "tzdata.zi").read_text(), re.M)
    finally:
        os.environ.clear()
        os.environ.update(before)


def variant(text: str, zones: list[str], dice: random.Random) -> str:
    """The same question with other zones, years and amounts, whose answer is not known."""
    other = {name: dice.choice(zones) for name in sorted(set(ZONE.findall(text)))}
    years, factor = dice.randint(-60, 20), dice.randint(1, 3)
    text = ZONE.sub(lambda match: other[match[0]], text)
    text = YEAR.sub(lambda match: str(int(match[0]) + years), text)
    return AMOUNT.sub(lambda match: str(int(match[0]) * factor), text).replace("(get-objectives)", "")


def times(seed: int) -> None:
    problems = listed(FOLDER, "answer", "none")
    zic = shutil.which("zic", path=f"{os.environ['PATH']}:/usr/sbin")
    if not zic:
        print("skipped times: zic is not on the PATH")
    if not problems or not zic:
        return
    unit = median_unit()
    with pinned_database(zic) as zones:
        dice = random.Random(seed)
        varied = [Problem(written(f"{problem.path.parent.name}-{problem.path.stem}-{number}.smt2",
                                  variant(problem.path.read_text(), zones, dice)), "none")
                  for problem in problems for number in range(VARIANTS)]
        rows = [row(name, measure(name, group, within(MISS * unit)), unit, (len(group), 10, MISS, 300))
                for name, group in (("default", problems), ("other zones and constants", varied))]
        rows += [row(f"{name} on the dump", measure(name, problems, on_dump(name, MISS * unit)), unit, None)
                 for name in installed_solvers()]
    table(f"times, with a unit of {1000 * unit:.0f} ms", HEADER, rows)
