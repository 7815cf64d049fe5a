/* The least model of some rules, or a conflict among them, with no search. */
#pragma once

#include "propagate/network.h"

typedef VEC(size_t) RuleList;

typedef enum {
  PROPAGATED_MODEL,
  PROPAGATED_CONFLICT,
  PROPAGATED_TIRED, /* more work may do */
  PROPAGATED_STUCK,
} Propagated;

/* A point at which a conflict takes one of its rules to be false. */
typedef struct {
  size_t rule;
  Wide point[MOST_VARIABLES]; /* by the rule's own numbers */
} Violation;

typedef struct {
  Network *network;
  int direction;         /* 1 for the least model, -1 for the greatest */
  size_t work_left;      /* in gates evaluated */
  Map *point;            /* takes the numerals of a model */
  bool seeks_only_model; /* and so takes no trouble to prove a conflict */
  RuleList conflict;
  VEC(Violation) violations; /* of that conflict, for a checked build to replay */
} Propagation;

/* Whether the rule bounds at most one variable from the side that the direction starts at. */
bool suits_direction(const Rule *rule, int direction);

/* Whether it bounds none from that side, so that it holds of the first model if it holds of any. */
bool is_ceiling(const Rule *rule, int direction);

/* The rules must suit the direction. */
Propagated propagate(Propagation *p, const RuleList *rules);
