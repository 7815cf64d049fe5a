; A scheduler in New York starts a job whenever the wall clock shows a set time. Does the job run
; exactly once on every date?

(define-const here Zone (zone.named "America/New_York"))
(define-fun runs ((day Date) (hour Int) (minute Int)) Int
  (datetime.occurrences (datetime.mk day hour minute 0) here))

(declare-const day Date)
(assert (>= day (date.iso "2026-01-01")))

; Not at 02:30. The first night on which it fails is the one that summer time cuts short.
(push)
(assert (distinct (runs day 2 30) 1))
(minimize day)
(check-sat)
;=> sat
(get-value (day (runs day 2 30)))
;=> ((day (date.mk 2026 3 8)) ((runs day 2 30) 0))
(pop)

; An hour earlier it runs twice instead, in the autumn.
(push)
(assert (distinct (runs day 1 30) 1))
(minimize day)
(check-sat)
;=> sat
(get-value (day (runs day 1 30)))
;=> ((day (date.mk 2026 11 1)) ((runs day 1 30) 2))
(pop)

; Any time from 03:00 on is safe, for as long as the zone keeps its rule.
(declare-const hour Int)
(declare-const minute Int)
(assert (and (<= 3 hour 23) (<= 0 minute 59)))
(assert (distinct (runs day hour minute) 1))
(check-sat)
;=> unsat
