"""In place of z3: its replies for scripts without dates, and ours from where dates begin."""
import datetime
import os
import re
import shutil

from support import PROGRAM, ROOT, Case, execute, for_each, pigeonhole, plain_build_only, roomy, run

CLIENTS = ROOT / "tests" / "clients" / "inputs"
OF_Z3_ALONE = {
    "commands": "(declare-const x Int)(simplify (+ x x))(display x)(assert (> x 1))(apply simplify)",
    "overloading": "(declare-const x Int)(declare-const x Bool)(assert (as x Bool))(check-sat)",
    "objectives": "(declare-const r Real)(assert (< 0 r 2))(assert-soft (> r 3))(maximize r)(check-sat)"
                  "(get-objectives)",
    "sorts": "(declare-const f (Float32))(assert (fp.isNaN f))(check-sat-using (then simplify smt))",
    "cores": "(set-option :produce-unsat-cores true)(assert (! false :named a))(check-sat)(get-unsat-core)",
    "errors": "\n\n(assert nothing)\n(check-sat) ; )\n(echo \"a \"\" ) b\")(exit)(check-sat)",
    "own_date": "(declare-sort Date 0)(declare-const d Date)(simplify (= d d))",
    "own_datatype": "(declare-datatypes ((Date 0)) (((Period (y Int)))))(declare-const d Date)"
                    "(simplify (y (Period 3)))",
    "own_constant": "(declare-const Period Int)(assert (> Period true 1 nothing))(simplify (+ Period 0))",
    "own_variable": "(assert (forall ((Date Int)) (let ((Period Date)) (= Period Date))))(simplify 1)",
    "own_and_global": "(set-option :global-declarations true)(push)(declare-sort Date 0)(pop)"
                      "(declare-const d Date)(simplify d)",
    "own_zone": "(declare-sort Zone 0)(declare-const z Zone)\n(assert (inZone z))\n(assert Zone)"
                "(simplify (= z z))",
    "own_duration": "(declare-datatypes ((Duration 0)) (((DateTime (duration.seconds Int)))))"
                    "(simplify (duration.seconds (DateTime 3)))",
    "own_time_names": "(declare-const Instant Int)(declare-fun instant.foo (Int) Int)"
                      "(define-fun date.start () Int 1)(simplify (instant.foo (+ Instant date.start 1)))",
    "time_words_as_labels": "(set-info :source Zone)(assert (forall ((n Int)) (! (= n n) :qid Instant)))"
                            "\n(declare-const Duration Nothing)(simplify 1)",
    "escaped_bar": r"(declare-fun |a\|b| () Int)(declare-const |c\\|)| Int)(assert (= |a\|b| 1))(check-sat)",
    "immediate_exit": "(set-option :print-success true)(set-option :error-behavior\nimmediate-exit)"
                      "(get-info :error-behavior)\n(assert nothing)(check-sat)",
    **{name: (CLIENTS / f"{name}.smt2").read_text() for name in
       ("bare-pattern", "compliant-echo", "labels", "option-spelling", "overloaded-name")},
}
NO_Z3 = {**os.environ, "PATH": "/nonexistent"}
DAY_32 = "(declare-const d Date)(assert (= (date.day d) n))"


