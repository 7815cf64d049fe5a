; Modified following on TARGET, the euro's settlement calendar, with the closing days in force
; since 2002. A payment rolls to the next open day, unless that is in the next month.

; Easter Sunday, by the Gregorian computus in the form that Meeus gives.
(define-fun easter ((y Int)) Date
  (let ((a (mod y 19)) (b (div y 100)) (c (mod y 100)))
  (let ((h (mod (+ (* 19 a) b (- (div b 4)) (- (div (+ b (- (div (+ b 8) 25)) 1) 3)) 15) 30)))
  (let ((l (mod (+ 32 (* 2 (mod b 4)) (* 2 (div c 4)) (- h) (- (mod c 4))) 7)))
    (+ (date.mk y 3 22) (period.mk 0 0 (- (+ h l) (* 7 (div (+ a (* 11 h) (* 22 l)) 451)))))))))

(define-fun on ((d Date) (month Int) (day Int)) Bool (and (= (date.month d) month) (= (date.day d) day)))
(define-fun target ((d Date)) Bool
  (and (<= (date.weekday d) 5)
       (not (or (on d 1 1) (on d 5 1) (on d 12 25) (on d 12 26)))
       (distinct (date.diff d (easter (date.year d))) (- 2) 1)))

(define-fun adjust ((d Date)) Date
  (let ((later ((_ date.next target) d)))
    (ite (= (date.month later) (date.month d)) later ((_ date.previous target) d))))

; Easter does not repeat every 400 years, so the dates are confined.
(declare-const due Date)
(assert (<= 2002 (date.year due) 2999))

; The first payment to move back by as much as three days is due on Easter Sunday 2002.
(push)
(assert (>= (date.diff due (adjust due)) 3))
(minimize due)
(check-sat)
;=> sat
(get-value (due (adjust due)))
;=> ((due (date.mk 2002 3 31)) ((adjust due) (date.mk 2002 3 28)))
(pop)

; Adjusting never swaps two payments.
(declare-const later Date)
(assert (<= due later (date.iso "2999-12-31")))
(assert (> (adjust due) (adjust later)))
(check-sat)
;=> unsat
