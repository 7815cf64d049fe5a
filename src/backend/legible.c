#include "backend/legible.h"

#include "term/rule.h"

enum { LONGEST_ROOT = 40, LONGEST_SUMS = 16 };

/* For what comes from nothing that the script has named. */
static const char ANONYMOUS[] = "t";

void legible_init(LegibleNames *names, Terms *terms, Pool *pool) {
  *names = (LegibleNames){terms,
                          pool,
                          .spellings.pool = pool,
                          .draft.pool = pool,
                          .taken.pool = pool,
                          .declarations.pool = pool};
  text_char(&names->spellings, '\0');
}

static const char *spelling(const LegibleNames *names, uint32_t place) {
  return names->spellings.at + place;
}

static uint32_t keep_draft(LegibleNames *names, void (*write)(Text *, const char *)) {
  const size_t place = names->spellings.count;
  if (place > UINT32_MAX)
    fail_out_of_memory(names->terms->env);
  write(&names->spellings, text_string(&names->draft));
  text_char(&names->spellings, '\0');
  names->draft.count = 0;
  return (uint32_t)place;
}

static uint32_t keep_as_name(LegibleNames *names) {
  take_unique_name(&names->taken, &names->draft, '.');
  return keep_draft(names, text_symbol);
}

/* Without what a symbol cannot hold, or start with. */
static void draft_script_name(LegibleNames *names, const char *name) {
  const size_t size = strlen(name);
  text_add(&names->draft, size ? "" : ANONYMOUS);
  for (size_t i = 0, length = 0; i < size && i < LONGEST_ROOT; i += length ? length : 1) {
    length = utf8_length(name + i, size - i);
    if (!length || (unsigned char)name[i] < ' ' || strchr("|\\\"\x7F", name[i]) ||
        (!i && strchr(".@", name[i])))
      text_char(&names->draft, '_');
    else
      text_append(&names->draft, name + i, length);
  }
}

static const char *origin_of(const Decl *decl) {
  while (!decl->name && decl->subject)
    decl = decl->subject;
  return decl->name ? text_of(decl->name) : decl->origin ? decl->origin : ANONYMOUS;
}

/* A recursive function has a second variable for each parameter, which says if it is defined. */
static const char *variable_name(Term variable) {
  Term listed = binder_names(variable->args[0]);
  return listed ? text_of(listed->args[variable_index(variable) % listed->count]) : ANONYMOUS;
}

static TermNames *names_of(LegibleNames *names, Term term) {
  if (term->id >= names->places.count) {
    RESERVE(names->pool, &names->places, names->terms->all.count);
    memset(names->places.at + names->places.count, 0,
           (names->places.capacity - names->places.count) * sizeof(uint32_t));
    names->places.count = names->places.capacity;
  }
  if (!names->places.at[term->id]) {
    PUSH(names->pool, &names->of_terms, (TermNames){0});
    names->places.at[term->id] = (uint32_t)names->of_terms.count;
  }
  return &names->of_terms.at[names->places.at[term->id] - 1];
}

static bool is_sum(Term date) { return date->op == OP_PLUS_MONTHS || date->op == OP_PLUS_DAYS; }

/* A helper without a key is a table of the calendar. */
static bool has_origin(Term term) {
  return (term->flags & HAS_SYMBOLS) && (term->op != OP_HELPER || term->count);
}

/* The older term that this one is named after, or NULL. The newest part says most about it. */
static Term namesake(const LegibleNames *names, Term term) {
  if (term->op == OP_VARIABLE || (term->op == OP_APPLY && !term->count))
    return NULL;
  Term date = term->op == OP_HELPER ? map_get(&names->terms->notes, term, NOTE_DATE) : NULL;
  if (date)
    return date;
  if (term->op == OP_DATE_ENCODED)
    return term->args[1];
  if (is_sum(term) && (term->args[0]->flags & HAS_SYMBOLS))
    return term->args[0];
  Term newest = NULL;
  for (size_t i = 0; i < term->count; i++)
    if (has_origin(term->args[i]) && (!newest || term->args[i]->id > newest->id))
      newest = term->args[i];
  return newest;
}

static uint32_t add_stem(LegibleNames *names, Stem stem) {
  PUSH(names->pool, &names->stems, stem);
  return (uint32_t)names->stems.count;
}

static uint32_t root_stem(LegibleNames *names, Term term) {
  draft_script_name(names, term->op == OP_VARIABLE ? variable_name(term)
                           : term->op == OP_APPLY  ? origin_of(decl_of(term))
                                                   : ANONYMOUS);
  const uint32_t root = keep_draft(names, text_add);
  return add_stem(names, (Stem){root, root});
}

