#include "app/arguments.h"

#include <ctype.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
  const char *name;
  char letter;
  const char *value; /* NULL for a switch */
  const char *help;
} Option;

static const Option OPTIONS[] = {
    {"encoding", 'e', "NAME",
     "march (default), naive, epoch, hybrid, alpha-beta or\nalpha-beta-table"},
    {"bounds", 'b', "B",
     "none, paper (1900-03-01..2100-02-28) or FIRST..LAST;\ndefault: none for SMT-LIB, else paper"},
    {"undefined", 0, "RULE",
     "what a date that does not exist means: excluded (default)\nmakes its assertion false; "
     "arbitrary, for proofs, makes it\nsome unknown date"},
    {"bind", 0, NULL, "a declaration of a name of the theory means the built-in"},
    {"dump", 'd', NULL, "print plain SMT-LIB and solve nothing"},
    {"solver", 's', "S", "solve with cvc5, yices, z3 or a command line;\ndefault: Z3 in process"},
    {"search", 0, "S",
     "auto (default); exact to only translate, and ask the\nsolver, as a second opinion; or a list "
     "of ways, such as\nsweep,tables"},
    {"timeout", 't', "SECONDS", "answer unknown when a check takes longer"},
    {"time-limit", 0, "SECONDS", "the same, for all the checks of a file together"},
    {"threads", 0, "N",
     "share long sweeps among N threads; default: all, for\none on each processor"},
    {"lang", 0, "L", "smt2, datesat or json; default: by extension, else by\nthe first characters"},
    {"json", 0, NULL, "print one JSON object a line for each check"},
    {"explain", 0, NULL, "after unsat, list the constraints that conflict"},
    {"near", 0, "DATE", "prefer dates and times close to DATE, or to today"},
    {"all", 0, "NAME",
     "after sat, list every value that this date, time,\nzone or integer can take"},
    {"all-limit", 0, "N", "end that list after N ranges; default: 1000000"},
    {"plot", 0, "FILE", "draw the dates of that list as a calendar, in SVG"},
    {"keep-going", 'k', NULL, "go on after an error; the default on a terminal"},
    {"stats", 0, NULL, "print sizes and times on standard error"},
    {"mcp", 0, NULL, "serve the Model Context Protocol on standard input and\noutput"},
    {"help", 'h', NULL, "print this help"},
    {"version", 0, NULL, "print the versions of the program, Z3 and tzdata"},
};

enum { OPTION_COUNT = sizeof OPTIONS / sizeof OPTIONS[0], LONG_ONLY = 256, HELP_COLUMN = 28 };

static _Noreturn void exit_after_printing(void) {
  exit(fflush(stdout) || ferror(stdout) ? EXIT_INPUT : EXIT_SUCCESS);
}

static void print_option(const Option *option) {
  int width = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
  width += printf("--%s%s%s", option->name, option->value ? "=" : "",
                  option->value ? option->value : "");
  for (const char *line = option->help; *line; width = 0) {
    const size_t size = strcspn(line, "\n");
    printf("%*s%.*s\n", HELP_COLUMN - width, "", (int)size, line);
    line += size + (line[size] == '\n');
  }
}

static _Noreturn void print_help(void) {
  puts("Usage: datesat-smt [OPTION]... [FILE]...\n"
       "Solve problems about dates, times and time zones, in SMT-LIB 2 or in the DateSAT\n"
       "language. Each FILE is a problem of its own. With no FILE, or -, read standard\ninput.\n");
  for (size_t i = 0; i < OPTION_COUNT; i++)
    print_option(&OPTIONS[i]);
  puts("\nIn place of z3: -smt2, -in, -T:SECONDS, -t:MILLISECONDS, -st, -v:, -nw, -memory:,\n"
       "-model, -version and PARAMETER=VALUE work.\n"
       "Zones come from the system's tz database, or from the folder that TZDIR names.\n"
       "Exit status: 0 without errors, whatever the answers; 1 after an error in the\n"
       "input or the solver; 2 for a wrong command line or an unreadable file.\n\n"
       "Example:\n"
       "  echo '(declare-const x Date) (assert (= (+ x (period.mk 0 1 0))\n"
       "    (date.mk 2024 2 29))) (maximize x) (check-sat) (get-model)' | datesat-smt");
  exit_after_printing();
}

/* Tools that take this program for z3 read its line, and some only the first. */
static _Noreturn void print_version(const Arguments *arguments) {
  const char *z3 = datesat_z3_version();
  char tzdata[32];
  datesat_tzdata_version(tzdata, sizeof tzdata);
  const int size = (int)(strrchr(z3, '.') - z3);
  if (!arguments->is_named_z3)
    printf("datesat-smt %s\n", datesat_version());
  printf("Z3 version %.*s - %zu bit\n", size, z3, 8 * sizeof(void *));
  if (arguments->is_named_z3)
    printf("datesat-smt %s\n", datesat_version());
  printf("tzdata %s\n", tzdata);
  exit_after_printing();
}

void exit_on_usage(const char *message) {
  if (message)
    (void)fprintf(stderr, "datesat-smt: %s\n", message);
  (void)fputs("Try 'datesat-smt --help'.\n", stderr);
  exit(EXIT_USAGE);
}

static void *allocate(size_t count, size_t size) {
  void *memory = calloc(count, size);
  if (!memory) {
    (void)fputs("datesat-smt: out of memory\n", stderr);
    exit(EXIT_INPUT);
  }
  return memory;
}

static void add_setting(Arguments *arguments, const char *name, const char *value) {
  arguments->settings[arguments->setting_count++] = (Setting){name, value};
}

