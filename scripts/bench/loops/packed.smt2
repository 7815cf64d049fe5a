; Dates packed into 32 bits sort as the dates do. No period is known for it, so every day is tried.
(define-fun word ((n Int)) (_ BitVec 32) ((_ int2bv 32) n))
(define-fun packed ((x Date)) (_ BitVec 32)
  (bvor (bvshl (word (date.year x)) (word 9)) (bvshl (word (date.month x)) (word 5)) (word (date.day x))))
(declare-const x Date)
(assert (<= 1 (date.year x) 99999))
(assert (bvuge (packed x) (packed (+ x (period.mk 0 0 1)))))
(check-sat)