static void draft_step(Text *draft, Term date) {
  const bool is_months = date->op == OP_PLUS_MONTHS;
  if (!is_sum(date) || !(date->args[0]->flags & HAS_SYMBOLS)) {
    text_add(draft, ".date");
  } else if (!is_small(date->args[1])) {
    text_add(draft, is_months ? "+months" : "+days");
  } else {
    const long long amount = small_value(date->args[1]);
    const bool is_years = is_months && amount % 12 == 0;
    text_format(draft, "%+lld%c", is_years ? amount / 12 : amount,
                is_years    ? 'y'
                : is_months ? 'm'
                            : 'd');
  }
}

static bool is_new_date(const Terms *t, Term term) {
  return term->sort == t->date_sort && (is_sum(term) || term->op == OP_DATE_MK ||
                                        term->op == OP_DATE_FROM_DAYS || term->op == OP_ITE);
}

static uint32_t date_stem(LegibleNames *names, Term date, Stem from) {
  Text *draft = &names->draft;
  text_add(draft, spelling(names, from.whole));
  draft_step(draft, date);
  const bool is_numbered =
      names->numbers_dates || draft->count > strlen(spelling(names, from.root)) + LONGEST_SUMS;
  if (is_numbered) {
    draft->count = 0;
    text_add(draft, spelling(names, from.root));
    take_name(&names->taken, text_string(draft));
  }
  take_unique_name(&names->taken, draft, '~');
  return add_stem(names, (Stem){keep_draft(names, text_add), from.root});
}

/* Each term on the way keeps its stem, so that a long chain is followed only once. */
static Stem stem_of(LegibleNames *names, Term term) {
  for (; term && !names_of(names, term)->stem; term = namesake(names, term))
    PUSH(names->pool, &names->path, term);
  uint32_t stem = term ? names_of(names, term)->stem : root_stem(names, LAST(&names->path));
  while (names->path.count) {
    Term next = POP(&names->path);
    if (is_new_date(names->terms, next))
      stem = date_stem(names, next, names->stems.at[stem - 1]);
    names_of(names, next)->stem = stem;
  }
  return names->stems.at[stem - 1];
}

static const char *variable_role(Term variable) {
  Term listed = binder_names(variable->args[0]);
  if (listed && variable_index(variable) >= listed->count)
    return "defined";
  return variable->data ? variable->data : "var";
}

static const char *role_of(const Terms *t, Term term) {
  if (term->op == OP_HELPER)
    return term->data;
  if (term->op == OP_VARIABLE)
    return variable_role(term);
  if (term->op == OP_RULE) {
    const char *name = text_of(definition_of(term)->args[RULE_NAME]);
    return strchr(name, '!') ? strchr(name, '!') + 1 : name;
  }
  if (term->sort == t->bool_sort)
    return "test";
  return term->op == OP_ADD ? "sum" : term->op == OP_ITE ? "choice" : "term";
}

/* A quotient and a remainder have their divisor last in their key. */
static void draft_divisor(Text *draft, Term term) {
  if (term->op == OP_HELPER && (!strcmp(term->data, "div") || !strcmp(term->data, "mod")))
    text_unsigned(draft, (uint64_t)small_value(term->args[0]->args[1]));
}

static uint32_t new_name(LegibleNames *names, Term term) {
  if (term->op == OP_TUPLE) {
    draft_script_name(names, text_of(term->args[RULE_NAME]));
    return keep_as_name(names);
  }
  if (is_rule_parameter(term)) {
    text_add(&names->draft, variable_name(term));
    return keep_draft(names, text_add);
  }
  const Stem stem = stem_of(names, term);
  text_add(&names->draft, spelling(names, stem.whole));
  text_char(&names->draft, '!');
  draft_script_name(names, role_of(names->terms, term));
  draft_divisor(&names->draft, term);
  return keep_as_name(names);
}

void write_legible_name(LegibleNames *names, Text *out, Term term) {
  if (!names_of(names, term)->name) {
    const uint32_t name = new_name(names, term);
    names_of(names, term)->name = name;
  }
  text_add(out, spelling(names, names_of(names, term)->name));
}

static const char *decl_role(const Decl *decl) {
  static const char *const parts[] = {"years", "months", "days"};
  if (decl->name || !decl->subject)
    return decl->role ? decl->role : decl->is_unspecified ? "unspecified" : "name";
  for (size_t i = 0; i < COUNT_OF(parts); i++)
    if (decl->subject->parts[i] == decl)
      return parts[i];
  return "defined";
}

void write_legible_decl(LegibleNames *names, Text *out, const Decl *decl) {
  if (!map_get(&names->declarations, decl, 0)) {
    draft_script_name(names, origin_of(decl));
    text_format(&names->draft, "!%s", decl_role(decl));
    map_put_number(&names->declarations, decl, 0, keep_as_name(names));
  }
  text_add(out, spelling(names, (uint32_t)map_get_number(&names->declarations, decl, 0)));
}
