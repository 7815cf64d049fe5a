; 26 U.S.C. 338(g): a corporation that buys 80% of another's stock within 12 months may make an
; election up to the 15th day of the 9th month that begins after the month of the acquisition.
; Can an election made 500 days after the first purchase be in time? The DateSAT paper asks this.

(declare-const first-purchase Date)
(declare-const acquisition Date)
(declare-const election Date)

(assert (<= first-purchase acquisition election))
(assert (< acquisition (+ first-purchase (period.mk 0 12 0))))

; The 1st of the acquisition's month, then nine months and fourteen days on.
(define-const deadline Date (+ (date.month_start acquisition) (period.mk 0 9 14)))
(assert (<= election deadline))

(push)
(assert (= election (+ first-purchase (period.mk 0 0 500))))
(check-sat)
;=> sat
(pop)

; How late can it be at most?
(assert (= (date.year first-purchase) 2025))
(maximize (date.diff election first-purchase))
(check-sat)
;=> sat
(get-objectives)
;=> (objectives
;=>  ((date.diff election first-purchase) 654)
;=> )
