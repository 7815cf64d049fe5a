/* Moves a model toward the values that a person would rather read. */
#pragma once

#include "search/search.h"

/* These are for after sat. The effort is bounded, and the model stays a model whatever the solver
 * answers. They add to `assumed` what keeps the values where they are. */

/* Brings the dates, and those of the times, toward the date that the caller prefers. */
void move_near(Search *search, TermVec *assumed, Budget budget);

/* For a problem with times: recent years, unless the caller prefers a date, and then whole hours,
 * minutes or seconds. */
void make_times_plain(Search *search, TermVec *assumed, Budget budget);
