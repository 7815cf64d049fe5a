"""In place of z3: its replies for scripts without dates, and ours from where dates begin."""
import os
import shutil

from support import PROGRAM, ROOT, Case, execute, for_each, pigeonhole, plain_build_only, run

CLIENTS = ROOT / "tests" / "clients"
OF_Z3_ALONE = {
    "commands": "(declare-const x Int)(simplify (+ x x))(display x)(assert (> x 1))(apply simplify)",
    "overloading": "(declare-const x Int)(declare-const x Bool)(assert (as x Bool))(check-sat)",
    "objectives": "(declare-const r Real)(assert (< 0 r 2))(assert-soft (> r 3))(maximize r)(check-sat)"
                  "(get-objectives)",
    "sorts": "(declare-const f (Float32))(assert (fp.isNaN f))(check-sat-using (then simplify smt))",
    "cores": "(set-option :produce-unsat-cores true)(assert (! false :named a))(check-sat)(get-unsat-core)",
    "errors": "\n\n(assert nothing)\n(check-sat) ; )\n(echo \"a \"\" ) b\")(exit)(check-sat)",
    "own_date": "(declare-sort Date 0)(declare-const d Date)(simplify (= d d))",
    **{name: (CLIENTS / f"{name}.smt2").read_text() for name in
       ("bare-pattern", "compliant-echo", "labels", "option-spelling", "overloaded-name")},
}
NO_Z3 = {**os.environ, "PATH": "/nonexistent"}
DAY_32 = "(declare-const d Date)(assert (= (date.day d) n))"


@for_each("like_z3", OF_Z3_ALONE)
@for_each("then_dates", ["program", "library"])
class Relay(Case):
    def setUp(self):
        self.need("z3")

    def like_z3(self, name):
        ours, theirs = run(OF_Z3_ALONE[name], "-in"), execute(["z3", "-in"], OF_Z3_ALONE[name])
        self.assertEqual((ours.stdout, ours.returncode), (theirs.stdout, theirs.returncode))

    def test_without_the_z3_program(self):
        for name in ("commands", "overloading", "sorts", "cores", "labels", "option-spelling"):
            self.assertEqual(run(OF_Z3_ALONE[name], "-in", env=NO_Z3).stdout,
                             execute(["z3", "-in"], OF_Z3_ALONE[name]).stdout, name)

    def then_dates(self, route):
        def lines(text):
            return run(text, "-in", env=NO_Z3 if route == "library" else None).stdout.splitlines()
        self.assertEqual(lines("(declare-const n Int)(push 2)(declare-const f (Float32))(pop 1)"
                               f"(assert (> n 31))(check-sat){DAY_32}(check-sat)(pop 1){DAY_32}"
                               "(check-sat)")[-3:], ["sat", "unsat", "sat"])
        self.assertEqual(lines("(declare-const n Int)(assert (= n 5))(check-sat)(eval (date.from_days n))"),
                         ["sat", "(date.mk 1970 1 6)"])
        self.assertEqual(lines("(set-option :print-success true)\n(declare-const d Date)\n (assert d)")[1:],
                         ["success", '(error "<stdin>:3:10: an assertion must be Bool, not Date")'])
        *errors, answer = lines(f"(declare-const n Int)(declare-const n Bool)(assert (> (as n Int) 31))"
                                f"{DAY_32}(check-sat)")
        self.assertIn("cannot be used together with dates", errors[0])
        self.assertEqual(answer, "unknown")

    def test_each_reply_comes_before_the_next_command(self):
        client = self.converse("-in")
        self.assertEqual(client.ask("(declare-const n Int)(assert (> n 31))(check-sat)"), "sat")
        self.assertEqual(client.ask(f"{DAY_32}(check-sat)"), "unsat")

    def test_a_late_check_is_unknown_and_the_script_goes_on(self):
        hard = pigeonhole().replace("Date", "Int").replace("(date.mk 2020 1 ", "(+ 0 ")
        for environment in (None, NO_Z3):
            done = run(f"(declare-const n Int)(assert (> n 0))(push){hard}(check-sat)(pop)(assert (< n 0))"
                       "(check-sat)", "-in", "-t:1000", env=environment)
            self.assertEqual(done.stdout.split(), ["unknown", "unsat"])

    def test_a_z3_that_is_this_program_again(self):
        folder = self.folder()
        (folder / "z3").write_text(f'#!/bin/sh\nexec "{PROGRAM}" "$@"\n')
        (folder / "z3").chmod(0o755)
        done = run(OF_Z3_ALONE["labels"], "-in", env={**os.environ, "PATH": str(folder)})
        self.assertEqual(done.stdout, execute(["z3", "-in"], OF_Z3_ALONE["labels"]).stdout)

    def test_parameters_in_any_spelling_end_with_their_file(self):
        plain = self.folder() / "plain.smt2"
        for text in ("(declare-const n Int)(assert (> n 1))(check-sat)",
                     "(declare-const d Date)(declare-fun f (Date) Int)(assert (> (f d) 1))(check-sat)"):
            plain.write_text(text)
            for environment in (None, NO_Z3):
                done = run("", "-in", CLIENTS / "leaking-parameter.smt2", plain, env=environment)
                self.assertEqual(done.stdout.split(), ["unknown", "sat"])
        self.assertEqual(self.lines("", "--smt2", "-v:1", "-nw", "-memory:4000", "AUTO_CONFIG=false",
                                    "smt.QI.Eager-Threshold=100", plain), ["sat"])
        self.assertEqual(run("", "smt.no_such=1", plain).returncode, 2)


