; also: -e naive, -e epoch, -e hybrid, -e alpha-beta, -e alpha-beta-table, -s cvc5, -s z3
(declare-const x Date)
(define-fun month () Period (period.mk 0 1 0))
(define-fun day () Period (Period 0 0 1))
(define-fun sum-is ((from Date) (sum Date) (wanted Date)) Bool (and (= x from) (= sum wanted)))
(check-sat-assuming ((sum-is (Date 2017 12 30) (+ x (period.mk 2 2 1)) (Date 2020 3 1))))
;=> sat
(check-sat-assuming ((sum-is (Date 2020 1 30) (+ x month day) (Date 2020 3 1))))
;=> sat
(check-sat-assuming ((sum-is (Date 2020 1 30) (+ x day month) (Date 2020 2 29))))
;=> sat
(check-sat-assuming ((sum-is (Date 2020 2 29) (+ x (period.iso "P1Y") month) (Date 2021 3 28))))
;=> sat
(check-sat-assuming ((sum-is (Date 2020 2 29) (+ x (period.mk 1 1 0)) (Date 2021 3 28))))
;=> unsat
(check-sat-assuming ((sum-is (Date 2072 2 29) (+ x (* 28 (period.mk 1 0 0))) (Date 2100 2 28))))
;=> sat
(get-value ((period.iso "-P1M") (period.iso "P2W") (- (* month 3) day) (- month)))
;=> (((period.iso "-P1M") (period.mk 0 (- 1) 0)) ((period.iso "P2W") (period.mk 0 0 14)) ((- (* month 3) day) (period.mk 0 3 (- 1))) ((- month) (period.mk 0 (- 1) 0)))
(get-value ((date.iso "-0044-03-15") (date.iso "+12345-01-01") (= (* 12 month) (Period 1 0 0))))
;=> (((date.iso "-0044-03-15") (date.mk (- 44) 3 15)) ((date.iso "+12345-01-01") (date.mk 12345 1 1)) ((= (* 12 month) (Period 1 0 0)) false))
