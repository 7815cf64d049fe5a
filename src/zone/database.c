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

size_t zone_number(Zones *z, const char *name, Position at) {
  Env *env = z->book.pool->env;
  names_list(&z->names, at);
  ZoneName *found = names_find(&z->names, name);
  if (!found && starts_with(name, "right/"))
    fail(env, at, "the zones under right/ count leap seconds, which an Instant does not");
  if (!found)
    fail(env, at, "unknown time zone \"%.80s\"; the nearest name is \"%s\"", name,
         names_nearest(&z->names, name)->text);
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
