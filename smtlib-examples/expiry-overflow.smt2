; A 32-bit routine, refuted. It tells whether a 25-year warranty still runs, from times in seconds:
;
;   int32_t expiry = sold + 25 * 31557600;   /* years of 365.25 days */
;   return now < expiry;
;
; On the day of the sale the answer should be yes. Find the first day on which it is not.

(define-fun seconds ((d Date)) (_ BitVec 32) ((_ int2bv 32) (* 86400 (date.to_days d))))
(define-fun covered ((sold Date) (now Date)) Bool
  (bvslt (seconds now) (bvadd (seconds sold) (_ bv788940000 32))))

(declare-const sold Date)
(assert (<= 1970 (date.year sold) 2037))
(assert (not (covered sold sold)))
(minimize sold)
(check-sat)
;=> sat
(get-value (sold))
;=> ((sold (date.mk 2013 1 19)))
