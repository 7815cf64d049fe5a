"""The program in place of z3: on a pipe, under signals, and for scripts without dates."""
import datetime
import json
import signal

from support import ROOT, Case, execute, for_each, pigeonhole, roomy, run

WITHOUT_DATES = [
    "(set-logic QF_LRA)(declare-const a Real)(assert (= (* 2 a) (- 3)))(check-sat)(get-value (a))",
    "(declare-const s String)(assert (str.in_re s (re.+ (str.to_re \"ab\"))))"
    "(assert (= (str.len s) 3))(check-sat)",
    "(declare-const f (_ FloatingPoint 8 24))(declare-const g Float32)"
    "(assert (not (fp.eq (fp.add RNE f g) (fp.add RNE f g))))(check-sat)",
    "(declare-const v (_ BitVec 8))(assert (= ((_ extract 3 0) v) (_ bv5 4)))(assert (bvult v #x10))"
    "(check-sat)(get-value (v))",
    "(declare-datatypes (T) ((Lst nil (cons (hd T) (tl Lst)))))(declare-const l (Lst Int))"
    "(assert (= (hd l) 1))(check-sat)(get-value ((hd l)))",
    "(declare-sort U)(declare-fun f (U) U)(declare-const u U)"
    "(assert (forall ((v U)) (! (= (f (f v)) v) :pattern ((f v)) :qid q)))"
    "(assert (distinct (f (f (f u))) (f u)))(check-sat)",
    "(declare-const a (Array Int Int))(assert (= a (lambda ((i Int)) (+ i 1))))"
    "(assert (> (select a 1) 2))(check-sat)",
    "(declare-const n Int)(assert ((_ at-most 1) (> n 0) (> n 1)))(assert (> n 5))(check-sat)",
    "(declare-const n Int)(assert (= (* n n) 49))(assert (< n -1))(check-sat)(get-value (n))",
    "(declare-const n Int)(assert (= (div 1 n) 5))(check-sat)(get-value ((div 1 n)))",
    "(set-logic HORN)(declare-fun p (Int) Bool)(assert (p 0))"
    "(assert (forall ((i Int)) (=> (p i) (p (+ i 2)))))"
    "(assert (forall ((i Int)) (=> (and (p i) (< i 0)) false)))(check-sat)",
    "(declare-const q (Seq Int))(assert (= (seq.len q) 0))"
    "(assert (distinct q (as seq.empty (Seq Int))))(check-sat)",
]
ROUTES = {"in_process": ("", []), "by_text": ("(declare-fun f (Date) Int)", []),
          "child": ("", ["-s", "z3"])}


