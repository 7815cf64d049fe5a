; Dates inside other theories: a record, a function and a quantified rule.

(declare-datatype Lease ((lease (starts Date) (ends Date))))
(declare-sort Tenant 0)
(declare-fun lease-of (Tenant) Lease)

; Every lease runs for at least 90 days.
(assert (forall ((who Tenant))
  (>= (ends (lease-of who)) (+ (starts (lease-of who)) (period.mk 0 0 90)))))

; So one that starts in 2026 cannot be over by March.
(declare-const someone Tenant)
(assert (= (date.year (starts (lease-of someone))) 2026))
(assert (< (ends (lease-of someone)) (date.iso "2026-04-01")))
(check-sat)
;=> unsat