@for_each("like_z3", OF_Z3_ALONE)
@for_each("then_times", ["program", "library"])
@for_each("then_dates", ["program", "library"])
class Relay(Case):
    def setUp(self):
        self.need("z3")

    def like_z3(self, name):
        ours, theirs = run(OF_Z3_ALONE[name], "-in"), execute(["z3", "-in"], OF_Z3_ALONE[name])
        if name in ("own_constant", "own_zone"):  # the marks between replies move the columns
            ours.stdout, theirs.stdout = (re.sub(r"column \d+", "", done.stdout) for done in (ours, theirs))
        self.assertEqual((ours.stdout, ours.returncode), (theirs.stdout, theirs.returncode))

    def test_without_the_z3_program(self):
        for name in ("commands", "overloading", "sorts", "cores", "labels", "option-spelling", "own_datatype",
                     "escaped_bar"):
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

    def then_times(self, route):
        hour = "(assert (= n (duration.to_minutes (duration.hours 1))))(check-sat)(eval n)"
        scripts = {
            "(declare-const t Instant)(assert (< t t))(check-sat)": ["unsat"],
            "(declare-fun f (Duration) Int)(check-sat)": ["sat"],
            "(define-sort Place () Zone)(declare-const z Place)(assert (distinct z z))(check-sat)": ["unsat"],
            "(declare-datatypes ((Event 0)) (((event (at DateTime)))))(declare-const e Event)"
            "(assert (= (datetime.hour (at e)) 24))(check-sat)": ["unsat"],
            "(assert (exists ((d Duration)) (< d d)))(check-sat)": ["unsat"],
            f"(declare-const n Int){hour}": ["sat", "60"],
            f"(declare-sort Zone 0)(declare-const Instant Zone)(declare-const n Int){hour}": ["sat", "60"],
            "(declare-const Zone Int)(declare-const z Zone)(assert (distinct z z))(check-sat)": ["unsat"],
            "(push)(declare-sort Instant 0)(pop)(declare-const t Instant)(assert (< t t))(check-sat)":
                ["unsat"],
            "(declare-const n Int)(assert (= n 90))(check-sat)(eval (duration.minutes n))":
                ["sat", '(duration.iso "PT1H30M")']}
        for script, replies in scripts.items():
            done = run(script, "-in", env=NO_Z3 if route == "library" else None)
            self.assertEqual(done.stdout.splitlines(), replies, script)

    def test_each_reply_comes_before_the_next_command(self):
        client = self.converse("-in")
        self.assertEqual(client.ask("(declare-const n Int)(assert (> n 31))(check-sat)"), "sat")
        self.assertEqual(client.ask(f"{DAY_32}(check-sat)"), "unsat")

    def test_a_late_check_is_unknown_and_the_script_goes_on(self):
        hard = pigeonhole().replace("Date", "Int").replace("(date.mk 2020 1 ", "(+ 0 ")
        for environment in (None, NO_Z3):
            done = run(f"(declare-const n Int)(assert (> n 0))(push){hard}(check-sat)(pop)(assert (< n 0))"
                       "(check-sat)", "-in", f"-t:{roomy(1000)}", env=environment)
            self.assertEqual(done.stdout.split(), ["unknown", "unsat"])

    def test_a_z3_that_is_this_program_again(self):
        folder = self.folder()
        (folder / "z3").write_text(f'#!/bin/sh\nexec "{PROGRAM}" "$@"\n')
        (folder / "z3").chmod(0o755)
        done = run(OF_Z3_ALONE["labels"], "-in", env={**os.environ, "PATH": str(folder)})
        self.assertEqual(done.stdout, execute(["z3", "-in"], OF_Z3_ALONE["labels"]).stdout)

    def test_a_wrapper_leads_on_to_the_real_z3_and_keeps_no_dates(self):
        folder = self.folder()
        (folder / "z3").write_text(f'#!/bin/sh\nexec "{PROGRAM}" "$@"\n')
        (folder / "z3").chmod(0o755)
        environment = {**os.environ, "PATH": f"{folder}:{os.environ['PATH']}"}
        self.assertEqual(run(OF_Z3_ALONE["objectives"], "-in", env=environment).stdout,
                         execute(["z3", "-in"], OF_Z3_ALONE["objectives"]).stdout)
        self.assertEqual(run("(assert (distinct (Date 2020 1 1) (Date 1800 1 1)))(check-sat)", "-in",
                             "--bounds=paper", env=environment).stdout, "unsat\n")

    def test_a_link_named_z3_leads_on_to_the_real_one(self):
        folder = self.folder()
        (folder / "z3").symlink_to(PROGRAM)
        done = execute(["z3", "-in"], OF_Z3_ALONE["objectives"],
                       env={**os.environ, "PATH": f"{folder}:{os.environ['PATH']}"})
        self.assertEqual(done.stdout, execute(["z3", "-in"], OF_Z3_ALONE["objectives"]).stdout)

    def test_a_folder_with_any_name(self):
        folder = self.folder() / "a=b $c 'd"
        folder.mkdir()
        (folder / "z3").symlink_to(shutil.which("z3"))
        environment = {**os.environ, "PATH": str(folder)}
        self.assertEqual(run(OF_Z3_ALONE["objectives"], "-in", env=environment).stdout,
                         execute(["z3", "-in"], OF_Z3_ALONE["objectives"]).stdout)

    def test_immediate_exit_keeps_the_error(self):
        for environment in (None, NO_Z3):
            for start in ("", "(declare-fun f (Date) Int)"):
                done = run(f"(set-option :error-behavior immediate-exit){start}(assert nothing)(check-sat)",
                           "-in", env=environment)
                self.assertRegex(done.stdout, r'\A\(error ".*nothing.*\n\Z')
                self.assertEqual(done.returncode, 1)

    def test_the_logic_picks_the_tactic(self):
        """Without the tactic for Horn clauses, Z3 would search for ever."""
        text = ("(set-logic HORN)(declare-fun p (Int Int) Bool)(assert (p 0 0))"
                "(assert (forall ((x Int) (y Int)) (=> (p x y) (p (+ x 1) (+ y 2)))))"
                "(assert (forall ((x Int) (y Int)) (=> (and (p x y) (< y x)) false)))(check-sat)")
        self.assertEqual([run(text).stdout, run(text, "-in", env=NO_Z3).stdout], ["sat\n"] * 2)

    def test_a_script_need_not_keep_to_its_logic(self):
        for logic in ("BV", "QF_ABV", "HORN"):
            for text, answers in (
                    ("(assert (and (= (* n n) 49) (< n 0)))(check-sat)(eval n)", "sat\n(- 7)\n"),
                    ("(assert (= (* 2 n) 7))(check-sat)", "unsat\n")):
                done = run(f"(set-logic {logic})(declare-const n Int){text}")
                self.assertEqual(done.stdout, answers, logic)

    def test_the_version_is_that_of_z3_whatever_its_string(self):
        folder = self.folder()
        (folder / "z3.c").write_text('const char *Z3_get_full_version(void) { return "Z3 9.9.9.0"; }\n'
                                     "void Z3_get_version(int *a, int *b, int *c, int *d) "
                                     "{ *a = 9; *b = 10; *c = 11; *d = 0; }")
        execute(["cc", "-shared", "-fPIC", "z3.c", "-o", "z3.so"], cwd=folder, check=True)
        done = run("", "--version", env={**os.environ, "LD_PRELOAD": str(folder / "z3.so"),
                                         "ASAN_OPTIONS": "verify_asan_link_order=0"})
        self.assertIn("Z3 version 9.10.11 - ", done.stdout)

    def test_the_model_flag(self):
        def words(done):
            return done.stdout.split(), done.returncode
        for end in ("", "(exit)", "(assert (> n 4))(check-sat)", "(push)"):
            text = f"(declare-const n Int)(assert (= n 4))(check-sat){end}"
            expected = words(execute(["z3", "-in", "-model"], text))
            self.assertEqual(words(run(text, "-in", "-model")), expected)
            self.assertEqual(words(run(text, "-in", "-model", env=NO_Z3)), expected)
            self.assertEqual(words(run(text, "-model")), expected)
        self.assertIn("(date.mk 2024 2 29)", run(
            "(declare-const d Date)(assert (= d (date.mk 2024 2 29)))(check-sat)", "-in", "-model").stdout)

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


