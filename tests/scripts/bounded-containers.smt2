; args: -k --bounds=2020-01-01..2020-01-02
; also: -s cvc5
; status: 1
(declare-datatype Box ((box (day Date))))
(declare-fun f (Int) Date)
(declare-fun g (Box) Int)
(declare-const a (Array Int Date))
(declare-const b (Array Int Date))
(declare-const u Box)
(declare-const v Box)
(declare-const w Box)
; Only two dates exist, wherever they are kept.
(check-sat-assuming ((distinct (f 1) (f 2) (f 3))))
;=> unsat
(check-sat-assuming ((distinct (select a 1) (select a 2) (select b 3))))
;=> unsat
(check-sat-assuming ((distinct u v w)))
;=> unsat
(check-sat-assuming ((distinct (g u) (g v) (g w))))
;=> unsat
(check-sat-assuming ((exists ((d Date)) (> (date.day d) 2))))
;=> unsat
(assert (= a b))
;=> (error "bounded-containers.smt2:23:1: under bounds, comparing whole values of sort (Array Int Date) is unsupported; compare the dates in them, or set no bounds")
(assert (< (f 1) (f 2)))
(assert (> (day u) (day v)))
(check-sat)
;=> sat
(get-value ((f 1) (f 2) u v))
;=> (((f 1) (date.mk 2020 1 1)) ((f 2) (date.mk 2020 1 2)) (u (box (date.mk 2020 1 2))) (v (box (date.mk 2020 1 1))))
