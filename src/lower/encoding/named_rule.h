/* A formula that is written once in C, and that a dump states once, as a define-fun.
 *
 * For a dump, `formula` runs once on parameters, and each use is a call. For anything else it runs
 * on the arguments of each use, so that their ranges simplify it. */
#pragma once

#include "lower/encoding/encoding.h"

typedef struct {
  const char *name;
  Range range; /* that the formula may rely on; ANY_VALUE for a Bool */
} RuleParameter;

#define ANY_VALUE                                                                                  \
  { -UNBOUNDED, UNBOUNDED }

typedef struct NamedRule {
  const char *name;    /* with the variant, it identifies the formula */
  const char *meaning; /* one line, for a comment */
  /* Mentions no term but the arguments, and may apply other rules. Parameters get no helpers, so a
   * quotient would be a div, which a dump by `march` must not have. */
  Term (*formula)(Encoder *e, const struct NamedRule *rule, const Term *args);
  const RuleParameter *parameters; /* each has the sort of its argument, which is Int or Bool */
  size_t most_parameters;
  const void *data;     /* for the formula */
  const Range *variant; /* numbers that the formula depends on, which end the name; or NULL */
} NamedRule;

#define RULE_PARAMETERS_OF(array) .parameters = (array), .most_parameters = COUNT_OF(array)

/* Even a dump gets the formula itself where it would be simpler than a call: if a Bool argument or
 * all of them are constant, or one has another range than a parameter that has a range. */
Term apply_rule(Encoder *e, const NamedRule *rule, const Term *args, size_t count);