def date_after_1970(days):
    date = datetime.date(1970, 1, 1) + datetime.timedelta(days)
    return f"(date.mk {date.year} {date.month} {date.day})"


# The popped check leaves z3 with a model that a fresh solver would not find.
OF_EVERY_KIND = """(declare-sort U 0)(declare-datatype Box ((box (content Int))))
(declare-const a Int)(declare-const abs Int)(declare-const |x\\|y| Int)(declare-const b Box)
(declare-const u U)(declare-const v U)(declare-const m (Array Int Int))
(declare-fun f (Int) Int)(declare-fun g (U) Int)
(assert (and (> a 5) (> abs a) (> |x\\|y| 1) (> (f 1) 2) (> (f 2) 3) (> (g u) (g v) 0) (> (select m 1) 7)))
(assert (> (content b) 9))
(push)(assert (> a 100))(assert (> (f 1) 200))(assert (> (g v) 300))(assert (> (select m 1) 400))(check-sat)
(pop)(check-sat)
"""
NUMBERS = ["a", "abs", "|x\\|y|", "(f 1)", "(f 77)", "(g u)", "(g v)", "(select m 1)", "(content b)"]
BETWEEN = {
    "nothing": "",
    "definitions": "(define-fun three () Int 3)(declare-const k Int)",
    "a_date": "(declare-const d Date)",
    "dated_declarations": "(declare-fun h (Date) Date)(declare-datatype T ((t (when Date))))",
    "an_option": "(set-option :date-encoding naive)",
    "failures": "(assert (date.day 1))(push 0)(get-value ((date.day 1)))",
}


