; A script's own declarations hide the theory, and no helper can collide with them.
; also: -s cvc5, -e epoch
(push)
(declare-sort Date 0)
(declare-fun date.add (Date Date) Int)
(declare-const d Date)
(assert (= (date.add d d) 7))
(check-sat)
;=> sat
(get-value ((date.add d d)))
;=> (((date.add d d) 7))
(pop)
(declare-const |t!Y1| Date)
(declare-const |let| Int)
(declare-const |two words| Bool)
(declare-const div Int)
(assert (= |t!Y1| (date.mk |let| div 1)))
(assert (let ((div |let|) (|let| div)) (and (= div 2020) (= |let| 3) |two words|)))
(check-sat)
;=> sat
(get-model)
;=> (
;=>   (define-fun t!Y1 () Date (date.mk 2020 3 1))
;=>   (define-fun |let| () Int 2020)
;=>   (define-fun |two words| () Bool true)
;=>   (define-fun div () Int 3)
;=> )
