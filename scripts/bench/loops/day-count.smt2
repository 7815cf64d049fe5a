; Within a year, the 30E/360 day count falls short of the true one by at most seven days.
(define-fun counted ((x Date)) Int
  (+ (* 360 (date.year x)) (* 30 (date.month x)) (ite (< (date.day x) 30) (date.day x) 30)))
(declare-const x Date)
(declare-const n Int)
(assert (<= 0 n 366))
(assert (> (- n (- (counted (+ x (period.mk 0 0 n))) (counted x))) 7))
(check-sat)
