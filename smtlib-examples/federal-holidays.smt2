; Business days under the US federal holidays of 5 U.S.C. 6103, as they stand today.

(define-fun on ((d Date) (month Int) (day Int)) Bool (and (= (date.month d) month) (= (date.day d) day)))
(define-fun fixed ((d Date)) Bool
  (or (on d 1 1) (on d 7 4) (on d 11 11) (on d 12 25) (and (on d 6 19) (>= (date.year d) 2021))))

; One that falls on a Saturday is observed on the Friday before, and on a Sunday, the Monday after.
(define-fun observed ((d Date)) Bool
  (or (fixed d)
      (and (= (date.weekday d) 5) (fixed (+ d (period.mk 0 0 1))))
      (and (= (date.weekday d) 1) (fixed (- d (period.mk 0 0 1))))))

(define-fun nth ((d Date) (n Int) (weekday Int) (month Int)) Bool
  (and (= (date.month d) month) (= (date.weekday d) weekday) (= (div (+ (date.day d) 6) 7) n)))
(define-fun floating ((d Date)) Bool
  (or (nth d 3 1 1) (nth d 3 1 2) (nth d 1 1 9) (nth d 2 1 10) (nth d 4 4 11)
      (and (= (date.month d) 5) (= (date.weekday d) 1) (>= (date.day d) 25))))

(define-fun open ((d Date)) Bool (and (<= (date.weekday d) 5) (not (observed d)) (not (floating d))))

; New Year's Day 2028 is a Saturday, so a filing due on the last day of 2027 rolls into January.
(check-sat)
;=> sat
(eval ((_ date.next open) (date.iso "2027-12-31")))
;=> (date.mk 2028 1 3)
(eval ((_ date.diff open) (date.iso "2027-12-31") (date.iso "2026-12-31")))
;=> 249

; How long can 250 business days take, over all start dates in all years?
(declare-const start Date)
(define-const wait Int (date.diff ((_ date.add open) start 250) start))
(maximize wait)
(check-sat)
;=> sat
(get-value (wait))
;=> ((wait 368))
