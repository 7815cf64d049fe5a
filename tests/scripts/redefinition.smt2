; A name that is defined again after a pop has its new meaning.
; also: -s z3, -b paper
(push)
(declare-datatype P ((a (d Date))))
(define-fun-rec f ((n Int)) Int (ite (<= n 0) 1 (f (- n 1))))
(declare-const p P)
(assert (= (date.day (d p)) (f 1)))
(check-sat)
;=> sat
(pop)
(declare-datatype P ((a (d Date) (e Bool)) (b)))
(define-fun-rec f ((n Int)) Int (ite (<= n 0) 2 (f (- n 1))))
(declare-const p P)
(declare-const q P)
(assert (and (is-a p) (is-a q) (distinct p q) (e p)))
(assert (= (d p) (d q) (date.mk 2020 1 (f 1))))
(check-sat)
;=> sat
(get-value (q))
;=> ((q (a (date.mk 2020 1 2) false)))
