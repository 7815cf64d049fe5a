"""What the tests share: where things are, and how to run them."""
import os
import re
import select
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / os.environ.get("DATESAT_BUILD", "build")
PROGRAM = BUILD / "datesat-smt"
BENCHMARKS = ROOT.parent / "shared" / "benchmarks"
DATABASE = Path(os.environ.get("TZDIR") or "/usr/share/zoneinfo")
TODAYS_RULES = ROOT / "tests" / "oracles" / "today.zi"
ENCODINGS = ["march", "naive", "epoch", "hybrid", "alpha-beta", "alpha-beta-table"]
SOLVERS = {"z3": ["z3", "-in"], "cvc5": ["cvc5", "--incremental"],
           "yices": ["yices-smt2", "--incremental"]}
PATIENCE = 120  # seconds; only a hang takes this long
BUILD_PATIENCE = 3600  # the same, for commands that build the whole program on a busy machine

# Z3 is slow on a zone's intervals unless the pinned values are put in first.
PINNED_CHECK = """(check-sat-using (then (repeat (then propagate-values solve-eqs
  (using-params simplify :arith_lhs true :som true) propagate-ineqs) 12) smt))"""

IS_SANITIZED = BUILD.name != "build"
plain_build_only = unittest.skipIf(IS_SANITIZED, "only for the plain build")
needs_benchmarks = unittest.skipUnless(BENCHMARKS.is_dir(), "../shared/benchmarks is absent")


def execute(command, text="", patience=PATIENCE, **options):
    data = text.encode() if isinstance(text, str) else text
    done = subprocess.run(command, input=data, capture_output=True, timeout=patience, **options)
    done.stdout, done.stderr = (b.decode(errors="replace") for b in (done.stdout, done.stderr))
    return done


def run(text, *arguments, **options):
    done = execute([PROGRAM, *arguments], text, **options)
    assert not re.search("Sanitizer|runtime error|a self-check failed", done.stderr), done.stderr
    return done


def roomy(seconds):
    """A limit within which an easy check must end. Sanitizers make each of Z3's contexts slow to open."""
    return str(seconds * (4 if IS_SANITIZED else 1))


def with_zones(folder):
    """The environment in which that folder is the tz database."""
    return {**os.environ, "TZDIR": str(folder)}


def for_each(name, values):
    """Makes one test of a method for each value, so that they run in parallel."""
    def decorate(cls):
        method = getattr(cls, name)
        for value in values:
            label = re.sub(r"\W+", "_", str(getattr(value, "name", value))).strip("_")
            setattr(cls, f"test_{name}_{label}", lambda self, value=value: method(self, value))
        return cls
    return decorate


class Case(unittest.TestCase):
    maxDiff = None

    def lines(self, text, *arguments, status=0, **options):
        done = run(text, *arguments, **options)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout.splitlines()

    def whole_dump(self, text, *arguments):
        done = run(text, "--dump", *arguments)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def dump(self, text, *arguments):
        """Without its comments, which quote the script."""
        return re.sub(r"^;.*\n", "", self.whole_dump(text, *arguments), flags=re.M)

    def need(self, program):
        program = SOLVERS.get(program, [program])[0]
        if not shutil.which(program):
            self.skipTest(f"{program} is not on the PATH")

    def piped(self, solver, text, *arguments):
        """What the solver says to the dump."""
        self.need(solver)
        done = execute(SOLVERS[solver], self.whole_dump(text, *arguments))
        return (done.stdout + done.stderr).splitlines()

    def folder(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        return Path(folder.name)

    def compiled_zones(self, source, *arguments):
        """A database that zic makes from the source. Debian keeps zic off a user's PATH."""
        zic = shutil.which("zic") or shutil.which("zic", path="/usr/sbin")
        if not zic:
            self.skipTest("there is no zic")
        folder = self.folder()
        done = execute([zic, *arguments, "-d", folder, source])
        self.assertEqual(done.returncode, 0, done.stderr)
        return folder

    def with_todays_rules(self):
        """An environment with the system's database, in which a few zones have rules that cannot change."""
        folder = self.folder() / "zoneinfo"
        shutil.copytree(DATABASE, folder, symlinks=True, ignore=shutil.ignore_patterns("right", "posix"))
        shutil.copytree(self.compiled_zones(TODAYS_RULES), folder, dirs_exist_ok=True,
                        copy_function=os.replace)  # a copy would write through a symlink
        return with_zones(folder)

    def converse(self, *arguments):
        client = Client(arguments)
        self.addCleanup(client.close)
        return client


class Client:
    """Talks through pipes, and waits for every reply."""

    def __init__(self, arguments):
        self.process = subprocess.Popen([PROGRAM, *arguments], bufsize=0, stdin=subprocess.PIPE,
                                        stdout=subprocess.PIPE)

    def send(self, text):
        self.process.stdin.write(text.encode())

    def has_reply(self, seconds):
        return bool(select.select([self.process.stdout], [], [], seconds)[0])

    def ask(self, text):
        self.send(text)
        assert self.has_reply(PATIENCE), f"no reply to {text}"
        return self.process.stdout.readline().decode().rstrip("\n")

    def close(self):
        self.process.kill()
        self.process.communicate()


def pigeonhole(pigeons=14):
    """Commands whose check no solver finishes."""
    names = [f"pigeon{i}" for i in range(pigeons)]
    return "".join(f"(declare-const {n} Date)(assert (< (date.mk 2020 1 1) {n} "
                   f"(date.mk 2020 1 {pigeons + 1})))" for n in names) + "".join(
        f"(assert (distinct {a} {b}))" for a in names for b in names if a < b)
