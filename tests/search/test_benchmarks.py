"""DateSATBench, the calendar laws and real questions, where ../shared has them."""
import json
import shutil

from support import BENCHMARKS, SOLVERS, Case, execute, for_each, needs_benchmarks, with_zones


def expected(column, folder=BENCHMARKS):
    header, *rows = (line.split() for line in (folder / "expected.tsv").read_text().splitlines())
    return {row[0]: row[header.index(column)] for row in rows}


@needs_benchmarks
@for_each("solved", ["paper", "none"])
@for_each("dumped", SOLVERS)
@for_each("real", ["applications", "reported", "questions"])
class Benchmarks(Case):
    def solved(self, bounds):
        answers = expected(bounds)
        lines = self.lines("", f"--bounds={bounds}", *(BENCHMARKS / name for name in answers))
        self.assertEqual(dict(zip(answers, lines)), answers)

    def dumped(self, solver):
        self.need(solver)
        for name, answer in list(expected("paper").items())[::12]:
            dump = self.dump("", "--bounds=paper", BENCHMARKS / name)
            self.assertEqual(execute(SOLVERS[solver], dump).stdout.strip(), answer, name)

    def real(self, folder, **options):
        """An answer that is a number is the optimum."""
        for name, answer in expected("answer", BENCHMARKS / folder).items():
            reply = " ".join(self.lines("", "--bounds=none", BENCHMARKS / folder / name, **options))
            self.assertRegex(reply, rf"^{answer}\b" if "sat" in answer else rf"^sat .* {answer}\) ?\)$", name)

    def test_times_on_their_own_release_of_the_zones(self):
        source = BENCHMARKS / "times" / "tzdata.zi"
        database = self.compiled_zones(source)
        shutil.copy(source, database)
        self.real("times", env=with_zones(database))

    def test_json(self):
        results = map(json.loads, self.lines("", *sorted((BENCHMARKS / "json").iterdir())))
        self.assertEqual({result["id"]: result["status"] for result in results},
                         {name.split("/")[1][:-5]: answer for name, answer in expected("paper").items()
                          if not name.startswith("laws")})
