/* Named rules: functions of integers and Booleans that a dump defines once, and then calls.
 *
 * Only a lowering for a dump makes calls, through lower/encoding/named_rule.h. Any other gets the
 * rule's formula in their place, so no solver, draft or evaluator ever meets an OP_RULE. */
#pragma once

#include "term/term.h"

/* A definition is a tuple of these. The first two are text. The parameters are a tuple of variables
 * of MACRO_BINDER, and the body mentions nothing but them and other rules. */
enum { RULE_NAME, RULE_MEANING, RULE_PARAMETERS, RULE_BODY };

static inline Term definition_of(Term call) { return call->data; }

static inline bool is_rule_parameter(Term term) {
  return term->op == OP_VARIABLE && binder_serial(term->args[0]) == MACRO_BINDER;
}