@for_each("interrupt", ROUTES)
@for_each("timeout", ROUTES)
class Protocol(Case):
    def test_one_response_at_each_closing_parenthesis(self):
        client = self.converse()
        for command, reply in [
                ("(set-option :print-success true)", "success"), ("(set-logic ALL)", "success"),
                ("(declare-const x Date)", "success"), ("(push 1)", "success"),
                ('(assert (! (= x (date.iso "2024-02-29")) :named a))', "success"),
                ("(check-sat)", "sat"), ("(get-value (x))", "((x (date.mk 2024 2 29)))"),
                ("(declare-fun f (Date) Real)", "success"), ("(set-option :x 1)", "unsupported"),
                ("(check-sat-assuming ((not a)))", "unsat"), ("(get-unsat-core)", "(a (not a))"),
                ("(pop 1)", "success"), ('(echo "x")', '"x"'), ("(reset-assertions)", "success"),
                ("(exit)", "success")]:
            self.assertEqual(client.ask(command), reply)
        self.assertEqual(client.process.wait(60), 0)

    def interrupt(self, route):
        prelude, arguments = ROUTES[route]
        client = self.converse(*arguments)
        client.ask(f'(declare-const x Date){prelude}(push){pigeonhole()}(echo "")(check-sat)')
        self.assertFalse(client.has_reply(1))
        client.process.send_signal(signal.SIGINT)
        self.assertEqual(client.ask(""), "unknown")
        self.assertRegex(client.ask("(get-info :reason-unknown)"), "interrupted|canceled")
        self.assertEqual(client.ask("(pop)(assert (= (date.day x) 31))(check-sat)"), "sat")

    def timeout(self, route):
        prelude, arguments = ROUTES[route]
        script = (f"(declare-const x Date){prelude}(push){pigeonhole()}(check-sat)"
                  "(get-info :reason-unknown)(pop)(assert (= (date.day x) 32))(check-sat)")
        self.assertEqual(self.lines(script, "-t", roomy(1.5), *arguments),
                         ["unknown", "(:reason-unknown timeout)", "unsat"])

    def test_scripts_without_dates_get_the_answers_of_z3(self):
        for script in WITHOUT_DATES:
            with self.subTest(script):
                expected = execute(["z3", "-in"], script).stdout.splitlines()
                self.assertRegex(expected[0], "^(un)?sat$")
                self.assertEqual(self.lines(script), expected)
                self.assertEqual(self.piped("z3", script), expected)

    def test_the_flags_and_habits_of_z3(self):
        lines = self.lines('(declare-const d Date)(echo "a b")(nope)(reset-assertions)(assert (= d d))'
                           "(check-sat)", "-smt2", "-in", "-T:20", "-t:9000", "smt.random_seed=1",
                           status=1)
        self.assertEqual([lines[0], lines[1][:6], lines[2]], ["a b", "(error", "sat"])

    def test_output_channels(self):
        path = self.folder() / "replies"
        done = run(f'(set-option :regular-output-channel "{path}")(check-sat)'
                   '(set-option :regular-output-channel "stderr")(echo "e")'
                   '(set-option :regular-output-channel "stdout")(echo "o")')
        self.assertEqual((path.read_text(), done.stderr, done.stdout), ("sat\n", '"e"\n', '"o"\n'))

    def test_files_are_separate_problems(self):
        folder = self.folder()
        for name, text in {"a": "(declare-const x Date)(assert false)(check-sat)(exit)", "b": "(oops)",
                           "c": "(declare-const x Int)(check-sat)"}.items():
            (folder / name).write_text(text)
        lines = self.lines("", *sorted(folder.iterdir()), status=1)
        self.assertEqual([line[:6] for line in lines], ["unsat", "(error", "sat"])

    def test_the_command_line_wins_over_the_script(self):
        script = ('(set-option :date-bounds "2000-01-01..2000-12-31")(set-option :date-encoding naive)'
                  "(declare-const x Date)"
                  "(assert (= (date.year (+ x (period.mk 0 0 20000))) 1990))"
                  "(check-sat)")
        self.assertEqual(self.lines(script, "-b", "none", "-e", "epoch"), ["sat"])

    def test_models_of_functions_and_arrays_show_dates_and_can_be_read_back(self):
        declarations = "(declare-fun f (Date Period) Date)(declare-const a (Array Date Date))"
        facts = ("(assert (= (f (date.mk 2020 1 1) (period.mk 1 2 3)) (date.mk 2021 2 2)))"
                 "(assert (= (f (date.mk 2020 1 2) (period.mk 1 2 3)) (select a (date.mk 2030 3 3))))"
                 "(assert (> (select a (date.mk 2030 3 3)) (select a (date.mk 2030 3 4))"
                 " (date.mk 2040 1 1)))")
        for arguments in ([], ["-s", "cvc5"], ["-b", "paper"]):
            model = "".join(self.lines(f"{declarations}{facts}(check-sat)(get-model)", *arguments)[2:-1])
            self.assertNotRegex(model, r"\d{5}|t!")
            self.assertEqual(self.lines(f"{model}{facts}(check-sat)"), ["sat"])

    def test_a_value_in_another_theory_after_a_problem_of_dates_alone(self):
        script = ("(declare-const x Date)(declare-const n Int)(assert (= (date.day x) n 7))(check-sat)"
                  "(eval (/ (date.day x) 2))(eval (str.from_int n))")
        self.assertEqual(self.lines(script), ["sat", "(/ 7.0 2.0)", '"7"'])

    def test_a_pop_frees_nothing_of_the_level_below(self):
        script = "(assert true)(push)(pop)(declare-const x Date)(assert (= x x))(get-assertions)"
        self.assertEqual(self.lines(script), ["(true", " (= x x))"])

    def test_near(self):
        script = ("".join(f"(declare-const d{i} Date)" for i in range(20))
                  + "(assert (< d0 (date.mk 1500 1 1)))(assert (< d1 (+ d2 (period.mk 0 1 0))))"
                  "(assert (= (date.day (+ d3 (period.mk 1 0 0))) (- (date.day d3) 1)))(check-sat)")
        for near, year in (("2300-06-01", 2300), ("today", datetime.date.today().year)):
            model = json.loads(self.lines(script, "--json", f"--near={near}")[0])["model"]
            years = [int(date[:4]) for date in model.values()]
            self.assertIn(years[0], (1498, 1499))
            self.assertLessEqual(max(abs(other - year) for other in years[1:]), 5)

    def test_near_moves_times_and_leaves_them_round(self):
        script = "(declare-const t Instant)(declare-const w DateTime)(check-sat)"
        model = json.loads(self.lines(script, "--json", "--near=2500-07-01")[0])["model"]
        self.assertRegex(model["t"], r"^(2499|250[01])-..-..T..:00:00Z$")
        self.assertRegex(model["w"], r"^(2499|250[01])-..-..T..:00:00$")

    def test_a_model_prefers_a_recent_and_round_time(self):
        for ruled_out, clock in (("", "..:00:00"), ("minute", "..:..:00"), ("second", "..:..:..")):
            rule = f"(assert (distinct (datetime.{ruled_out} w) 0))" if ruled_out else ""
            script = f"(declare-const w DateTime){rule}(check-sat)"
            model = json.loads(self.lines(script, "--json")[0])["model"]
            self.assertRegex(model["w"], f"^20[23].-..-..T{clock}$")

    def test_json_and_statistics(self):
        done = run('(declare-const |a"b| Date)(declare-const n Int)(declare-const r Real)'
                   f'(assert (= |a"b| (date.mk (- 44) 3 15)))(assert (= n {10 ** 30}))(assert (= r 0.0))'
                   "(check-sat)(get-value (n))(assert (< n 0))(check-sat)(oops)",
                   "--json", "--explain", "--stats")
        first, second, third = map(json.loads, done.stdout.splitlines())
        self.assertEqual(first, {"status": "sat", "bounds": "none",
                                 "model": {'a"b': "-0044-03-15", "n": 10 ** 30, "r": "0.0"}})
        self.assertEqual(second["conflict"], [f"(= n {10 ** 30})", "(< n 0)"])
        self.assertEqual(third["status"], "error")
        self.assertRegex(done.stderr, r"(?s)\(\(n 1.*:parse-seconds.*:lower-seconds.*:solve-seconds")

    def test_batch_writes_one_table_and_resumes(self):
        self.need("parallel")
        folder = self.folder()
        (folder / "in").mkdir()
        (folder / "in" / "it's a $(file).smt2").write_text("(check-sat)(assert false)(check-sat)")
        (folder / "in" / "bad.smt2").write_text("(oops)")

        def table():
            execute([ROOT / "scripts" / "batch", "-o", "table.tsv", "in", "-b", "paper"], cwd=folder)
            return [line.split("\t") for line in (folder / "table.tsv").read_text().splitlines()]
        first = table()
        self.assertEqual([row[:3] for row in first], [
            ["file", "answers", "status"], ["in/bad.smt2", "error", "1"],
            ["in/it's a $(file).smt2", "sat,unsat", "0"]])
        (folder / "in" / "bad.smt2").write_text("(check-sat)")
        (folder / "in" / "a.datesat").write_text("x : date\nx.day == 32")
        second = table()
        self.assertEqual((second[1][:2], second[2:]), (["in/a.datesat", "unsat"], first[1:]))

    def test_batch_follows_links_and_reports_a_killed_job(self):
        self.need("parallel")
        folder = self.folder()
        (folder / "in").mkdir()
        (folder / "easy").write_text("(check-sat)")
        (folder / "in" / "link.smt2").symlink_to(folder / "easy")
        (folder / "in" / "hard.smt2").write_text(pigeonhole() + "(check-sat)")
        done = execute([ROOT / "scripts" / "batch", "in", "--", "--timeout", roomy(3)], cwd=folder)
        rows = (folder / "results.tsv").read_text().splitlines()[1:]
        self.assertEqual([row.split("\t")[:3] for row in rows],
                         [["in/hard.smt2", "", "unfinished"], ["in/link.smt2", "sat", "0"]])
        self.assertEqual(done.returncode, 1)
