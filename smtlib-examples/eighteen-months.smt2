; Is this refactoring safe? The old code asks whether an event falls before "base + 18 months".
; The new code counts whole months by hand. The example is from the DateSAT paper.
;
; To prove two things equal, assert that they differ: unsat is a proof, and sat a counterexample.

(declare-const base Date)
(declare-const event Date)
(assert (<= base event))

(define-const old-result Bool (< event (+ base (period.mk 0 18 0))))

(define-const elapsed Int
  (+ (* 12 (- (date.year event) (date.year base)))
     (- (date.month event) (date.month base))
     (ite (< (date.day event) (date.day base)) (- 1) 0)))
(define-const new-result Bool (< elapsed 18))

(assert (distinct old-result new-result))

; They do differ. Here is the first case from 2024 on: September has no 31st.
(push)
(assert (>= base (date.iso "2024-01-01")))
(minimize base)
(check-sat)
;=> sat
(get-value (base event))
;=> ((base (date.mk 2024 3 31)) (event (date.mk 2025 9 30)))
(pop)

; Away from month ends they agree, in every year.
(assert (<= (date.day base) 28))
(check-sat)
;=> unsat
