; Some months on and as many back loses at most three days.
(declare-const x Date)
(declare-const n Int)
(assert (<= 0 n 239))
(assert (> (date.diff x (- (+ x (period.mk 0 n 0)) (period.mk 0 n 0))) 3))
(check-sat)
