/* The operators of terms, and the properties that terms inherit from their parts. */
#pragma once

#include <stdint.h>

typedef enum {
  /* Not values: names, sorts and containers, which share the table of terms. */
  OP_TEXT,
  OP_SORT,           /* built in, or a solver's own; data is its text */
  OP_SORT_DECLARED,  /* data is its Decl */
  OP_SORT_PARAMETER, /* of a datatype or a define-sort */
  OP_BINDER,         /* identifies one quantifier or parameter list; see binder_names */
  OP_TUPLE,

  OP_TRUE,
  OP_FALSE,
  OP_NUMERAL,
  OP_VARIABLE, /* bound; its argument is the binder */
  OP_HELPER,   /* a constant added by the lowering; data is its role, the arguments its key */
  OP_APPLY,    /* data is the Decl; a declared constant has no arguments */
  OP_CALL,     /* a macro that is not expanded yet */
  OP_RULE,     /* a call in a dump; see term/rule.h */
  OP_OPAQUE,   /* a sort-checked symbol or literal of another theory; data is its text */
  OP_FOREIGN,  /* the same, left for the solver to judge */
  OP_BITS,     /* data is a BitsOp */
  OP_STRING,   /* data is a StringOp */
  OP_STRING_VALUE,
  OP_ASCRIBE, /* its argument, whose sort the context tells */
  OP_FORALL,  /* these three take a tuple of variables, the body, then attributes */
  OP_EXISTS,
  OP_LAMBDA,
  OP_ATTRIBUTE, /* data is its text; a pattern has terms */
  OP_CONST_ARRAY,

  OP_NOT,
  OP_AND,
  OP_OR,
  OP_XOR,
  OP_IMPLIES,
  OP_EQ,
  OP_DISTINCT,
  OP_ITE,
  OP_ADD,
  OP_SUB,
  OP_MUL,
  OP_DIV,
  OP_MOD,
  OP_ABS,
  OP_REAL_DIV,
  OP_LE,
  OP_LT,
  OP_GE,
  OP_GT,
  OP_SELECT,
  OP_STORE,

  OP_DATE_MK,
  OP_DATE_ISO,
  OP_DATE_VALID,
  OP_DATE_YEAR,
  OP_DATE_MONTH,
  OP_DATE_DAY,
  OP_DATE_ADD,
  OP_DATE_SUB,
  OP_DATE_LT,
  OP_DATE_LE,
  OP_DATE_GT,
  OP_DATE_GE,
  OP_PERIOD_MK,
  OP_PERIOD_ISO,
  OP_PERIOD_ADD,
  OP_PERIOD_SUB,
  OP_PERIOD_NEG,
  OP_PERIOD_MUL,
  OP_PERIOD_YEARS,
  OP_PERIOD_MONTHS,
  OP_PERIOD_DAYS,
  OP_DATE_TO_DAYS,
  OP_DATE_FROM_DAYS,
  OP_DATE_DIFF,
  OP_DATE_DIFF_MONTHS,
  OP_DATE_DIFF_YEARS,
  OP_DATE_WEEKDAY,
  OP_DATE_DAY_OF_YEAR,
  OP_DATE_QUARTER,
  OP_DATE_ISO_WEEK,
  OP_DATE_ISO_YEAR,
  OP_DATE_DAYS_IN_MONTH,
  OP_DATE_IN_LEAP_YEAR,
  OP_DATE_MONTH_START,
  OP_DATE_MONTH_END,
  OP_DATE_ADD_WORKDAYS,
  OP_DATE_ADD_UP,
  OP_DATE_ADD_OVER,
  OP_DATE_ROUNDS,
  OP_DATE_DIFF_WORKDAYS,
  OP_DATE_MIN, /* these two are only read: no term has them */
  OP_DATE_MAX,
  OP_OPEN_DATE, /* these four have no name; see term/business.h */
  OP_OPEN_EXISTS,
  OP_OPEN_COUNT,
  OP_OPEN_SUM,
  OP_DATE_TO_ISO,
  OP_DATE_IS_ISO, /* has no name: whether a String is the text of a date, whatever the bounds */

  /* Times and zones; see term/times.h. */
  OP_INSTANT_ISO, /* these four are only read: no term has them */
  OP_DATETIME_ISO,
  OP_DURATION_ISO,
  OP_ZONE_NAMED,
  OP_DURATION_HOURS, /* four families, each with the units in this order */
  OP_DURATION_MINUTES,
  OP_DURATION_SECONDS,
  OP_DURATION_MILLIS,
  OP_DURATION_MICROS,
  OP_DURATION_NANOS,
  OP_INSTANT_FROM_HOURS,
  OP_INSTANT_FROM_MINUTES,
  OP_INSTANT_FROM_SECONDS,
  OP_INSTANT_FROM_MILLIS,
  OP_INSTANT_FROM_MICROS,
  OP_INSTANT_FROM_NANOS,
  OP_DURATION_TO_HOURS,
  OP_DURATION_TO_MINUTES,
  OP_DURATION_TO_SECONDS,
  OP_DURATION_TO_MILLIS,
  OP_DURATION_TO_MICROS,
  OP_DURATION_TO_NANOS,
  OP_INSTANT_TO_HOURS,
  OP_INSTANT_TO_MINUTES,
  OP_INSTANT_TO_SECONDS,
  OP_INSTANT_TO_MILLIS,
  OP_INSTANT_TO_MICROS,
  OP_INSTANT_TO_NANOS,
  OP_INSTANT_LE, /* three families, each in the order of OP_LE */
  OP_INSTANT_LT,
  OP_INSTANT_GE,
  OP_INSTANT_GT,
  OP_DATETIME_LE,
  OP_DATETIME_LT,
  OP_DATETIME_GE,
  OP_DATETIME_GT,
  OP_DURATION_LE,
  OP_DURATION_LT,
  OP_DURATION_GE,
  OP_DURATION_GT,
  OP_INSTANT_PLUS,
  OP_DATETIME_PLUS,
  OP_DURATION_ADD,
  OP_INSTANT_MINUS,
  OP_DATETIME_MINUS,
  OP_DURATION_SUB,
  OP_INSTANT_DIFF,
  OP_DATETIME_DIFF,
  OP_DURATION_NEG,
  OP_DURATION_MUL,
  OP_DATETIME_ADD,
  OP_DATETIME_SUB,
  OP_DATETIME_MK,
  OP_DATETIME_DATE,
  OP_DATETIME_TIME,
  OP_DATETIME_HOUR,
  OP_DATETIME_MINUTE,
  OP_DATETIME_SECOND,
  OP_DATETIME_FLOOR,
  OP_INSTANT_LOCAL,
  OP_INSTANT_OFFSET,
  OP_DATETIME_OCCURRENCES,
  OP_DATETIME_EARLIER,
  OP_DATETIME_LATER,
  OP_DATETIME_INSTANT,
  OP_DATE_START,
  OP_INSTANT_ADD,
  OP_TIME_VALID, /* these three have no name: whether an hour, a minute and a second make a time */
  OP_TIME_OF,    /* the value with that number */
  OP_NUMBER_OF,

  /* Conditions; see lower/defined.h. */
  OP_DEFINED,
  OP_DEFINED_ALL,
  OP_DEFINED_WHEN,
  OP_TOTAL, /* a formula that has been through that pass, and so states its own conditions */

  /* The kernel; see lower/kernel.h. */
  OP_PLUS_MONTHS,
  OP_PLUS_DAYS,
  OP_MONTH_LENGTH,
  OP_WITHIN,
  OP_DATE_FREE,
  OP_DATE_ENCODED,
  OP_ZONE_VIEW, /* a flat term too; see term/zone_view.h */

  /* See flat/flat.h. */
  OP_TABLE,
  OP_NEAR,
  OP_WORD,

  OP_COUNT
} Op;

