#include "zone/tzif.h"

#include "zone/rule.h"

#include <string.h>

enum { HEADER_SIZE = 44, TYPE_SIZE = 6, LONGEST_FOOTER = 255 };

/* Of the changes that move a clock: a million years either way. */
static const Range PLAUSIBLE_TIMES = {-((int64_t)1 << 45), (int64_t)1 << 45};

static const char CUT_SHORT[] = "is cut short";

/* A header's counts, and the data that follows it. */
typedef struct {
  size_t time_size, leaps, times, types, characters;
  const unsigned char *time_at, *index_at, *type_at, *end;
} DataBlock;

static int64_t read_signed(const unsigned char *bytes, size_t size) {
  uint64_t bits = bytes[0] & 0x80 ? UINT64_MAX : 0;
  for (size_t i = 0; i < size; i++)
    bits = bits << 8 | bytes[i];
  return (int64_t)bits;
}

static const char *read_block(DataBlock *b, const unsigned char *start, const unsigned char *end) {
  size_t counts[6];
  if (memcmp(start, "TZif", end - start < 4 ? (size_t)(end - start) : 4) != 0)
    return "is not in the TZif format";
  if (end - start < HEADER_SIZE)
    return CUT_SHORT;
  for (size_t i = 0; i < COUNT_OF(counts); i++)
    counts[i] = (uint32_t)read_signed(start + 20 + 4 * i, 4);
  *b = (DataBlock){b->time_size, counts[2], counts[3],
                   counts[4],    counts[5], .time_at = start + HEADER_SIZE};
  const size_t size = b->times * (b->time_size + 1) + b->types * TYPE_SIZE + b->characters +
                      b->leaps * (b->time_size + 4) + counts[0] + counts[1];
  if (size > (size_t)(end - b->time_at))
    return CUT_SHORT;
  b->index_at = b->time_at + b->times * b->time_size;
  b->type_at = b->index_at + b->times;
  b->end = b->time_at + size;
  const bool are_consistent = b->types && b->characters && (!counts[0] || counts[0] == b->types) &&
                              (!counts[1] || counts[1] == b->types);
  return are_consistent ? NULL : "is damaged: its counts do not fit together";
}

static int64_t offset_of(const DataBlock *b, size_t type) {
  return read_signed(b->type_at + TYPE_SIZE * type, 4);
}

static int64_t time_of(const DataBlock *b, size_t index) {
  return read_signed(b->time_at + b->time_size * index, b->time_size);
}

static const char *check_block(const DataBlock *b) {
  if (b->leaps)
    return "counts leap seconds, which an Instant does not";
  for (size_t i = 0; i < b->types; i++) {
    const unsigned char *type = b->type_at + TYPE_SIZE * i;
    if (!range_contains(ALL_OFFSETS, (Range){offset_of(b, i), offset_of(b, i)}) || type[4] > 1 ||
        type[5] >= b->characters)
      return "is damaged: one of its offsets is impossible";
  }
  for (size_t i = 0; i < b->times; i++)
    if (b->index_at[i] >= b->types || (i && time_of(b, i - 1) >= time_of(b, i)))
      return "is damaged: its changes are out of order, or have no offset";
  return NULL;
}

static bool has_same_text(const ClosingRule *a, const ClosingRule *b) {
  return !memcmp(a->offsets, b->offsets, sizeof a->offsets) &&
         !memcmp(a->ends, b->ends, sizeof a->ends);
}

/* The book's copy of the rule; NULL if it is irregular, or turns out to have one offset. */
static const ClosingRule *shared_rule(RuleBook *book, ClosingRule *rule) {
  for (size_t i = 0; i < book->known.count; i++)
    if (has_same_text(book->known.at[i], rule))
      return book->known.at[i];
  if (!rule_expand(rule) || rule->offsets[0] == rule->offsets[1])
    return NULL;
  for (size_t i = 0; i < book->known.count; i++)
    if (!memcmp(book->known.at[i]->cycle, rule->cycle, sizeof rule->cycle))
      return book->known.at[i];
  ClosingRule *kept = pool_alloc(book->pool, sizeof *kept);
  *kept = *rule;
  PUSH(book->pool, &book->known, kept);
  return kept;
}