@for_each("the_model_stays", BETWEEN)
class Handover(Case):
    def setUp(self):
        self.need("z3")

    def replies(self, text, *arguments):
        """With the z3 program, and with the library."""
        for environment in (None, NO_Z3):
            yield run(text, "-in", *arguments, env=environment).stdout.splitlines()

    def the_model_stays(self, between):
        plain = "".join(f"(eval {term})" for term in NUMBERS)
        dated = "".join(f"(eval (date.from_days {term}))" for term in NUMBERS)
        one = "(date.day (date.mk 2020 1 1))"
        inside = f"(eval (f {one}))(eval (ite (= 1 {one}) v u))"
        count = len(NUMBERS)
        for lines in self.replies(f"{OF_EVERY_KIND}{plain}(eval v){BETWEEN[between]}{dated}{inside}{plain}"):
            numbers, v = lines[2:2 + count], lines[2 + count]
            self.assertEqual(lines[-2 * count - 2:],
                             [*(date_after_1970(int(n)) for n in numbers), numbers[3], v, *numbers])

    def test_the_whole_model_gains_only_the_new_constants(self):
        for lines in self.replies(f'{OF_EVERY_KIND}(get-model)(echo "then")(declare-const d Date)(get-model)'
                                  "(eval d)"):
            before, after = lines[2:lines.index("then")], lines[lines.index("then") + 1:-1]
            self.assertEqual(after, [*before[:-1], f"  (define-fun d () Date {lines[-1]})", ")"])

    def test_a_value_that_takes_a_search_uses_the_functions_of_z3_or_fails(self):
        text = ("(declare-sort U 0)(declare-const u U)(declare-fun f (Int) Int)(declare-fun g (U Int) Int)"
                "(assert (> (f 1) (g u 1) 2))(push)(assert (> (f 1) 200))(check-sat)(pop)(check-sat)"
                "(eval (f 1))"
                "(define-fun-rec at ((d Date)) Int (ite (= (date.day d) 1) (f 1) (at (date.month_start d))))"
                "(eval (at (date.mk 2020 1 5)))(eval (forall ((d Date)) (> (g u (date.day d)) 0)))")
        for lines in self.replies(text):
            self.assertEqual(lines[3], lines[2])
            self.assertIn("could not work out", lines[4])

    def test_the_model_ends_with_the_stack(self):
        for change in ("(assert (> a 0))", "(push)", "(assert (= (date.day (date.from_days a)) 1))",
                       "(declare-const d Date)(push)", "(reset-assertions)"):
            for lines in self.replies(f"(declare-const a Int)(check-sat){change}(eval (date.from_days a))"):
                self.assertIn("no model is available", lines[-1])

    def test_unsat_stands(self):
        text = ("(declare-const p Bool)(assert (! (not p) :named n))(check-sat-assuming (p))"
                "(declare-const d Date)(get-value (d))(get-unsat-core)")
        from_z3 = run(f"(set-option :produce-unsat-cores true){text}", "-in").stdout.splitlines()
        for lines in (from_z3, *self.replies(text)):
            self.assertIn("the last check was unsat", lines[1])
            self.assertEqual(sorted(lines[2].strip("()").split()), ["n", "p"])

    def test_unknown_stands(self):
        text = ("(declare-const a Int)(assert (> (* a a) 5))(check-sat-using skip)(get-info :reason-unknown)"
                "(get-value ((date.from_days a)))(get-info :reason-unknown)")
        for lines in self.replies(text):
            self.assertEqual((lines[0], lines[3]), ("unknown", lines[1]))
            self.assertIn("the last check was unknown", lines[2])

    def test_a_late_check_ends_the_model_before_it(self):
        names = [f"n{i}" for i in range(14)]
        apart = " ".join(f"(distinct {a} {b})" for a in names for b in names if a < b)
        text = "".join(f"(declare-const {name} Int)(assert (< 0 {name} 14))" for name in names) + (
            f"(declare-const p Bool)(assert (=> p (and {apart})))(check-sat-assuming ((not p)))"
            "(check-sat-assuming (p))(eval (date.from_days n0))")
        for lines in self.replies(text, f"-t:{roomy(3000)}"):
            self.assertEqual(lines[:2], ["sat", "unknown"])
            self.assertIn("the last check was unknown", lines[2])

    def test_a_parameter_ends_with_its_file_though_z3_ran_on(self):
        first, second = self.folder() / "first.smt2", self.folder() / "second.smt2"
        first.write_text("(set-option :rlimit 1)(declare-fun f (Int) Int)(assert (> (f 1) 1))(check-sat)"
                         "(declare-fun g (Date) Int)(push)")
        second.write_text("(declare-const n Int)(assert (> n 1))(check-sat)")
        for lines in self.replies("", first, second):
            self.assertEqual((lines[0], lines[-1]), ("unknown", "sat"))

    def test_a_name_is_ours_again_after_its_pop(self):
        for own, end in (("(declare-sort Date 0)", "(pop)"), ("(declare-datatype Date ((mk)))", "(pop)"),
                         ("(define-sort Date () Int)", "(pop)"), ("(declare-sort Date 0)", "(reset)")):
            for lines in self.replies(f"(push){own}(set-option :random-seed 1){end}(declare-const a Int)"
                                      "(declare-const b Int)(declare-const x Date)"
                                      "(assert (distinct x x))(check-sat)"):
                self.assertEqual(lines, ["unsat"])

    def test_an_own_sort_hides_no_function_and_an_own_constant_no_sort(self):
        for text in ("(declare-sort Date 0)(assert (= (Date 2020 1 1) (Date 2020 1 2)))",
                     "(declare-const Period Int)(declare-const p Period)(assert (distinct p p))"):
            for lines in self.replies(f"{text}(check-sat)"):
                self.assertEqual(lines, ["unsat"])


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
