#include "zone/names.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define SYSTEM_FOLDER "/usr/share/zoneinfo"

/* The database's own source, which tells zones from links. */
#define SOURCE_FILE "tzdata.zi"

enum { DEEPEST_FOLDER = 3, LARGEST_FILE = 1 << 20 };

const char *zone_folder(void) {
  const char *given = getenv("TZDIR");
  return given && *given ? given : SYSTEM_FOLDER;
}

/* Without blocking, in case it is a pipe. A symlink might lead out of the database. */
static int open_regular(const char *folder, const char *name, size_t *size) {
  char path[PATH_MAX];
  struct stat status;
  const int length = snprintf(path, sizeof path, "%s/%s", folder, name);
  const int flags = O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC;
  const int file = length < (int)sizeof path ? open(path, flags) : -1;
  if (file < 0)
    return file;
  if (!fstat(file, &status) && S_ISREG(status.st_mode) && status.st_size <= LARGEST_FILE) {
    *size = (size_t)status.st_size;
    return file;
  }
  close(file);
  errno = EFBIG;
  return -1;
}

static bool read_file(const char *folder, const char *name, Text *bytes) {
  size_t size = 0;
  const int file = open_regular(folder, name, &size);
  char *room = file < 0 ? NULL : pool_try_resize(bytes->pool, bytes->at, size + 1);
  ssize_t count = room ? 1 : -1;
  if (room)
    *bytes = (Text){bytes->pool, room, 0, size + 1};
  while (count > 0 && bytes->count < size) {
    count = read(file, room + bytes->count, size - bytes->count);
    bytes->count += count > 0 ? (size_t)count : 0;
  }
  const int cause = errno;
  if (file >= 0)
    close(file);
  errno = cause;
  return count >= 0;
}

void read_zone_version(char *version, size_t size) {
  static const char *const PLACES[][2] = {{SOURCE_FILE, "# version "}, {"+VERSION", ""}};
  (void)snprintf(version, size, "unknown");
  for (size_t i = COUNT_OF(PLACES); i-- > 0;) {
    char start[64] = "";
    const int file = open_regular(zone_folder(), PLACES[i][0], &(size_t){0});
    const bool is_read = file >= 0 && read(file, start, sizeof start - 1) > 0;
    const char *word = start + strlen(PLACES[i][1]);
    const int length = (int)strspn(word, "0123456789abcdefghijklmnopqrstuvwxyz-");
    if (is_read && starts_with(start, PLACES[i][1]) && length)
      (void)snprintf(version, size, "%.*s", length, word);
    if (file >= 0)
      close(file);
  }
}

/* Not strcasecmp, which depends on the locale. */
static int compare_texts(const char *a, const char *b) {
  for (;; a++, b++) {
    const int x = *a >= 'A' && *a <= 'Z' ? *a - 'A' + 'a' : *a;
    const int y = *b >= 'A' && *b <= 'Z' ? *b - 'A' + 'a' : *b;
    if (x != y || !x)
      return x - y;
  }
}

static int by_text(const void *a, const void *b) {
  return compare_texts(((const ZoneName *)a)->text, ((const ZoneName *)b)->text);
}

static ZoneName *find_among(const ZoneNames *names, size_t count, const char *text) {
  return count ? bsearch(&(ZoneName){.text = text}, names->all.at, count, sizeof(ZoneName), by_text)
               : NULL;
}

ZoneName *names_find(const ZoneNames *names, const char *text) {
  return find_among(names, names->all.count, text);
}

static void sort_names(ZoneNames *names) {
  if (names->all.count)
    qsort(names->all.at, names->all.count, sizeof(ZoneName), by_text);
}

/* Each part of a zone's name starts with a capital. That leaves out the folders posix and right,
 * localtime, and all the database's other files but one. */
