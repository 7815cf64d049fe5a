; also: -e epoch, -e alpha-beta-table, -s cvc5
(set-option :date-bounds "1900-03-01..2100-02-28")
(declare-const x Date)
(declare-const on Bool)
(push)
; The step inside one addition may leave the window, where 2100 is no leap year.
(assert (or on (= x (date.mk 2100 2 15))))
(assert (not on))
(assert (distinct (+ x (period.mk 0 1 (- 30))) (date.mk 2100 2 13)))
(check-sat)
;=> unsat
(pop)
(push)
; A term may not, even under `or`.
(assert (or true (= x (+ x (period.mk 200 0 0)))))
(check-sat)
;=> unsat
(pop)
(assert (ite (< x (date.mk 1901 1 1)) (= x (+ x (period.mk 200 0 0))) true))
(minimize x)
(check-sat)
;=> sat
(get-value (x))
;=> ((x (date.mk 1901 1 1)))
(get-option :date-bounds)
;=> "1900-03-01..2100-02-28"
