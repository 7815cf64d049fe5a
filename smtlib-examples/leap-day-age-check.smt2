; One service admits you from "birth + 18 years". Another asks whether your age in whole years is
; 18. Do they ever disagree?

(declare-const birth Date)
(declare-const today Date)

(define-const admitted Bool (>= today (+ birth (period.mk 18 0 0))))
(define-const adult Bool (>= (date.diff_years today birth) 18))
(assert (distinct admitted adult))

; Yes: adding years lowers 29 February to the 28th, a day before the age changes.
(push)
(assert (= (date.year today) 2026))
(check-sat)
;=> sat
(get-value (birth today admitted adult))
;=> ((birth (date.mk 2008 2 29)) (today (date.mk 2026 2 28)) (admitted true) (adult false))
(pop)

; For any other birthday they agree.
(assert (not (and (= (date.month birth) 2) (= (date.day birth) 29))))
(check-sat)
;=> unsat
