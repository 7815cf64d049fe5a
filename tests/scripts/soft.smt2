; args: --solver=z3
; The solver itself optimises when an objective is soft or real.
(declare-const x Date)
(declare-const r Real)
(assert (<= (date.mk 2026 1 1) x (date.mk 2026 1 4)))
(assert (<= r (/ (date.day x) 2)))
(assert-soft (= (date.weekday x) 6) :weight 2 :id weekend)
(assert-soft (= (date.weekday x) 7) :weight 1 :id weekend)
(maximize r)
(minimize x)
(check-sat)
;=> sat
(get-objectives)
;=> (objectives
;=>  (weekend 1)
;=>  (r (/ 3.0 2.0))
;=>  (x (date.mk 2026 1 3))
;=> )
