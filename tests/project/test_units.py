"""The cmocka programs, and the rules of the source tree."""
import re

from support import BUILD, ROOT, Case, execute, for_each, plain_build_only

LAYERS = ("base calendar zone term syntax front lower backend problem flat analysis runs sweep series draft "
          "propagate binders business preprocess model search query reply script library").split()
# All that other folders may include of each of these.
DOORS = {"flat": "flat variables", "analysis": "analysis partition", "sweep": "sweep tabulate",
         "runs": "runs", "series": "series ranks",
         "draft": "draft audit", "propagate": "propagate", "binders": "binders unfold",
         "business": "business", "preprocess": "follower", "model": "model lift", "search": "search way",
         "query": "solver questions"}


@for_each("cmocka", sorted(path.stem for path in (ROOT / "tests" / "unit").glob("*.c")))
class Units(Case):
    def cmocka(self, name):
        done = execute([BUILD / "unit" / name])
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertIn("PASSED", done.stdout + done.stderr)

    def test_includes_run_one_way(self):
        for path in (ROOT / "src").glob("*/**/*.[ch]"):
            layer = path.relative_to(ROOT / "src").parts[0]
            allowed = LAYERS[:LAYERS.index(layer) + 1] if layer != "app" else ["app"]
            self.assertLessEqual(set(re.findall(r'#include "(\w+)/', path.read_text())), set(allowed), path)

    def test_replies_know_nothing_of_solving(self):
        for path in (ROOT / "src" / "reply").iterdir():
            self.assertNotRegex(path.read_text(), '#include "(model|search|query)/', path)

    def test_each_folder_of_the_search_shows_one_or_two_headers(self):
        for path in (ROOT / "src").glob("*/**/*.[ch]"):
            for folder, header in re.findall(r'#include "(\w+)/(\w+)', path.read_text()):
                if folder in DOORS and folder != path.relative_to(ROOT / "src").parts[0]:
                    self.assertIn(header, DOORS[folder].split(), path)

    def test_no_files_call_each_other_in_a_loop(self):
        """Terms, sorts and declarations are made of each other, so term/ counts as one file."""
        objects = [BUILD / "obj" / path.relative_to(ROOT).with_suffix(".o")
                   for path in ROOT.glob("src/**/*.c")]
        listing = execute(["nm", "-gAP", *objects, *BUILD.glob("obj/grammar/*.o")]).stdout
        rows = [re.sub(r"^\S*/src/term/\S*", "term", line).split()[:3] for line in listing.splitlines()]
        homes = {name: file for file, name, kind in rows if kind != "U"}
        calls = {f"{file} {homes[name]}\n" for file, name, kind in rows if kind == "U" and name in homes}
        self.assertGreater(len(calls), len(objects))
        done = execute(["tsort"], "".join(calls))
        self.assertEqual((done.stderr, done.returncode), ("", 0))

    def test_each_header_opens_with_a_line_on_its_job(self):
        for path in ROOT.glob("src/**/*.h"):
            self.assertRegex(path.read_text(), r"\A/\* [^\n]*\.( \*/\n|\n \*\n)", path)

    def test_the_lowering_shares_no_calendar_rule_with_the_evaluator(self):
        for path in (ROOT / "src" / "lower").glob("**/*.[ch]"):
            self.assertNotRegex(path.read_text(), r'"calendar/|eval\.h|value_(to|from)_days')

    @plain_build_only
    def test_the_libraries_export_only_their_own_names_and_have_no_way_out(self):
        for command in (["nm", "-g", BUILD / "libdatesat.a"], ["nm", "-D", BUILD / "libdatesat.so"]):
            symbols = execute(command).stdout
            exported = re.findall(r"^\w+ [A-Z] (\w+)", symbols, re.M)
            self.assertIn("datesat_new", exported)
            self.assertEqual([name for name in exported if not name.startswith("datesat_")], [])
            self.assertNotRegex(symbols, r"U (exit|abort|printf|puts|fprintf)\b")
