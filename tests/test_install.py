"""Installing from a tarball and from a clone, and using what was installed."""
import os
import re
import shutil
import sys

from support import ROOT, Case, execute, plain_build_only

ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS"))}
QUICKLY = "CONFIGURE_FLAGS=CFLAGS=-O0"


@plain_build_only
class Install(Case):
    def shell(self, command, folder, **variables):
        done = execute(["bash", "-ec", command], cwd=folder, env={**ENVIRONMENT, **variables})
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def use(self, folder):
        prefix = folder / "prefix"
        manual = (ROOT / "docs" / "integration.md").read_text()
        (folder / "client.c").write_text(re.search(r"```c\n(.*?)```", manual, re.S)[1])
        (folder / "client.py").write_text(re.search(r"```python\n(.*?)```", manual, re.S)[1])
        output = self.shell(
            "prefix/bin/datesat-smt prefix/share/datesat-smt/examples/friday-the-13th.smt2\n"
            "cc client.c $(pkg-config --cflags --libs datesat) -o shared && ./shared\n"
            "cc client.c $(pkg-config --cflags --static --libs datesat | sed s/-ldatesat/-l:libdatesat.a/)"
            f" -o static && ./static\n{sys.executable} client.py\n"
            ". prefix/share/bash-completion/completions/datesat-smt\n"
            'COMP_WORDS=(d --enc) COMP_CWORD=1; _datesat_smt prefix/bin/datesat-smt; echo "${COMPREPLY[@]}"\n'
            "groff -man -ww -z prefix/share/man/man1/datesat-smt.1 2>&1",
            folder, PKG_CONFIG_PATH=f"{prefix}/lib/pkgconfig",
            PYTHONPATH=f"{prefix}/lib/python3/dist-packages")
        self.assertEqual(output.splitlines(),
                         ["unsat", "2024-02-29", "2024-02-29", "sat 2024-02-29", "--encoding"])
        if shutil.which("why3"):
            command = re.search(r"```sh\n(.*why3.*?)```", manual, re.S)[1].replace("/usr/local", str(prefix))
            verdicts = self.shell(command.strip() + " || true", folder, HOME=str(folder),
                                  PATH=f"{prefix}/bin:{os.environ['PATH']}")
            self.assertRegex(verdicts, r"(?s)Goal anniversary'vc.*?: Valid.*careless\S*'vc.*?: Unknown \(sat")

    def test_from_a_tarball_without_the_generators(self):
        folder = self.folder()
        (folder / "bin").mkdir()
        for tool in ("autoconf", "flex", "bison"):
            (folder / "bin" / tool).symlink_to(shutil.which("false"))
        self.shell(f"make dist && tar -xzf build/datesat-smt-*.tar.gz -C {folder}", ROOT)
        self.shell(f"cd datesat-smt-* && ./configure --prefix={folder}/prefix CFLAGS=-O0 && make install\n"
                   f"make install DESTDIR={folder}/stage prefix=/usr\n"
                   f"test -x {folder}/stage/usr/bin/datesat-smt\n"
                   f"make uninstall DESTDIR={folder}/stage prefix=/usr && rm -rf $PWD",
                   folder, PATH=f"{folder}/bin:{os.environ['PATH']}")
        self.assertEqual([path for path in (folder / "stage").rglob("*") if not path.is_dir()], [])
        self.use(folder)

    def test_from_a_clone(self):
        if not (ROOT / ".git").exists():
            self.skipTest("this tree is not a git repository")
        folder = self.folder()
        self.shell(f"git clone -q file://{ROOT} clone && cd clone\n"
                   f'make install prefix={folder}/prefix {QUICKLY} && test -z "$(git status --porcelain)"\n'
                   "rm -rf $PWD", folder)
        self.use(folder)

    def test_from_another_folder_with_link_time_optimisation(self):
        folder = self.folder()
        self.shell(f"make dist OUT=build && tar -xzf build/datesat-smt-*.tar.gz -C {folder}", ROOT)
        symbols = self.shell(
            "mv datesat-smt-* source && find source | sort >before && mkdir apart && cd apart\n"
            f"(../source/configure --prefix={folder}/prefix CFLAGS='-O0 -flto' && make install) >&2\n"
            "nm -gP --defined-only build/libdatesat.a | grep ' ' && make distclean >&2\n"
            'test -z "$(ls -A)" && cd .. && find source | sort | cmp - before', folder)
        self.assertEqual({line.split("_")[0] for line in symbols.splitlines()}, {"datesat"})
        self.use(folder)

    def test_configure_names_the_missing_package(self):
        if not (ROOT / "build" / "configure").exists():
            self.skipTest("a tarball needs no generators")
        done = execute([ROOT / "build" / "configure", f"--srcdir={ROOT}", "ac_cv_header_z3_h=no",
                        "ac_cv_prog_FLEX=", "PATH_SEPARATOR=:"], cwd=self.folder(), env=ENVIRONMENT)
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("apt-get install libz3-dev flex", done.stderr)
