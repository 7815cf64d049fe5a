; A library routine, proved. Fliegel and Van Flandern's formula for the Julian day number, in C:
;
;   int a = (m - 14) / 12;
;   return 1461 * (y + 4800 + a) / 4 + 367 * (m - 2 - 12 * a) / 12
;        - 3 * ((y + 4900 + a) / 100) / 4 + d - 32075;
;
; An int is 32 bits that wrap, and bvsdiv rounds toward zero as C does.

(define-sort int () (_ BitVec 32))
(define-fun int ((n Int)) int ((_ int2bv 32) n))

(define-fun julian ((y int) (m int) (d int)) int
  (let ((a (bvsdiv (bvsub m (int 14)) (int 12))))
    (bvadd (bvsdiv (bvmul (int 1461) (bvadd y (int 4800) a)) (int 4))
           (bvsdiv (bvmul (int 367) (bvsub m (bvadd (int 2) (bvmul (int 12) a)))) (int 12))
           (bvneg (bvsdiv (bvmul (int 3) (bvsdiv (bvadd y (int 4900) a) (int 100))) (int 4)))
           (bvsub d (int 32075)))))

; Is there a day in the years 1 to 9999 that it gets wrong? 1970-01-01 is Julian day 2440588.
(declare-const x Date)
(assert (<= 1 (date.year x) 9999))
(assert (distinct (julian (int (date.year x)) (int (date.month x)) (int (date.day x)))
                  (int (+ (date.to_days x) 2440588))))
(check-sat)
;=> unsat
