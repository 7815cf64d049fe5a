; A reply is due 30 days after service. A deadline on a weekend or a holiday rolls to the next
; day that is neither.

(define-fun is-holiday ((day Date)) Bool
  (or (= day (date.iso "2026-12-25"))
      (= day (date.iso "2026-12-28"))
      (= day (date.iso "2027-01-01"))))

; Weekdays count from Monday 1 to Sunday 7.
(define-fun is-open ((day Date)) Bool (and (<= (date.weekday day) 5) (not (is-holiday day))))

(define-const served Date (date.iso "2026-11-25"))
(declare-const deadline Date)

; The deadline is the earliest open day from the 30th day on.
(assert (>= deadline (+ served (period.mk 0 0 30))))
(assert (is-open deadline))
(minimize deadline)

(check-sat)
;=> sat
(get-value (deadline (date.weekday deadline)))
;=> ((deadline (date.mk 2026 12 29)) ((date.weekday deadline) 2))