static bool is_zone_name(const char *name) {
  return *name >= 'A' && *name <= 'Z' && strcmp(name, "SECURITY") != 0 &&
         !name[strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_+-/")];
}

static void add_name(ZoneNames *names, const char *text, ZoneName name) {
  Text copy = {.pool = names->pool};
  text_add(&copy, text);
  name.text = text_string(&copy);
  PUSH(names->pool, &names->all, name);
}

typedef struct {
  ZoneNames *names;
  DIR *folder;
  const char *prefix;
  size_t depth;
} Scan;

static void scan_folder(ZoneNames *names, int parent, const char *name, Scan scan);

static void scan_entries(void *argument) {
  const Scan *scan = argument;
  for (const struct dirent *entry = NULL; (entry = readdir(scan->folder));) {
    char text[DEEPEST_FOLDER * (NAME_MAX + 1) + 1];
    struct stat status;
    if (!is_zone_name(entry->d_name) ||
        fstatat(dirfd(scan->folder), entry->d_name, &status, AT_SYMLINK_NOFOLLOW))
      continue;
    (void)snprintf(text, sizeof text, "%s%s%s", scan->prefix, entry->d_name,
                   S_ISDIR(status.st_mode) ? "/" : "");
    if (!S_ISDIR(status.st_mode))
      add_name(
          scan->names, text,
          (ZoneName){.is_file = S_ISREG(status.st_mode), .is_symlink = S_ISLNK(status.st_mode)});
    else if (scan->depth + 1 < DEEPEST_FOLDER)
      scan_folder(scan->names, dirfd(scan->folder), entry->d_name,
                  (Scan){.prefix = text, .depth = scan->depth + 1});
  }
}

/* A part that cannot be listed would leave zones out of "every zone", so that is an error. */
static void scan_folder(ZoneNames *names, int parent, const char *name, Scan scan) {
  Env *env = names->pool->env;
  const int file = openat(parent, name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  scan.names = names;
  scan.folder = file < 0 ? NULL : fdopendir(file);
  if (!scan.folder && file >= 0)
    close(file);
  if (!scan.folder && scan.depth)
    fail(env, NOWHERE, "the folder %.200s of the time zone database cannot be read", scan.prefix);
  if (!scan.folder)
    return;
  const bool is_done = env_try(env, scan_entries, &scan);
  closedir(scan.folder);
  if (!is_done)
    fail_again(env);
}

/* A line of the source that gives a name: "Z name ..." or "L target name". */
typedef struct {
  const char *name, *target;
} Naming;

typedef VEC(Naming) Namings;

/* Cuts the source into words, where it is. */
static Namings read_namings(Text *source) {
  Namings namings = {0};
  char *rest = NULL;
  text_char(source, '\0');
  for (char *line = strtok_r(source->at, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
    char *words = NULL;
    const bool is_link = starts_with(line, "L ");
    const char *first = is_link || starts_with(line, "Z ") ? strtok_r(line + 2, " ", &words) : NULL;
    const char *name = first && is_link ? strtok_r(NULL, " ", &words) : first;
    if (name && is_zone_name(name))
      PUSH(source->pool, &namings, (Naming){name, is_link ? first : NULL});
  }
  return namings;
}

/* NULL if it leads out of the database. */
static ZoneName *follow_symlink(const ZoneNames *names, const char *folder, const ZoneName *link) {
  char path[PATH_MAX];
  char root[PATH_MAX];
  char real[PATH_MAX];
  if (snprintf(path, sizeof path, "%s/%s", folder, link->text) >= (int)sizeof path ||
      !realpath(folder, root) || !realpath(path, real) || !starts_with(real, root) ||
      real[strlen(root)] != '/')
    return NULL;
  return names_find(names, real + strlen(root) + 1);
}

/* zic writes a link as a second name of the same file. Without a source in the folder, the system's
 * still tells which name is the usual one. */
static void find_links(ZoneNames *names, const char *folder) {
  Text source = scratch_text(names->pool->env);
  const bool is_own = read_file(folder, SOURCE_FILE, &source);
  if (!is_own && !read_file(SYSTEM_FOLDER, SOURCE_FILE, &source))
    source.count = 0;
  Namings namings = read_namings(&source);
  const size_t files = names->all.count;
  for (size_t i = 0; i < namings.count && is_own; i++)
    if (!find_among(names, files, namings.at[i].name))
      add_name(names, namings.at[i].name, (ZoneName){0});
  sort_names(names);
  for (size_t i = 0; i < namings.count; i++) {
    ZoneName *link = namings.at[i].target ? names_find(names, namings.at[i].name) : NULL;
    if (link)
      link->usual = names_find(names, namings.at[i].target);
    if (link && is_own)
      link->target = link->usual;
  }
  for (size_t i = 0; i < names->all.count; i++) {
    ZoneName *name = &names->all.at[i];
    if (name->is_symlink && !name->target)
      name->usual = name->target = follow_symlink(names, folder, name);
  }
  RELEASE(&namings);
  RELEASE(&source);
}

void names_list(ZoneNames *names, Position at) {
  if (names->folder)
    return;
  Text folder = {.pool = names->pool};
  text_add(&folder, zone_folder());
  names->all.count = 0;
  scan_folder(names, AT_FDCWD, text_string(&folder), (Scan){.prefix = ""});
  if (!names->all.count)
    fail(names->pool->env, at,
         "there is no time zone database in %.200s; install the package tzdata, or set TZDIR",
         text_string(&folder));
  sort_names(names);
  find_links(names, text_string(&folder));
  names->folder = text_string(&folder);
}

const char *city_of(const char *name) {
  const char *slash = strrchr(name, '/');
  return slash ? slash + 1 : name;
}

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

/* People often give the city alone. Only its length earns slips, or Munich would draw Zurich. */
const ZoneName *names_nearest(const ZoneNames *names, const char *text) {
  const size_t most_slips = smaller((strlen(city_of(text)) + 1) / 4, 3);
  const ZoneName *nearest = NULL;
  size_t least = SIZE_MAX;
  for (size_t i = 0; i < names->all.count; i++) {
    const char *whole = names->all.at[i].text;
    const size_t in_whole = spelling_distance(text, whole);
    const size_t in_city = spelling_distance(city_of(text), city_of(whole));
    const size_t distance = smaller(in_whole, in_city + 1);
    if (smaller(in_whole, in_city) <= most_slips &&
        (!nearest || distance < least || (distance == least && nearest->usual))) {
      least = distance;
      nearest = &names->all.at[i];
    }
  }
  return nearest;
}

const char *names_read(const ZoneNames *names, const ZoneName *name, Text *bytes) {
  if (name->is_symlink)
    return "is a link that does not lead to a zone of the database";
  if (!name->is_file)
    return "is missing; install the package tzdata again";
  if (read_file(names->folder, name->text, bytes))
    return NULL;
  return errno == EFBIG ? "is too large for a zone" : "cannot be read";
}
