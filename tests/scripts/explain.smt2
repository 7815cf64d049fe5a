; args: --explain --bounds=paper
; also: -s cvc5
(declare-const x Date)
(declare-const y Date)
(assert (> y x))
(push)
(assert (! (= (date.month x) 2) :named february))
(assert (> (date.year x) 2000))
(assert (= (date.day x) 30))
(check-sat)
;=> unsat
;=> ; conflict:
;=> ;   explain.smt2:7:1: (! (= (date.month x) 2) :named february)
;=> ;   explain.smt2:9:1: (= (date.day x) 30)
(pop)
(assert (> (date.year x) 2100))
(check-sat)
;=> unsat
;=> ; conflict:
;=> ;   explain.smt2:16:1: (> (date.year x) 2100)
;=> ;   the bounds 1900-03-01..2100-02-28
