#include "reply/listing.h"

#include "reply/output.h"
#include "term/build.h"
#include "term/times.h"
#include "term/value.h"

static size_t count_entries(const Terms *t, const Listing *listing) {
  return listing->sort == t->zone_sort    ? listing->zones.count
         : is_time_sort(t, listing->sort) ? listing->times.count / 2
                                          : listing->ranges.count;
}

/* One end of a range. A long list would otherwise keep several terms for each date. */
static void write_end(Text *out, Terms *t, const Listing *listing, size_t entry, bool is_last) {
  if (is_time_sort(t, listing->sort)) {
    value_write_plain(out, listing->times.at[2 * entry + is_last]);
    return;
  }
  const TermsMark mark = terms_mark(t);
  const Range range = listing->ranges.at[entry];
  value_write_plain(out,
                    numbered_value(t, listing->sort, term_int(t, is_last ? range.hi : range.lo)));
  terms_rewind(t, mark);
}

static bool is_single(const Terms *t, const Listing *listing, size_t entry) {
  return is_time_sort(t, listing->sort)
             ? listing->times.at[2 * entry] == listing->times.at[2 * entry + 1]
             : listing->ranges.at[entry].lo == listing->ranges.at[entry].hi;
}

/* Nanoseconds are too many to be of interest, so a time's ranges are counted. */
static long long count_of(const Terms *t, const Listing *listing) {
  return is_time_sort(t, listing->sort) ? (long long)count_entries(t, listing) : listing->count;
}

void write_listing(Text *out, Terms *t, const Listing *listing, Range bounds, const char *margin) {
  const bool is_of_zones = listing->sort == t->zone_sort;
  const bool counts_ranges = is_time_sort(t, listing->sort) && !is_of_zones;
  text_add(out, margin);
  text_one_line(out, listing->name);
  if (!count_of(t, listing)) {
    text_format(out, ": %s\n", listing->incomplete);
    return;
  }
  text_format(out, " takes %s%lld %s%s%s", listing->incomplete ? "at least " : "",
              count_of(t, listing), counts_ranges ? "range" : "value",
              count_of(t, listing) == 1 ? "" : "s", counts_ranges ? " of values" : "");
  if (has_lo(bounds)) {
    text_add(out, " within the bounds ");
    bounds_write(out, t, bounds);
  }
  text_add(out, ":\n");
  for (size_t i = 0; i < count_entries(t, listing); i++) {
    text_format(out, "%s  %s", margin, is_of_zones ? listing->zones.at[i] : "");
    if (!is_of_zones)
      write_end(out, t, listing, i, false);
    if (!is_of_zones && !is_single(t, listing, i)) {
      text_add(out, "..");
      write_end(out, t, listing, i, true);
    }
    text_char(out, '\n');
  }
  if (listing->incomplete)
    text_format(out, "%s  incomplete: %s\n", margin, listing->incomplete);
}

static void write_json_entry(Text *out, Terms *t, const Listing *listing, size_t entry) {
  const char *quote = listing->sort == t->int_sort ? "" : "\"";
  if (listing->sort == t->zone_sort) {
    text_json(out, listing->zones.at[entry]);
    return;
  }
  text_format(out, "[%s", quote);
  write_end(out, t, listing, entry, false);
  text_format(out, "%s, %s", quote, quote);
  write_end(out, t, listing, entry, true);
  text_format(out, "%s]", quote);
}

void write_json_listing(Text *out, Terms *t, const Listing *listing) {
  if (listing->is_endless) {
    text_add(out, ", \"count\": \"oo\"");
  } else {
    text_add(out, ", \"all\": [");
    for (size_t i = 0; i < count_entries(t, listing); i++) {
      text_add(out, i ? ", " : "");
      write_json_entry(out, t, listing, i);
    }
    text_format(out, "], \"count\": %lld", count_of(t, listing));
  }
  if (listing->incomplete) {
    text_add(out, ", \"incomplete\": ");
    text_json(out, listing->incomplete);
  }
}