typedef uint32_t Flags;

enum {
  HAS_DATES = 1 << 0,     /* a sort of the theory anywhere, even inside a sort */
  HAS_CALENDAR = 1 << 1,  /* a symbol of the theory */
  HAS_SYMBOLS = 1 << 2,   /* is not a constant expression */
  HAS_PARTIAL = 1 << 3,   /* may be undefined even without bounds */
  HAS_PRODUCT = 1 << 4,   /* a product or a floor of the theory that lacks its constant */
  HAS_FIELDS = 1 << 5,    /* kernel: needs a year, a month or a day */
  HAS_NEW_DATES = 1 << 6, /* a function of the theory whose value the bounds may exclude */
  /* From here on, what a logic must offer. The first also marks a calendar that needs recursion. */
  HAS_NONLINEAR = 1 << 7,
  HAS_QUANTIFIERS = 1 << 8,
  HAS_FUNCTIONS = 1 << 9,
  HAS_ARRAYS = 1 << 10,
  HAS_REALS = 1 << 11,
  HAS_STRINGS = 1 << 12,
  HAS_OTHER = 1 << 13,
  HAS_FOREIGN = 1 << 14, /* a symbol that only the solver can judge */

  HAS_RECURSION = 1 << 15,

  HAS_TIMES = 1 << 16, /* an Instant, DateTime, Duration or Zone, or a helper that stands for one */
  HAS_ZONES = 1 << 17,

  /* Beyond dates, integers and Booleans. */
  NOT_EVALUABLE = HAS_QUANTIFIERS | HAS_FUNCTIONS | HAS_ARRAYS | HAS_REALS | HAS_STRINGS |
                  HAS_OTHER | HAS_FOREIGN,
  NOT_PURE = NOT_EVALUABLE | HAS_NONLINEAR,
};
