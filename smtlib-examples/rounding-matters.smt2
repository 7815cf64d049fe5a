; "A claim must be made within six months of the loss." The rule does not say what six months after
; 31 August is, and three conventions are in use. When does the choice decide a claim?

(declare-const loss Date)
(declare-const claim Date)
(define-const six-months Period (period.mk 0 6 0))

(define-const down Date (date.add loss six-months))      ; the month's last day
(define-const up Date (date.add_up loss six-months))     ; the 1st of the next month
(define-const over Date (date.add_over loss six-months)) ; the extra days spill over

(assert (distinct (<= claim down) (<= claim over)))

(push)
(assert (= claim (date.iso "2027-03-03")))
(check-sat)
;=> sat
(get-value (loss down up over))
;=> ((loss (date.mk 2026 8 31)) (down (date.mk 2027 2 28)) (up (date.mk 2027 3 1)) (over (date.mk 2027 3 3)))
(pop)

; date.rounds tells exactly when to worry.
(assert (not (date.rounds loss six-months)))
(check-sat)
;=> unsat
