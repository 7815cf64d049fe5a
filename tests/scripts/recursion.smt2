; also: -e epoch, -s z3
(define-fun-rec add-months ((d Date) (n Int)) Date
  (ite (<= n 0) d (add-months (+ d (period.mk 0 1 0)) (- n 1))))
(define-fun-rec leap-days ((from Int) (n Int)) Int
  (ite (<= n 0) 0 (+ (date.day (date.mk from 2 29)) (leap-days (+ from 4) (- n 1)))))
(define-fun-rec pick ((n Int) (a Int) (b Int)) Int (ite (<= n 0) a (pick (- n 1) b a)))
(define-fun-rec times ((n Int) (p Period)) Period
  (ite (<= n 0) (period.mk 0 0 0) (+ p (times (- n 1) p))))
(declare-const x Date)
(declare-const y Int)
(assert (= x (add-months (date.mk 2023 1 31) 3)))
(assert (= y 2023))
(check-sat)
;=> sat
(get-value (x (times 2 (period.mk 1 2 3))))
;=> ((x (date.mk 2023 4 28)) ((times 2 (period.mk 1 2 3)) (period.mk 2 4 6)))
(check-sat-assuming ((> (leap-days 2092 2) 0)))
;=> sat
(check-sat-assuming ((> (leap-days 2092 3) 0)))
;=> unsat
; An argument counts only where the unfolding uses it.
(check-sat-assuming ((> (pick 2 1 (date.day (date.mk y 2 29))) 0)))
;=> sat
(check-sat-assuming ((> (pick 1 1 (date.day (date.mk y 2 29))) 0)))
;=> unsat
