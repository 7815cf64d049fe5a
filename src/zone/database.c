#include "zone/database.h"

void zones_init(Zones *z, Pool *pool) { *z = (Zones){.names.pool = pool, .book.pool = pool}; }

static bool have_same_clocks(const Zone *a, const Zone *b) {
  bool are_same = a->first_offset == b->first_offset && a->rule == b->rule &&
                  a->changes.count == b->changes.count;
  for (size_t i = 0; i < a->changes.count && are_same; i++)
    are_same = is_same_change(a->changes.at[i], b->changes.at[i]);
  return are_same;
}

/* Takes the zone's changes over. */
static size_t number_for(Zones *z, Zone *zone) {
  for (size_t i = 0; i < z->zones.count; i++)
    if (have_same_clocks(z->zones.at[i], zone)) {
      RELEASE(&zone->changes);
      return i;
    }
  Zone *kept = pool_alloc(z->book.pool, sizeof *kept);
  *kept = *zone;
  PUSH(z->book.pool, &z->zones, kept);
  return z->zones.count - 1;
}

static size_t read_own_file(Zones *z, ZoneName *name, Position at) {
  Env *env = z->book.pool->env;
  if (name->number)
    return name->number - 1;
  Text bytes = scratch_text(env);
  Zone zone = {0};
  const char *fault = names_read(&z->names, name, &bytes);
  if (!fault)
    fault = tzif_read(&zone, &z->book, (const unsigned char *)bytes.at, bytes.count);
  RELEASE(&bytes);
  if (fault) {
    RELEASE(&zone.changes);
    fail(env, at, "the time zone file %.200s/%.200s %s", z->names.folder, name->text, fault);
  }
  zone.name = name->text;
  name->number = number_for(z, &zone) + 1;
  return name->number - 1;
}

/* The usual name comes first, so that the history goes by it. */
static size_t read_name(Zones *z, ZoneName *name, Position at) {
  enum { LONGEST_CHAIN = 8 };
  for (size_t i = 0; i < LONGEST_CHAIN && name->target; i++)
    name = name->target;
  if (name->usual && name->usual->is_file && !name->usual->target)
    read_own_file(z, name->usual, at);
  return read_own_file(z, name, at);
}

#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define LETTERS CAPITALS "abcdefghijklmnopqrstuvwxyz"

/* +05:30, 05:30, UTC+2 or Etc/GMT+15. */
static bool is_offset(const char *name) {
  const char *rest = name + strspn(name, LETTERS "/ ");
  const bool is_marked = rest == name || *rest == '+' || *rest == '-';
  return is_marked && strpbrk(rest, "0123456789") && !rest[strspn(rest, "+-0123456789:. ")];
}

/* PST or cest. Nearly all end in the T of "time". */
static bool is_abbreviation(const char *name) {
  const size_t size = strlen(name);
  return size >= 2 && size <= 5 &&
         (strspn(name, CAPITALS) == size ||
          (size <= 4 && strspn(name, LETTERS) == size && name[size - 1] == 't'));
}

/* A name that is spelt like an offset or an abbreviation is hours away from it, so none is given.
 */
static const char *remedy_for(const Zones *z, const char *name) {
  if (is_offset(name))
    return "for a fixed offset, read the instant in \"UTC\" and add a Duration; whole hours also "
           "have zones, with the sign reversed: \"Etc/GMT-2\" is two hours ahead of UTC";
  const ZoneName *nearest = names_nearest(&z->names, name);
  if (is_abbreviation(name) && (!nearest || spelling_distance(name, city_of(nearest->text))))
    return "abbreviations are not zones; write a name such as \"America/Los_Angeles\"";
  if (!nearest)
    return "a zone is named for a large city in it, as in \"America/Los_Angeles\"";
  Text remedy = scratch_text(z->book.pool->env);
  text_format(&remedy, "the nearest name is \"%s\"", nearest->text);
  return text_string(&remedy);
}

size_t zone_number(Zones *z, const char *name, Position at) {
  Env *env = z->book.pool->env;
  names_list(&z->names, at);
  ZoneName *found = names_find(&z->names, name);
  if (!found && starts_with(name, "right/"))
    fail(env, at, "the zones under right/ count leap seconds, which an Instant does not");
  if (!found)
    fail(env, at, "unknown time zone \"%.80s\"; %s", name, remedy_for(z, name));
  const size_t number = read_name(z, found, at);
  z->zones.at[number]->is_named = true;
  return number;
}

/* UTC comes first, so that it names the zones that equal it, and is what a free Zone gets. */
Range all_zones(Zones *z) {
  names_list(&z->names, NOWHERE);
  if (!z->is_whole && names_find(&z->names, "Etc/UTC"))
    read_name(z, names_find(&z->names, "Etc/UTC"), NOWHERE);
  for (size_t i = 0; i < z->names.all.count && !z->is_whole; i++)
    read_name(z, &z->names.all.at[i], NOWHERE);
  for (size_t i = 0; i < z->zones.count && !z->is_whole; i++)
    z->offsets = range_hull(z->offsets, z->zones.at[i]->offsets);
  z->is_whole = true;
  return (Range){0, (int64_t)z->zones.count - 1};
}

const char *zones_version(Zones *z) {
  if (!*z->version)
    read_zone_version(z->version, sizeof z->version);
  return z->version;
}
