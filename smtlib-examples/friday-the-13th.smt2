; Every year has a Friday the 13th. With no bounds, unsat is a proof for all years.

(declare-const year Int)
(define-fun is-unlucky ((month Int)) Bool (= (date.weekday (date.mk year month 13)) 5))

; These seven months are enough.
(assert (not (or (is-unlucky 5) (is-unlucky 6) (is-unlucky 7) (is-unlucky 8)
                 (is-unlucky 9) (is-unlucky 10) (is-unlucky 11))))
(check-sat)
;=> unsat