static const char *read_footer(Zone *zone, RuleBook *book, const DataBlock *b, size_t size) {
  char text[LONGEST_FOOTER + 1] = "";
  const unsigned char *end = size ? memchr(b->end + 1, '\n', size - 1) : NULL;
  if (!end)
    return CUT_SHORT;
  const size_t length = (size_t)(end - b->end - 1);
  ClosingRule rule;
  memcpy(text, b->end + 1, length <= LONGEST_FOOTER ? length : 0);
  if (b->end[0] != '\n' || strlen(text) != length || (length && !rule_read(&rule, text)))
    return "is damaged: its closing rule is malformed";
  if (!length)
    return NULL;
  zone->rule = rule.offsets[0] == rule.offsets[1] ? NULL : shared_rule(book, &rule);
  if (rule.offsets[0] != rule.offsets[1])
    return zone->rule && b->times
               ? NULL
               : "is unsupported: its closing rule has no start, or does not alternate";
  return rule.offsets[0] == offset_of(b, b->times ? b->index_at[b->times - 1] : 0)
             ? NULL
             : "is damaged: its closing rule differs from its last offset";
}

static bool is_plausible(int64_t time) {
  return range_contains(PLAUSIBLE_TIMES, (Range){time, time});
}

/* Puts the rule's next change at the end of the list, and then leaves to the rule all that it can
 * give. So fat and slim files come to the same list. */
static void join_rule(Zone *zone, Pool *pool, int64_t since) {
  int64_t number = rule_change_before(zone->rule, since) + 1;
  PUSH(pool, &zone->changes, rule_change(zone->rule, number));
  while (zone->changes.count > 1 && is_same_change(zone->changes.at[zone->changes.count - 2],
                                                   rule_change(zone->rule, --number)))
    zone->changes.count--;
}

/* The rule holds from the last listed time on, as in glibc. Some releases of zic list another
 * offset there. */
static const char *list_changes(Zone *zone, Pool *pool, const DataBlock *b) {
  zone->first_offset = (int32_t)offset_of(b, 0);
  for (size_t i = 0; i < b->times; i++) {
    ZoneChange change = {time_of(b, i), last_offset(zone), (int32_t)offset_of(b, b->index_at[i])};
    const bool starts_rule = zone->rule && i + 1 == b->times;
    if ((starts_rule || change.before != change.after) && !is_plausible(change.at))
      return "is damaged: one of its changes is over a million years away";
    if (starts_rule)
      change.after = rule_change(zone->rule, rule_change_before(zone->rule, change.at)).after;
    if (change.before != change.after)
      PUSH(pool, &zone->changes, change);
    if (starts_rule)
      join_rule(zone, pool, change.at);
  }
  return NULL;
}

static const char *check_changes(Zone *zone) {
  zone->offsets = (Range){zone->first_offset, zone->first_offset};
  for (size_t i = 0; i < zone->changes.count; i++) {
    const ZoneChange change = zone->changes.at[i];
    if (change.after - change.before > SECONDS_A_DAY ||
        (i && !can_follow(zone->changes.at[i - 1], change)))
      return "is unsupported: a change skips over a day, or runs into the next change";
    zone->offsets = range_hull(zone->offsets, (Range){change.after, change.after});
  }
  return NULL;
}

/* From version 2 on, the block with 32-bit times is only there for older readers. */
const char *tzif_read(Zone *zone, RuleBook *book, const unsigned char *bytes, size_t size) {
  const unsigned char *end = bytes + size;
  DataBlock block = {.time_size = 4};
  *zone = (Zone){0};
  const char *fault = read_block(&block, bytes, end);
  const bool has_footer = !fault && bytes[4];
  block.time_size = has_footer ? 8 : 4;
  fault = has_footer ? read_block(&block, block.end, end) : fault;
  fault = fault ? fault : check_block(&block);
  if (!fault && has_footer)
    fault = read_footer(zone, book, &block, (size_t)(end - block.end));
  fault = fault ? fault : list_changes(zone, book->pool, &block);
  return fault ? fault : check_changes(zone);
}
