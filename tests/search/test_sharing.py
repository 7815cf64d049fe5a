"""The race with the solver, sweeps on several threads, and where the time is booked."""
import re
import signal
import time

from oracles.reference import Day, show
from support import Case, for_each, pigeonhole, roomy, run

X = "(declare-const x Date)"
# A sweep takes 3 billion days over this, and Z3 a moment.
APRIL_31 = ("(and (= (mod (date.to_days x) 20011) 5) (= (date.day x) 31)"
            " (or (= (date.month x) 4) (= (date.month x) 6)))")
ROUTES = {"api": "", "text": "(declare-fun f (Int) Int)(assert (> (f 1) (f 2)))"}
SWEEP_AND_SOLVER = "--search=long-sweep,exact"


def deciders(done):
    return re.search(r":decided-by \((.*)\)", done.stderr)[1].split()


@for_each("the_solver_overtakes_a_sweep", ROUTES)
@for_each("the_stack_goes_on_after_a_race", ROUTES)
@for_each("a_timeout_ends_both", ROUTES)
@for_each("ctrl_c_ends_both", ROUTES)
class Race(Case):
    def the_solver_overtakes_a_sweep(self, route):
        for limit in ([], ["-t", "100"]):
            done = run(f"{X}{ROUTES[route]}(assert {APRIL_31})(check-sat)", "--stats", SWEEP_AND_SOLVER,
                       *limit)
            self.assertEqual((done.stdout, deciders(done)), ("unsat\n", ["exact"]))

    def the_stack_goes_on_after_a_race(self, route):
        text = (f"{X}{ROUTES[route]}(declare-const n Int)(declare-const p Bool)(declare-const q Bool)"
                f"(assert (=> p {APRIL_31}))(push)(assert (or p (<= 0 n 1000)))(maximize n)(check-sat)"
                "(get-value (n p))(pop)(check-sat-assuming (q p))(get-unsat-assumptions)"
                "(assert (= x (date.mk 2024 2 29)))(check-sat)(get-value (x))")
        self.assertEqual(self.lines(text, SWEEP_AND_SOLVER), [
            "sat", "((n 1000) (p false))", "unsat", "(p)", "sat", "((x (date.mk 2024 2 29)))"])

    def a_timeout_ends_both(self, route):
        text = f"{ROUTES[route]}(push){pigeonhole()}(check-sat)(get-info :reason-unknown)(pop)(check-sat)"
        self.assertEqual(self.lines(text, "-t", roomy(1)), ["unknown", "(:reason-unknown timeout)", "sat"])

    def ctrl_c_ends_both(self, route):
        client = self.converse(SWEEP_AND_SOLVER)
        self.assertEqual(client.ask(f'{ROUTES[route]}(push){pigeonhole()}(echo "go")(check-sat)\n'), '"go"')
        time.sleep(2)
        client.process.send_signal(signal.SIGINT)
        self.assertEqual(client.ask(""), "unknown")
        self.assertEqual(client.ask("(get-info :reason-unknown)\n"), "(:reason-unknown interrupted)")
        self.assertEqual(client.ask("(pop)(check-sat)\n"), "sat")

    def test_a_solver_that_gives_up_leaves_the_sweep_to_decide(self):
        text = f"{X}{ROUTES['text']}(assert {APRIL_31.replace('20011', '1009')})(check-sat)"
        self.assertEqual(self.lines(text, "rlimit=300", "--search=exact"), ["unknown"])
        self.assertEqual(self.lines(text, "rlimit=300", SWEEP_AND_SOLVER), ["unsat"])


class Threads(Case):
    FIRST, LAST = Day(2000, 1, 1).number(), Day(60000, 1, 1).number()
    WIDE = f"{X}(define-const n Int (date.to_days x))(assert (<= {FIRST} n {LAST}))"
    # The days that meet it lie in different threads' stretches, and are far from the first.
    RARE = "(assert (and (= (mod n 1009) 7) (= (mod n 997) 3) (> (mod n 30000001) 9000000)))"
    DAYS = [n for n in range(7, LAST + 1, 1009) if n % 997 == 3 and n > 9000000]

    def reply(self, text, *arguments):
        replies = [self.lines(text, "--search=long-sweep", f"--threads={count}", *arguments)
                   for count in (1, 2, 7)]
        self.assertEqual(replies[1:], replies[:1] * 2)
        return replies[0]

    def test_the_first_model(self):
        self.assertEqual(self.reply(f"{self.WIDE}{self.RARE}(check-sat)(get-value (n))"),
                         ["sat", f"((n {self.DAYS[0]}))"])

    def test_the_first_of_equal_optima(self):
        best = max(self.DAYS, key=lambda n: n % 1009000 // 504500)
        self.assertEqual(self.reply(f"{self.WIDE}{self.RARE}(maximize (div (mod n 1009000) 504500))"
                                    "(check-sat)(get-value (n))"), ["sat", f"((n {best}))"])

    def test_an_optimum_that_takes_every_block(self):
        best = max(self.DAYS, key=lambda n: n % 10007)
        self.assertEqual(self.reply(f"{self.WIDE}{self.RARE}(maximize (mod n 10007))(check-sat)"
                                    "(get-value (n))"), ["sat", f"((n {best}))"])

    def test_one_model_among_three_variables(self):
        text = (f"{X}(declare-const a Int)(declare-const b Int)(assert (<= 0 a 60))(assert (<= 0 b 50))"
                "(assert (<= 0 (date.to_days x) 9999))(assert (= (mod (* 7919 (+ (* 10000 (+ (* 61 b) a))"
                f" (date.to_days x))) 40000003) {7919 * (10000 * (61 * 37 + 59) + 9876) % 40000003}))"
                "(check-sat)(get-value (a b x))")
        self.assertEqual(self.reply(text),
                         ["sat", f"((a 59) (b 37) (x {show(Day(1970, 1, 1).plus_days(9876))}))"])

    def test_a_list(self):
        lines = self.reply(f"{self.WIDE}{self.RARE}(check-sat)", "--all=x")
        self.assertIn(f"takes {len(self.DAYS)} values", lines[1])

    def test_a_wrong_number(self):
        for count in ("0", "-1", "two", ""):
            done = run("", f"--threads={count}")
            self.assertEqual(done.returncode, 2)
            self.assertIn("the threads are all, or a whole number", done.stderr)


class Books(Case):
    """Work that ends only at its timeout cannot have taken less."""

    def solving(self, text, *arguments):
        stats = run(text, "--stats", "-t", "1", *arguments).stderr
        return sum(map(float, re.findall(r":(?:solve|lower)-seconds ([\d.]+)", stats)))

    def test_a_check_that_is_cut_short_in_a_sweep(self):
        text = f"{X}(assert {APRIL_31})(check-sat)"
        self.assertGreater(self.solving(text, "--search=long-sweep", "--threads=1"), 0.99)

    def test_a_check_that_goes_straight_to_z3(self):
        text = re.sub(r"\(date.mk 2020 1 (\d+)\)", r"\1", pigeonhole()).replace("Date", "Int")
        self.assertGreater(self.solving(text + "(check-sat)", "-in"), 0.99)
