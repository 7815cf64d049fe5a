; A plan. Work starts on weekdays, durations are in working days, and waits are in calendar time.

(define-fun workday ((d Date)) Bool (<= (date.weekday d) 5))
(declare-const survey Date)
(declare-const foundation Date)
(declare-const frame Date)
(declare-const wiring Date)
(declare-const plumbing Date)
(declare-const handover Date)
(assert (and (workday survey) (workday foundation) (workday frame) (workday wiring) (workday plumbing)))

(assert (! (>= survey (date.iso "2027-01-25")) :named access))
(assert (! (>= foundation (+ (date.add_workdays survey 4) (period.mk 0 1 0))) :named permit))
(assert (! (>= frame (+ (date.add_workdays foundation 10) (period.mk 0 0 28))) :named curing))
(assert (! (and (>= wiring (date.add_workdays frame 15)) (>= plumbing (date.add_workdays frame 8)))
           :named framed))

; One crew does both jobs, in either order.
(assert (! (or (>= wiring (date.add_workdays plumbing 9)) (>= plumbing (date.add_workdays wiring 6)))
           :named crew))

; Handovers are on the first of a month.
(assert (! (and (>= handover (date.add_workdays wiring 6)) (>= handover (date.add_workdays plumbing 9))
                (= (date.day handover) 1))
           :named finished))

(push)
(minimize handover)
(check-sat)
;=> sat
(get-value (handover))
;=> ((handover (date.mk 2027 6 1)))
(pop)

; What rules out May? Not the crew: there is too little time even with two.
(assert (< handover (date.iso "2027-06-01")))
(check-sat)
;=> unsat
(get-unsat-core)
;=> (access permit curing framed finished)
