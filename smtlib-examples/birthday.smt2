; "The day before yesterday I was 25, and next year I turn 28." When is my birthday?
; The puzzle is from the DateSAT paper.

(declare-const birth Date)
(declare-const today Date)

; (period.mk YEARS MONTHS DAYS) is a length of time, and + moves a date by it.
(define-fun birthday ((age Int)) Date (+ birth (period.mk age 0 0)))

; Two days ago I had turned 25, but not yet 26.
(define-const two-days-ago Date (- today (period.mk 0 0 2)))
(assert (<= (birthday 25) two-days-ago))
(assert (< two-days-ago (birthday 26)))

(assert (= (date.year (birthday 28)) (+ (date.year today) 1)))
(assert (= (date.year today) 2026))

(check-sat)
;=> sat
(get-value (birth today))
;=> ((birth (date.mk 1999 12 31)) (today (date.mk 2026 1 1)))

; There is no other solution: ruling this one out leaves nothing.
(assert (distinct birth (date.mk 1999 12 31)))
(check-sat)
;=> unsat
