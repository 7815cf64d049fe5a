/* The values of a constant, as lines and as JSON; the dates among them as a picture. */
#pragma once

#include "problem/outcome.h"

/* Each line starts with the margin. */
void write_listing(Text *out, Terms *t, const Listing *listing, Range bounds, const char *margin);

/* Appends members to an object that has some. */
void write_json_listing(Text *out, Terms *t, const Listing *listing);

/* An SVG document: years against the days of the year. */
void write_plot(Text *out, const Listing *listing);