static const char *as_seconds(const char *milliseconds) {
  const size_t size = strlen(milliseconds) + 8;
  char *seconds = allocate(size, 1);
  const size_t end = (size_t)snprintf(seconds, size, "000%s", milliseconds);
  memmove(seconds + end - 2, seconds + end - 3, 3);
  seconds[end - 3] = '.';
  return seconds;
}

/* Takes Z3's flags, which getopt would read as clusters of letters. */
static bool take_z3_flag(Arguments *arguments, const char *flag) {
  flag += !strcmp(flag, "--smt2") || !strcmp(flag, "--in");
  if (!strcmp(flag, "-version"))
    print_version(arguments);
  if (!strcmp(flag, "-smt2"))
    add_setting(arguments, "lang", "smt2");
  else if (!strcmp(flag, "-in"))
    add_setting(arguments, "z3-habits", "true");
  else if (!strcmp(flag, "-model"))
    add_setting(arguments, "last-model", "true");
  else if (!strcmp(flag, "-st"))
    add_setting(arguments, "stats", "true");
  else if (!strncmp(flag, "-T:", 3))
    add_setting(arguments, "time-limit", flag + 3);
  else if (!strncmp(flag, "-t:", 3))
    add_setting(arguments, "timeout", as_seconds(flag + 3));
  else if (!strncmp(flag, "-memory:", 8))
    add_setting(arguments, "z3.memory_max_size", flag + 8);
  else if (!strcmp(flag, "-nw"))
    add_setting(arguments, "z3.warning", "false");
  else
    return !strncmp(flag, "-v:", 3);
  return true;
}

/* Z3's parameters look like smt.random_seed=42. A file may have such a name too. */
static bool take_z3_parameter(Arguments *arguments, const char *word) {
  const size_t size = strcspn(word, "=/");
  if (word[size] != '=' || !access(word, F_OK))
    return false;
  char *name = allocate(size + sizeof "z3.", 1);
  (void)snprintf(name, size + sizeof "z3.", "z3.%s", word);
  for (char *c = name; *c; c++)
    *c = (char)(*c == '-' ? '_' : tolower((unsigned char)*c));
  add_setting(arguments, name, word + size + 1);
  arguments->has_z3_flags = true;
  return true;
}

static void take_listed(Arguments *arguments, const char *name) {
  if (arguments->listed && strcmp(arguments->listed, name) != 0)
    (void)fprintf(stderr,
                  "warning: one name can be listed at a time, so --all=%s replaces --all=%s\n",
                  name, arguments->listed);
  arguments->listed = name;
}

static void take_option(Arguments *arguments, const Option *option, const char *value) {
  if (!strcmp(option->name, "help"))
    print_help();
  if (!strcmp(option->name, "version"))
    print_version(arguments);
  arguments->dump |= !strcmp(option->name, "dump");
  arguments->has_solver |= !strcmp(option->name, "solver");
  if (!strcmp(option->name, "all"))
    take_listed(arguments, value);
  if (!strcmp(option->name, "plot")) {
    arguments->plot = value;
    value = "true";
  }
  if (!strcmp(option->name, "mcp"))
    arguments->mcp = true;
  else
    add_setting(arguments, option->name, option->value ? value : "true");
}

static int code_of(size_t index) {
  return OPTIONS[index].letter ? OPTIONS[index].letter : LONG_ONLY + (int)index;
}

Arguments parse_arguments(int argc, char **argv) {
  static Arguments arguments;
  arguments.settings = allocate((size_t)argc * OPTION_COUNT + 1, sizeof(Setting));
  arguments.files = allocate((size_t)argc, sizeof(char *));
  add_setting(&arguments, "threads", "all");
  struct option longs[OPTION_COUNT + 1] = {0};
  char letters[2 * OPTION_COUNT + 2] = "-"; /* files come back in their turn */
  for (size_t i = 0, end = 1; i < OPTION_COUNT; i++) {
    longs[i] = (struct option){OPTIONS[i].name, OPTIONS[i].value != NULL, NULL, code_of(i)};
    if (OPTIONS[i].letter)
      letters[end++] = OPTIONS[i].letter;
    if (OPTIONS[i].letter && OPTIONS[i].value)
      letters[end++] = ':';
  }
  static char program[] = "datesat-smt";
  const char *slash = argv[0] ? strrchr(argv[0], '/') : NULL;
  arguments.is_named_z3 = argv[0] && !strcmp(slash ? slash + 1 : argv[0], "z3");
  argv[0] = program;
  for (int code = 0; code != -1;) {
    if (optind < argc && take_z3_flag(&arguments, argv[optind])) {
      arguments.has_z3_flags = true;
      optind++;
      continue;
    }
    code = getopt_long(argc, argv, letters, longs, NULL);
    if (code == '?')
      exit_on_usage(NULL);
    if (code == 1 && !take_z3_parameter(&arguments, optarg))
      arguments.files[arguments.file_count++] = optarg;
    for (size_t i = 0; i < OPTION_COUNT; i++)
      if (code == code_of(i))
        take_option(&arguments, &OPTIONS[i], optarg);
  }
  while (optind < argc)
    arguments.files[arguments.file_count++] = argv[optind++];
  if (arguments.mcp && (arguments.file_count || arguments.dump))
    exit_on_usage("--mcp takes no file and no --dump");
  if (arguments.listed && arguments.dump)
    exit_on_usage("--all needs a solver, and --dump runs none");
  if (arguments.plot && (!arguments.listed || arguments.mcp || arguments.file_count > 1))
    exit_on_usage("--plot draws the list of --all=NAME, for one file");
  return arguments;
}

bool apply_settings(datesat *context, const Arguments *arguments) {
  for (size_t i = 0; i < arguments->setting_count; i++)
    if (datesat_set_option(context, arguments->settings[i].name, arguments->settings[i].value) !=
        DATESAT_OK)
      return false;
  return true;
}
