; args: -k
; also: -s cvc5, -e hybrid
; status: 1
(set-option :global-declarations true)
(push 3)
(declare-const x Date)
(define-const later Date (+ x (period.mk 0 1 0)))
(assert (= x (date.mk 2020 1 31)))
(check-sat)
;=> sat
(pop 2)
(get-info :assertion-stack-levels)
;=> (:assertion-stack-levels 1)
; x is still declared, free again, and still a date.
(assert (= (date.month later) 2))
(check-sat-assuming ((> (date.day later) 29)))
;=> unsat
(check-sat-assuming ((= (date.year x) 1800)))
;=> sat
(pop 2)
;=> (error "stack.smt2:20:1: cannot pop 2 levels; 1 are pushed")
(get-assertions)
;=> ((= (date.month later) 2))
(reset-assertions)
(get-assertions)
;=> ()
(check-sat-assuming ((= (date.month x) 2) (> (date.day x) 29)))
;=> unsat
(get-unsat-assumptions)
;=> ((= (date.month x) 2) (> (date.day x) 29))
(reset)
(push)
(declare-const x Int)
(pop)
(declare-const x Bool)
(assert (! (or (! x :named inner) (! false :named never)) :named outer))
(check-sat)
;=> sat
(get-assignment)
;=> ((inner true) (never false) (outer true))
