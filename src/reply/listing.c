#include "reply/listing.h"

#include "lower/encoding/cycle.h"
#include "reply/output.h"
#include "term/value.h"

/* A long list would otherwise keep several terms for each date. */
static void write_day(Text *out, Terms *t, int64_t day) {
  const TermsMark mark = terms_mark(t);
  value_write_plain(out, value_from_days(t, term_int(t, day)));
  terms_rewind(t, mark);
}

void write_listing(Text *out, Terms *t, const Listing *listing, Range bounds, const char *margin) {
  text_add(out, margin);
  text_one_line(out, listing->name);
  if (!listing->count) {
    text_format(out, ": %s\n", listing->incomplete);
    return;
  }
  text_format(out, " takes %s%lld value%s", listing->incomplete ? "at least " : "",
              (long long)listing->count, listing->count == 1 ? "" : "s");
  if (has_lo(bounds)) {
    text_add(out, " within the bounds ");
    bounds_write(out, t, bounds);
  }
  text_add(out, ":\n");
  for (size_t i = 0; i < listing->ranges.count; i++) {
    const Range days = listing->ranges.at[i];
    text_format(out, "%s  ", margin);
    write_day(out, t, days.lo);
    if (days.hi > days.lo) {
      text_add(out, "..");
      write_day(out, t, days.hi);
    }
    text_char(out, '\n');
  }
  if (listing->incomplete)
    text_format(out, "%s  incomplete: %s\n", margin, listing->incomplete);
}

void write_json_listing(Text *out, Terms *t, const Listing *listing) {
  if (listing->is_endless) {
    text_add(out, ", \"count\": \"oo\"");
  } else {
    text_add(out, ", \"all\": [");
    for (size_t i = 0; i < listing->ranges.count; i++) {
      text_add(out, i ? ", [\"" : "[\"");
      write_day(out, t, listing->ranges.at[i].lo);
      text_add(out, "\", \"");
      write_day(out, t, listing->ranges.at[i].hi);
      text_add(out, "\"]");
    }
    text_format(out, "], \"count\": %lld", (long long)listing->count);
  }
  if (listing->incomplete) {
    text_add(out, ", \"incomplete\": ");
    text_json(out, listing->incomplete);
  }
}
