"""Questions on times as users word them, on the zones of oracles/today.zi."""
import datetime
import json
import zoneinfo

from support import TODAYS_RULES, Case, for_each, run, with_zones

PRELUDE = """
(define-const ny Zone (zone.named "America/New_York"))(define-const london Zone (zone.named "Europe/London"))
(define-const sydney Zone (zone.named "Australia/Sydney"))(define-const utc Zone (zone.named "UTC"))
(define-const a-day Period (period.mk 0 0 1))(define-const a-month Period (period.mk 0 1 0))
(define-fun day ((t Instant) (z Zone)) Date (datetime.date (instant.local t z)))
(define-fun hour ((t Instant) (z Zone)) Int (datetime.hour (instant.local t z)))
(define-fun works ((t Instant) (z Zone)) Bool (and (<= (date.weekday (day t z)) 5) (<= 9 (hour t z) 16)))
(define-fun runs ((d Date)) Int (datetime.occurrences (datetime.mk d 2 30 0) ny))
(define-fun skipped ((d Date)) Bool (= (runs d) 0))
(define-fun is-close ((d Date)) Bool
  (and (<= (date.weekday d) 5) (< (hour (datetime.instant (datetime.mk d 12 0 0) ny) london) 17)))
(define-const start Instant (instant.iso "2027-01-01T00:00Z"))(define-const first Date (date.mk 2027 1 1))
"""
T = "(declare-const t Instant)(assert (>= t start))"
TU = f"{T}(declare-const u Instant)(assert (< t u))"
D = "(declare-const d Date)(assert (>= d first))"
W, Z, N = "(declare-const w DateTime)", "(declare-const z Zone)", "(declare-const n Int)"

# Each is true for all years. Its negation follows.
CLAIMS = {
    "no instant shows a time in a gap":
        f"{T}{W}{Z}(assert (= (datetime.occurrences w z) 0))(assert (= (instant.local t z) w))",
    "some instant shows any other":
        f"{W}(assert (= (datetime.occurrences w ny) 1))"
        "(assert (not (exists ((t Instant)) (= (instant.local t ny) w))))",
    "no time is shown three times":
        f"{TU}{Z}(declare-const v Instant)(assert (< u v))"
        "(assert (= (instant.local t z) (instant.local u z) (instant.local v z)))",
    "an instant is one of its two readings":
        "(assert (not (forall ((t Instant) (z Zone)) (or (= t (datetime.earlier (instant.local t z) z)) "
        "(= t (datetime.later (instant.local t z) z))))))",
    "a clock gains at most an hour in any time":
        f"{T}(declare-const k Duration)(assert (>= k (duration.hours 0)))"
        "(assert (> (- (instant.local (+ t k) ny) (instant.local t ny)) (+ k (duration.hours 1))))",
    "and any number of days are at most an hour too long":
        f"{T}{N}(assert (> (- (instant.add t (period.mk 0 0 n) ny) t) (duration.hours (+ (* 24 n) 1))))",
    "a date lasts from its start to the next":
        f"{T}{D}{Z}(assert (<= (date.start d z) t))(assert (< t (date.start (+ d a-day) z)))"
        "(assert (distinct (day t z) d))",
    "equations lead to the start of the day":
        f"{TU}{W}{D}{Z}(assert (= w (instant.local t z)))(assert (= d (datetime.date w)))"
        "(assert (= u (date.start d z)))",
    "daytime is safe, field by field":
        f"{Z}{N}(declare-const y Int)(declare-const m Int)(declare-const h Int)(assert (<= 3 h 23))"
        "(assert (distinct 1 (datetime.occurrences (datetime.mk (date.mk y m n) h 0 0) z)))",
    "a count of seconds gives the local date":
        f"{N}(define-const t Instant (instant.from_seconds n))(assert (distinct (day t ny) "
        "(date.from_days (div (+ n (duration.to_seconds (instant.offset t ny))) 86400))))",
    "and a word of them the hour":
        "(declare-const s (_ BitVec 32))(assert (distinct (hour (instant.from_seconds (bv2nat s)) utc) "
        "(bv2nat (bvudiv (bvurem s (_ bv86400 32)) (_ bv3600 32)))))",
    "five single days from noon make five days":
        f"{T}(define-fun-rec on ((t Instant) (n Int)) Instant (ite (<= n 0) t "
        "(on (instant.add t a-day ny) (- n 1))))(assert (= (hour t ny) 12))"
        "(assert (distinct (on t 5) (instant.add t (period.mk 0 0 5) ny)))",
    "each year skips one night":
        f"{N}(assert (>= n 2007))"
        "(assert (distinct 1 ((_ date.sum skipped) (date.mk n 1 1) (date.mk n 12 31))))",
    "so no year skips none":
        f"{N}(assert (>= n 2007))(assert (forall ((d Date)) (=> (= (date.year d) n) (not (skipped d)))))",
    "the next such night is within 53 weeks":
        f"{D}(assert (> (date.diff ((_ date.next skipped) d) d) 370))",
    "a loop over 700 nights misses at most two":
        f"{D}{N}(define-fun-rec total ((d Date) (n Int)) Int (ite (<= n 0) 0 "
        "(+ (runs d) (total (+ d a-day) (- n 1)))))(assert (<= 0 n 700))(assert (< (total d n) (- n 2)))",
    "New York and Sydney never work with London":
        f"{T}(assert (and (works t ny) (works t sydney) (works t london)))",
    "an array of instants keeps its order in UTC":
        "(declare-const a (Array Int Instant))(assert (< (select a 0) (select a 1)))"
        "(assert (> (instant.local (select a 0) utc) (instant.local (select a 1) utc)))",
    "a function gives one zone for one argument":
        f"{T}{N}(declare-fun home (Int) Zone)(assert (= n 1))"
        "(assert (distinct (instant.offset t (home n)) (instant.offset t (home 1))))",
}