BOOGIE = """procedure right(a: int) returns (b: int) ensures b > a; { b := a + 1; }
procedure wrong(a: int) returns (b: int) ensures b > a; { if (a == 7) { b := a; } else { b := a + 1; } }
"""
DAFNY = """method Right(a: int) returns (b: int) ensures b > a { b := a + 1; }
method Wrong(a: int) returns (b: int) ensures b > a { b := a * a; }
"""
VERILOG = """module counter(input clk);
  reg [3:0] n = 0;
  always @(posedge clk) n <= n + 1;
  always @* assert(n != 5);
endmodule
"""


@plain_build_only
class Tools(Case):
    def both_ways(self, name, text, command):
        """What the tool says with z3, and with this program in its place."""
        outputs = []
        for solver in (shutil.which("z3"), PROGRAM):
            folder = self.folder()
            (folder / name).write_text(text)
            (folder / "z3").symlink_to(solver)
            done = execute(["bash", "-c", command], cwd=folder,
                           env={**os.environ, "PATH": f"{folder}:{os.environ['PATH']}"})
            outputs.append(done.stdout)
        self.assertEqual(*outputs)
        return outputs[0]

    def verifies_one(self, name, text, tool):
        """Through a link named z3, and by its own name. Z3 4.8 has dropped one of Boogie's options."""
        self.assertIn("1 verified, 1 error", self.both_ways(name, text, f"{tool} /z3exe:$PWD/z3 {name}"))
        self.both_ways(name, text, f"{tool} /z3exe:$(readlink z3) {name} |"
                                   " grep -Ev 'compress|^Legal|^  [a-z0-9_]+ [(]'")

    def test_boogie(self):
        self.need("boogie")
        self.verifies_one("p.bpl", BOOGIE, "boogie")

    def test_dafny(self):
        self.need("dafny")
        self.verifies_one("p.dfy", DAFNY, "dafny /compile:0")

    def test_yosys(self):
        self.need("yosys-smtbmc")
        output = self.both_ways("c.v", VERILOG, (
            "yosys -qp 'read_verilog -formal c.v; prep; write_smt2 -wires c.smt2' && "
            "yosys-smtbmc -s z3 --noprogress --unroll --dump-vcd c.vcd c.smt2 | cut -c13-;"
            "grep -c '^b' c.vcd"))
        self.assertRegex(output, r"(?s)step 5\.\.\s+BMC failed.*FAILED\n[1-9]")

    def test_why3_detects_it(self):
        self.need("why3")
        self.assertIn("Z3 4", self.both_ways("unused", "", (
            "why3 -C why3.conf config detect >/dev/null; why3 -C why3.conf config list-provers | grep Z3")))
