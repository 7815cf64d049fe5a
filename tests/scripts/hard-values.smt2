; args: -k --bounds=2024-06-01..2024-06-05
; Values that Z3 does not give by itself.
; status: 1
(declare-datatype Maybe ((no) (so (day Date))))
(define-fun-rec open-day ((d Date)) Date
  (ite (<= (date.weekday d) 5) d (open-day (+ d (period.mk 0 0 1)))))
(define-fun-rec day-of ((i Int) (d Date)) Int (+ (date.day d) (day-of i d)))
(declare-const x Date)
(assert (forall ((i Int)) (= 77 (day-of i (+ x (period.mk 0 0 1))))))
;=> (error "hard-values.smt2:9:1: under a quantifier, a call of 'day-of' whose dates may be undefined is unsupported, unless it recurses under an ite that tests the quantified variable")
(check-sat-assuming ((match (so (+ x (period.mk 1 0 0))) ((any true)))))
;=> unsat
(assert (! (forall ((d Date)) (<= x d)) :named first))
(check-sat)
;=> sat
(get-assignment)
;=> ((first true))
(get-value ((open-day x)))
;=> (((open-day x) (date.mk 2024 6 3)))
(get-value ((<= x (day no) (date.mk 2024 6 5))))
;=> (((<= x (day no) (date.mk 2024 6 5)) true))
(get-value (x))
;=> ((x (date.mk 2024 6 1)))
