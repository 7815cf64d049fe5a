#include "syntax/sexp.h"

#include <string.h>

Sexp *sexp_new(Arena *arena, SexpKind kind, Position at, const char *text, size_t size) {
  Sexp *sexp = arena_alloc(arena, sizeof *sexp);
  *sexp = (Sexp){.kind = (uint8_t)kind, .at = at};
  if (kind != SEXP_LIST)
    sexp->text = arena_copy(arena, text, size);
  return sexp;
}

Sexp *sexp_after(Sexp *chain, Sexp *item) {
  item->next = chain;
  return item;
}

Sexp *sexp_fill(Sexp *list, Sexp *const *chains, size_t count) {
  while (count--)
    for (Sexp *item = chains[count], *earlier = NULL; item; item = earlier) {
      earlier = item->next;
      list->first = sexp_after(list->first, item);
      list->count++;
    }
  return list;
}

const Sexp *sexp_at(const Sexp *list, size_t index) {
  const Sexp *item = is_list(list) ? list->first : NULL;
  for (; item && index; index--)
    item = item->next;
  return item;
}

bool sexp_is(const Sexp *sexp, const char *word) {
  return sexp && sexp->kind >= SEXP_SYMBOL && sexp->kind <= SEXP_KEYWORD &&
         !strcmp(sexp->text, word);
}

bool sexp_starts(const Sexp *sexp, const char *word) { return sexp_is(sexp_at(sexp, 0), word); }

static void write_atom(Text *out, const Sexp *atom) {
  if (atom->kind == SEXP_STRING)
    text_quoted(out, atom->text);
  else if (atom->barred)
    text_symbol(out, atom->text);
  else
    text_add(out, atom->text);
}

void sexp_write(Text *out, const Sexp *sexp) {
  VEC(const Sexp *) open = {0};
  for (;;) {
    if (is_list(sexp) && sexp->first) {
      text_char(out, '(');
      PUSH(&out->pool->env->scratch, &open, sexp);
      sexp = sexp->first;
      continue;
    }
    if (is_list(sexp))
      text_add(out, "()");
    else
      write_atom(out, sexp);
    for (; open.count && !sexp->next; sexp = POP(&open))
      text_char(out, ')');
    if (!open.count)
      break;
    text_char(out, ' ');
    sexp = sexp->next;
  }
  RELEASE(&open);
}

const char *sexp_text(Env *env, const Sexp *sexp) {
  Text text = {.pool = &env->scratch};
  sexp_write(&text, sexp);
  return text_string(&text);
}