# With the value of the objective.
OPTIMA = {
    "most that a clock gains":
        (f"{TU}(maximize (- (- (instant.local u ny) (instant.local t ny)) (- u t)))", "PT1H"),
    "the widest gap between two zones, which is from Chicago in winter to Sydney":
        (f"{T}{Z}(declare-const y Zone)(maximize (- (instant.offset t z) (instant.offset t y)))", "PT17H"),
    "the longest month has 31 days and an hour":
        (f"{T}{Z}(maximize (duration.to_hours (- (instant.add t a-month z) t)))", 745),
    "the first hour after midnight that is safe everywhere":
        (f"{N}(assert (<= 1 n 23))(assert (forall ((z Zone) (d Date)) "
         "(= 1 (datetime.occurrences (datetime.mk d n 0 0) z))))(minimize n)", 3),
    "a long call has to wait for the Monday after America's change":
        (f"{T}(assert (forall ((u Instant)) (=> (<= t u (+ t (duration.minutes 200))) "
         "(and (works u ny) (works u london)))))(minimize t)", "2027-03-15T13:00:00Z"),
    "the longest day, as a Real":
        (f"{D}(maximize (/ (to_real (duration.to_minutes (- (date.start (+ d a-day) ny) "
         "(date.start d ny)))) 60.0))", "25.0"),
    "overlaps have no end":
        (f"{T}(assert (= (datetime.occurrences (instant.local t ny) ny) 2))(maximize t)", "oo"),
}

# With a part of the model, of which there is only one.
MODELS = {
    "a zone is known by its offset": (
        f"{Z}(assert (forall ((t Instant)) (= (instant.offset t z) (duration.minutes 345))))",
        "z", "Asia/Kathmandu"),
    "also where a function gives it": (
        f"{Z}(declare-fun home (Int) Zone)(declare-fun due (Int) Instant)(assert (= z (home 2)))"
        "(assert (distinct (home 1) z))(assert (= (instant.offset (due 1) (home 2)) (duration.minutes 345)))",
        "z", "Asia/Kathmandu"),
    "an event in a record ends when it starts": (
        f"{D}(declare-datatype Event ((event (at Instant) (place Zone))))(declare-const e Event)"
        "(assert (= (place e) ny))(assert (= d (day (at e) ny)))(assert (= (date.year d) 2027))"
        "(assert (= (instant.local (at e) (place e)) (instant.local (+ (at e) (duration.hours 1)) ny)))",
        "d", "2027-11-07"),
}


@for_each("claim", CLAIMS)
@for_each("optimum", OPTIMA)
@for_each("model", MODELS)
class TimeWordings(Case):
    def setUp(self):
        self.zones = self.compiled_zones(TODAYS_RULES)

    def answer(self, script):
        done = run(f"{PRELUDE}{script}(check-sat)", "--json", env=with_zones(self.zones))
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return json.loads(done.stdout)

    def best(self, script):
        return self.answer(script)["objectives"][0]["value"]

    def claim(self, name):
        self.assertEqual(self.answer(CLAIMS[name])["status"], "unsat")

    def optimum(self, name):
        self.assertEqual(self.best(OPTIMA[name][0]), OPTIMA[name][1])

    def model(self, name):
        script, constant, value = MODELS[name]
        self.assertEqual(self.answer(script)["model"][constant], value)

    def test_a_time_of_day_is_listed_as_one_range(self):
        for equation in ("(= k (datetime.time w))", "(= (- (duration.hours 5) k) (datetime.time w))"):
            done = run(f"{PRELUDE}{W}(declare-const k Duration)(assert (= (datetime.occurrences w ny) 0))"
                       f"(assert (= (date.year (datetime.date w)) 2027))(assert {equation})(check-sat)",
                       "--json", "--all=k", env=with_zones(self.zones))
            self.assertEqual(json.loads(done.stdout)["all"],
                             [["PT2H0.000000001S", "PT3H"] if "5" in equation
                              else ["PT2H", "PT2H59M59.999999999S"]])

    def test_a_calendar_that_reads_two_zones(self):
        with open(self.zones / "America/New_York", "rb") as a, open(self.zones / "Europe/London", "rb") as b:
            ny, london = zoneinfo.ZoneInfo.from_file(a), zoneinfo.ZoneInfo.from_file(b)
        noons = (datetime.datetime(2027, 1, 1, 12, tzinfo=ny) + datetime.timedelta(n) for n in range(147000))
        close = [n for n, noon in enumerate(noons)
                 if noon.isoweekday() <= 5 and noon.astimezone(london).hour < 17]
        self.assertEqual(self.best(f"{D}(maximize (date.diff ((_ date.add is-close) d 5) d))"),
                         max(b - a for a, b in zip(close, close[5:])))
        for day in (70, 5000, 146500):
            count = f"((_ date.diff is-close) (+ first (period.mk 0 0 {day})) first)"
            self.assertEqual(self.answer(f"{N}(assert (= n {count}))")["model"]["n"],
                             sum(0 < n <= day for n in close))
