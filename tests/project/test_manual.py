"""The manual's examples, and that it names everything."""
import os
import re

from support import BUILD, ROOT, Case, execute, for_each, run

PAGES = [path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
         if "```console" in path.read_text()]


def as_documented(symbol):
    """The symbols for each unit of time have one entry."""
    return re.sub("(hours|minutes|seconds|millis|micros|nanos)$", "", symbol)


def anchors(page):
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall("^#+ (.*)", page.read_text(), re.M)]


@for_each("examples", PAGES)
class Manual(Case):
    def examples(self, page):
        """A command follows `$ `, with more lines after `> `. What comes next is its output."""
        folder = self.folder()
        (folder / "build").symlink_to(BUILD)
        for name in ("smtlib-examples", "scripts"):
            (folder / name).symlink_to(ROOT / name)
        env = {**self.with_todays_rules(), "PATH": f"{BUILD}:{os.environ['PATH']}"}
        blocks = re.findall(r"```console\n(.*?)```", page.read_text(), re.S)
        for command, output in re.findall(r"^\$ (.*\n(?:>.*\n)*)((?:[^$].*\n)*)", "".join(blocks), re.M):
            with self.subTest(command):
                done = execute(["bash", "-c", re.sub(r"^> ?", "", command, flags=re.M)], cwd=folder, env=env)
                self.assertEqual(done.stdout, output, done.stderr)

    def test_every_option_and_symbol_is_documented(self):
        options = re.findall(r"--[a-z][a-z-]+", run("", "--help").stdout)
        for page in ("command-line.md", "datesat-smt.1"):
            text = (ROOT / "docs" / page).read_text().replace("\\-", "-")
            self.assertEqual([option for option in options if option not in text], [], page)
        symbols = re.findall(r'"((?:date|period|instant|datetime|duration|zone)\.[^"]+)"',
                             (ROOT / "src/term/theory.c").read_text())
        pages = "".join((ROOT / "docs" / page).read_text() for page in ("theory.md", "times.md"))
        self.assertEqual([symbol for symbol in symbols if f"`{as_documented(symbol)}`" not in pages], [])

    def test_links_lead_somewhere(self):
        for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
            for name, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
                target = page.parent / name if name else page
                self.assertTrue(target.exists(), f"{page.name}: {name}")
                if heading:
                    self.assertIn(heading, anchors(target), page.name)
