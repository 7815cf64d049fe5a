#include "backend/naming.h"

#include "term/bits.h"
#include "term/plain_sorts.h"
#include "term/rule.h"
#include "term/strings.h"
#include "term/theory.h"
#include "term/times.h"
#include "term/value.h"

#include <stdlib.h>
#include <string.h>

/* Words that Z3, cvc5 or Yices reserves under some logic, between bars or not, by their sources
 * of August 2026. */
static const char RESERVED[] =
    "! _ as let exists forall match par lambda witness choice is update update-field BINARY "
    "DECIMAL "
    "HEXADECIMAL NUMERAL STRING assert echo exit pop push reset include simplify -> "
    "true false not and or xor => implies iff = distinct ite if if_then_else equals equiv && "
    "+ - * / ^ < <= > >= ~ div mod rem div0 mod0 rem0 /0 ^0 /_total div_total mod_total abs "
    "divisible "
    "to_real to_int is_int iand piand exp sin cos tan csc sec cot arcsin arccos arctan arccsc "
    "arcsec "
    "arccot asin acos atan sinh cosh tanh asinh acosh atanh sqrt pi euler "
    "select store const map default eqrange union intersection setminus complement subset card "
    "as-array array-ext concat extract repeat zero_extend sign_extend rotate_left rotate_right "
    "int2bv nat2bv int_to_bv ubv_to_int sbv_to_int bit0 bit1 bit2bool mkbv case-def "
    "recfun-num-rounds "
    "fp to_ieee_bv NaN +oo -oo +zero -zero RNE RNA RTP RTN RTZ char bag tuple sep pto wand "
    "Int Real String RegLan RegEx Array BitVec FloatingPoint RoundingMode Float16 Float32 Float64 "
    "Float128 Seq Set Bag List Tuple Relation Table Unicode Proof bool Char FiniteField FiniteSet "
    "StringSequence UnitTuple Nullable";

enum { KEPT, RENAMED };

static bool has_reserved_prefix(const char *name) {
  static const char *const prefixes[] = {
      "@",         ".",           "bv",           "str.",        "re.",       "fp.",
      "seq.",      "set.",        "bag.",         "real.",       "int.",      "tuple.",
      "rel.",      "table.",      "char.",        "ff.",         "nullable.", "sep.",
      "to_fp",     "ext_rotate_", "roundNearest", "roundToward", "declare-",  "define-",
      "check-sat", "get-",        "set-",         "reset-",      PLAIN_PREFIX};
  for (size_t i = 0; i < COUNT_OF(prefixes); i++)
    if (name[0] == prefixes[i][0] && starts_with(name, prefixes[i]))
      return true;
  return false;
}

static bool is_safe(const Naming *n, const char *name) {
  for (const char *c = name; *c; c++)
    if ((unsigned char)*c < ' ' || strchr("|\\\"\x7F", *c))
      return false;
  const bool looks_negative = name[0] == '-' && name[1] >= '0' && name[1] <= '9';
  return *name && !looks_negative && !starts_with(name, n->prefix) && !has_reserved_prefix(name) &&
         !is_listed(name, RESERVED);
}

static void write_own_name(const Naming *n, Text *out, const char *role, uint32_t number) {
  text_add(out, n->prefix);
  text_add(out, role);
  text_unsigned(out, number);
}

/* Z3 4.8 keeps a datatype or a recursive function after its pop, and then answers by the old
 * definition. So no two of them may share a name. */
static bool takes_used_name(Naming *n, const Decl *decl) {
  if (decl->kind != DECL_DATATYPE && decl->kind != DECL_RECURSIVE)
    return false;
  const bool is_used = map_get(&n->defined, NULL, decl->name->hash);
  if (!is_used)
    map_put(&n->defined, NULL, decl->name->hash, decl);
  return is_used;
}

bool has_stand_in(const Naming *n, const Decl *decl) {
  return n->reads_models && !n->keeps_names && decl->name &&
         (decl->kind == DECL_SORT || decl->kind == DECL_DATATYPE) && !decl->is_sort_parameter &&
         needs_bars(text_of(decl->name)) && is_safe(n, text_of(decl->name));
}

void write_name(Naming *n, Text *out, const Decl *decl) {
  bool kept = map_get(&n->renamed, NULL, 2 * decl->serial + KEPT);
  if (!kept && !map_get(&n->renamed, NULL, 2 * decl->serial + RENAMED)) {
    kept = decl->name && (n->keeps_names || (!decl->overloaded && is_safe(n, text_of(decl->name)) &&
                                             !has_stand_in(n, decl) && !takes_used_name(n, decl)));
    map_put(&n->renamed, NULL, 2 * decl->serial + (kept ? KEPT : RENAMED), decl);
  }
  if (kept)
    text_symbol(out, text_of(decl->name));
  else if (n->legible)
    write_legible_decl(n->legible, out, decl);
  else
    write_own_name(n, out, "name", decl->serial);
}

/* The declaration whose new name the text starts with, or NULL. */
static const Decl *read_own_name(const Naming *n, const char *text, char **rest) {
  if (!starts_with(text, n->prefix) || !starts_with(text + strlen(n->prefix), "name"))
    return NULL;
  const unsigned long serial = strtoul(text + strlen(n->prefix) + strlen("name"), rest, 10);
  return map_get(&n->renamed, NULL, (uint32_t)(2 * serial + RENAMED));
}

