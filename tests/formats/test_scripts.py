"""Scripts with their expected output, in lines that start `;=> ` (or `#=> `).

A line `; args: ...` gives options, and `; status: N` an exit status other than 0. A line
`; also: ...` names other options, separated by commas, that must give the same output.
"""
import re

from support import ROOT, Case, for_each, run

SCRIPTS = sorted([*(ROOT / "smtlib-examples").iterdir(), *(ROOT / "tests" / "scripts").iterdir()])


def header(text, name, default=""):
    found = re.search(rf"^[;#] {name}: (.*)", text, re.M)
    return found[1] if found else default


@for_each("script", SCRIPTS)
class Scripts(Case):
    def script(self, path):
        text = path.read_text()
        expected = re.findall(r"^[;#]=> ?(.*)", text, re.M)
        self.assertTrue(expected)
        env = self.with_todays_rules() if re.search(r"zone\.named|Zone\(", text) else None
        for other in ["", *filter(None, header(text, "also").split(", "))]:
            with self.subTest(other):
                done = run("", *header(text, "args").split(), *other.split(), path.name,
                           cwd=path.parent, env=env)
                self.assertEqual(done.stdout.splitlines(), expected, done.stderr)
                self.assertEqual(done.returncode, int(header(text, "status", "0")))
