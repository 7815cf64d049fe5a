; status: 1
(set-info :source |two
lines|)
(set-option :no-such-option 1)
;=> unsupported
(get-info :no-such-flag)
;=> unsupported
(get-option :print-success)
;=> false
(set-option :date-encoding alpha_beta)
(get-option :date-encoding)
;=> alpha-beta
(get-info :name)
;=> (:name "datesat-smt")
(get-info :error-behavior)
;=> (:error-behavior immediate-exit)
(echo "say ""when""")
;=> "say ""when"""
(set-logic QF_DATE)
(get-model)
;=> (error "information.smt2:20:1: no model is available: there has been no check-sat since the assertions changed")
(assert false)
(check-sat)
;=> unsat
(get-value (1))
;=> (error "information.smt2:25:1: no model is available: the last check was unsat")
(get-proof)
;=> unsupported
(exit)
(check-sat)