const Decl *renamed_decl(const Naming *n, const char *symbol) {
  char *rest = NULL;
  const Decl *decl = read_own_name(n, symbol, &rest);
  return decl && !*rest ? decl : NULL;
}

bool write_element(const Naming *n, Text *out, const char *symbol) {
  const char *own = strstr(symbol, n->prefix);
  char *rest = NULL;
  const Decl *sort = own ? read_own_name(n, own, &rest) : NULL;
  if (!sort || sort->kind != DECL_SORT)
    return false;
  Text name = scratch_text(n->terms->env);
  text_append(&name, symbol, (size_t)(own - symbol));
  text_format(&name, "%s%s", text_of(sort->name), rest);
  text_symbol(out, text_string(&name));
  RELEASE(&name);
  return true;
}

static void write_term_name(const Naming *n, Text *out, const char *role, Term term) {
  if (n->legible)
    write_legible_name(n->legible, out, term);
  else
    write_own_name(n, out, role, term->id);
}

void write_shared_name(const Naming *n, Text *out, Term term) { write_term_name(n, out, "", term); }

static unsigned tag_bit(const Terms *t, Sort sort) {
  unsigned place = 0;
  while (sort_of_letter(t, TAGGED_SORTS[place]) != sort)
    place++;
  return 1U << place;
}

static void write_sort_head(Naming *n, Text *out, Sort sort, bool is_tag) {
  if (sort->op == OP_SORT_PARAMETER) {
    write_own_name(n, out, is_tag ? "Tag" : "T", (uint32_t)sort_parameter_index(sort));
  } else if (sort->op == OP_SORT_DECLARED) {
    write_name(n, out, decl_of(sort));
  } else if (sort != n->terms->int_sort && is_numbered_sort(n->terms, sort)) {
    text_format(out, is_tag ? PLAIN_PREFIX "%s" : "Int", text_of(sort->data));
    n->written_tags |= is_tag ? tag_bit(n->terms, sort) : 0;
  } else if (sort == n->terms->period_sort || is_period_record(sort)) {
    text_add(out, PERIOD_RECORD);
    n->has_written_record = true;
  } else {
    text_add(out, text_of(sort->data));
  }
}

size_t plain_arity(const Naming *n, const Decl *sort) {
  return sort->tags_parameters && !n->keeps_sorts ? 2 * sort->arity : sort->arity;
}

static void write_sort(Naming *n, Text *out, Sort sort, bool is_tag) {
  const size_t count = sort->op == OP_SORT_DECLARED ? plain_arity(n, decl_of(sort)) : sort->count;
  is_tag |= is_uninterpreted_sort(sort) && !n->keeps_sorts;
  text_add(out, count ? "(" : "");
  write_sort_head(n, out, sort, is_tag);
  for (size_t i = 0; i < count; i++) {
    text_char(out, ' ');
    write_sort(n, out, sort->args[i < sort->count ? i : i - sort->count],
               is_tag || i >= sort->count);
  }
  text_add(out, count ? ")" : "");
}

void write_plain_sort(Naming *n, Text *out, Sort sort) { write_sort(n, out, sort, false); }

void write_sort_parameters(Naming *n, Text *out, const Decl *datatype) {
  for (size_t i = 0; i < plain_arity(n, datatype); i++) {
    const bool is_tag = i >= datatype->arity;
    text_add(out, i ? " " : "");
    write_sort_head(n, out, sort_parameter(n->terms, is_tag ? i - datatype->arity : i), is_tag);
  }
}

/* The arguments of a constructor need not tell which instance of its datatype it makes. */
static void write_function(Naming *n, Text *out, Term term) {
  const Decl *decl = decl_of(term);
  const bool qualified = decl->kind == DECL_CONSTRUCTOR && term->sort->count;
  text_add(out, qualified ? "(as " : decl->kind == DECL_TESTER ? "(_ is " : "");
  write_name(n, out, decl->kind == DECL_TESTER ? decl->constructor : decl);
  if (qualified) {
    text_char(out, ' ');
    write_plain_sort(n, out, term->sort);
  }
  text_add(out, qualified || decl->kind == DECL_TESTER ? ")" : "");
}

void write_leaf(Naming *n, Text *out, Term leaf) {
  n->has_written_record |= leaf->op == OP_OPAQUE && is_period_record(leaf->sort);
  switch (leaf->op) {
  case OP_NUMERAL: value_write(out, leaf); break;
  case OP_HELPER: write_term_name(n, out, leaf->data, leaf); break;
  case OP_VARIABLE: write_term_name(n, out, "x", leaf); break;
  case OP_RULE: write_shared_name(n, out, definition_of(leaf)); break;
  case OP_APPLY: write_function(n, out, leaf); break;
  case OP_BITS: text_add(out, text_of(bits_op(leaf)->text)); break;
  case OP_STRING: text_add(out, string_op(leaf)->name); break;
  case OP_STRING_VALUE: string_write_portable(out, leaf); break;
  case OP_TEXT: text_add(out, text_of(leaf)); break;
  case OP_OPAQUE:
  case OP_FOREIGN:
  case OP_ATTRIBUTE: text_add(out, text_of(leaf->data)); break;
  case OP_CONST_ARRAY:
    text_add(out, "(as const ");
    write_plain_sort(n, out, leaf->sort);
    text_char(out, ')');
    break;
  default: text_add(out, symbol_of(leaf->op)->name); break;
  }
}
