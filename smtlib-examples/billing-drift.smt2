; A billing job adds one month to the previous bill's date. The contract counts months from the
; day of signing. How far apart can the third bill be?

(declare-const signed Date)
(define-const month Period (period.iso "P1M"))

(define-const by-the-job Date (+ signed month month month))
(define-const by-the-contract Date (+ signed (* 3 month)))

(assert (= (date.year signed) 2026))
(maximize (date.diff by-the-contract by-the-job))
(check-sat)
;=> sat

; Once February has lowered the day, the job never gets it back.
(get-value (signed by-the-job by-the-contract))
;=> ((signed (date.mk 2026 12 31)) (by-the-job (date.mk 2027 3 28)) (by-the-contract (date.mk 2027 3 31)))
