; also: -e hybrid, -s z3
; status: 1
(declare-const x Date)
(declare-const y Int)
(assert (<= 2021 y 2023))
(define-fun leap-day ((year Int)) Date (date.mk year 2 29))
(define-fun first ((a Date) (b Date)) Date a)
(check-sat-assuming ((not (= x (leap-day y)))))
;=> unsat
(check-sat-assuming ((=> false (= x (leap-day 2023)))))
;=> unsat
(check-sat-assuming ((= x (ite (date.valid y 2 29) (leap-day y) (date.mk y 3 1)))))
;=> sat
(check-sat-assuming ((let ((unused (leap-day y))) (= x (first x unused)))))
;=> sat
(get-value ((leap-day y)))
;=> (error "undefined.smt2:16:13: this term is undefined in the model: it has a date that is not in the calendar")
(push)
(assert (! (> y 0) :named harmless))
(assert (! (or true (= x (leap-day y))) :named owner))
(check-sat)
;=> unsat
(get-unsat-core)
;=> (owner)
(pop)
(push)
(maximize (leap-day y))
(check-sat)
;=> unsat
(pop)
; A quantifier ranges over the values that meet its conditions.
(check-sat-assuming ((forall ((k Int)) (=> (<= 2021 k 2023) (distinct (leap-day k) (leap-day k))))))
;=> sat
(check-sat-assuming ((exists ((k Int)) (and (<= 2021 k 2023) (= x (leap-day k))))))
;=> unsat
; This condition mentions no bound variable, so it is the assertion's.
(check-sat-assuming ((forall ((k Int)) (or (= k k) (= x (leap-day y))))))
;=> unsat
