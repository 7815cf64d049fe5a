"""Where the benchmark's problems come from."""
import json
import sys
from pathlib import Path

from bench.measure import WORK, Problem

SHARED = Path("../shared/benchmarks")
SETS = {"llm": "llm_constraints/constraints/constraints.json",
        "grammar": "grammar_constraints/constraints/constraints.json",
        "legal": "legal_doc_constraints/constraints/constraints.jsonl"}


def written(name: str, text: str) -> Path:
    (WORK / name).write_text(text)
    return WORK / name


def listed(folder: Path, column: str, bounds: str, *prefixes: str) -> list[Problem]:
    """The problems in the folder's expected.tsv."""
    if not folder.is_dir():
        print(f"skipped {', '.join(prefixes) or folder.name}: {folder} is absent")
        return []
    header, *rows = (line.split() for line in (folder / "expected.tsv").read_text().splitlines())
    return [Problem(folder / row[0], bounds, row[header.index(column)])
            for row in rows if row[0].startswith(prefixes or "")]


def laws(bounds: str) -> list[Problem]:
    return listed(SHARED, bounds, bounds, "laws")


class DateSatBench:
    """As JSON in a checkout of cmu-pasta/DateSAT, or else as SMT-LIB with its answers in SHARED."""

    def __init__(self, checkout: Path | None) -> None:
        self.files = {name: checkout / "datesatbench" / path for name, path in SETS.items() if checkout}
        for path in self.files.values():
            if not path.is_file():
                sys.exit(f"{path} is absent; cmu-pasta/DateSAT has it at commit 1b3bde4")

    def json_files(self) -> list[Path]:
        return list(self.files.values()) or sorted((SHARED / "json").glob("*"))

    def problems(self, bounds: str, *sets: str) -> list[Problem]:
        if not self.files:
            return listed(SHARED, bounds, bounds, *sets or SETS)
        return [Problem(written(f"{name}-{number}.json", json.dumps(problem)), bounds)
                for name in sets or SETS for number, problem in enumerate(self.read(self.files[name]))]

    @staticmethod
    def read(path: Path) -> list[object]:
        text = path.read_text(encoding="utf-8")
        if path.suffix == ".jsonl":
            return [json.loads(line) for line in text.splitlines() if line.strip()]
        return list(json.loads(text))
