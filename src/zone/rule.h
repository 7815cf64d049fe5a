/* Closing rules, which are written as POSIX TZ strings. */
#pragma once

#include "zone/zone.h"

/* Reads all of the rule but its cycle. If it has no summer time, its two offsets are the same.
 * False if the text is malformed. */
bool rule_read(ClosingRule *rule, const char *text);

/* Fills in the cycle. A summer time that lasts all year makes the two offsets the same. False if
 * the changes do not take turns, or come too close. */
bool rule_expand(ClosingRule *rule);

/* The end of that offset's turn in the year. */
ZoneChange rule_change_in(const ClosingRule *rule, size_t turn, int64_t year);

/* The rule's changes are numbered in order, with 0 for the first of its cycle. */
ZoneChange rule_change(const ClosingRule *rule, int64_t number);

/* The number of the last change at or before the time. */
int64_t rule_change_before(const ClosingRule *rule, int64_t time);
