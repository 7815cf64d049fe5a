"""The cmocka programs, and the rules of the source tree."""
import re

from support import BUILD, ROOT, Case, execute, for_each, plain_build_only

LAYERS = "base calendar term syntax front lower backend engine library".split()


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
