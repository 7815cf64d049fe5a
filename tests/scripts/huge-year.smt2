; also: -s cvc5
(declare-const y Date)
(define-const day Period (period.mk 0 0 1))
(assert (= (date.year y) 400000000000000000000000000000100))
(assert (= (date.month y) 2))
(assert (= (date.month (+ y day)) 3))
(check-sat)
;=> sat
(get-value (y))
;=> ((y (date.mk 400000000000000000000000000000100 2 28)))
