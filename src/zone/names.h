/* The names in a folder of TZif files, and the bytes behind them.
 *
 * A path is only ever made from a name that listing the folder gave, never from a script's text. */
#pragma once

#include "base/text.h"

typedef struct ZoneName {
  const char *text;
  struct ZoneName *target; /* of a link whose own file is not to be read */
  struct ZoneName *usual;  /* the zone that it is another name for; NULL if it is a zone's own */
  bool is_file, is_symlink;
  size_t number; /* of its zone, plus 1, once that has been read */
} ZoneName;

typedef struct {
  Pool *pool;
  const char *folder; /* NULL until it has been listed */
  VEC(ZoneName) all;  /* in alphabetical order */
} ZoneNames;

/* TZDIR, or else the system's folder. */
const char *zone_folder(void);

/* The release of that folder's database, such as 2025b; or else "unknown". */
void read_zone_version(char *version, size_t size);

/* Lists the folder, once. Fails at that position if it has no zones. */
void names_list(ZoneNames *names, Position at);

/* In any letter case; NULL if there is none. */
ZoneName *names_find(const ZoneNames *names, const char *text);

/* NULL if none is near enough to be what was meant. */
const ZoneName *names_nearest(const ZoneNames *names, const char *text);

/* The part after the last slash. */
const char *city_of(const char *name);

/* Appends the bytes of the name's file. Returns NULL, or else why not, in words that can follow the
 * file's name. */
const char *names_read(const ZoneNames *names, const ZoneName *name, Text *bytes);
