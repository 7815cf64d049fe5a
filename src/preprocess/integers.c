/* flat/words.c gives each bit-vector as operators on words, and these are then spelt out. */
#include "preprocess/integers.h"

#include "flat/flat.h"
#include "term/bits.h"
#include "term/walk.h"

typedef struct {
  Terms *terms;
  bool has_failed;
} Spelling;

static bool touches_bits(Term term) {
  bool touches = bits_width(term->sort);
  for (size_t i = 0; i < term->count && !is_leaf(term); i++)
    touches |= bits_width(term->args[i]->sort) != 0;
  return touches;
}

static Term unless_plain(void *context, Term term) {
  const Spelling *s = context;
  return s->has_failed || !(term->flags & HAS_OTHER) ? term : NULL;
}

static Term as_words(void *context, Term term, const Term *args) {
  Spelling *s = context;
  Terms *t = s->terms;
  const bool is_generic = term->op == OP_EQ || term->op == OP_DISTINCT || term->op == OP_ITE;
  s->has_failed |= touches_bits(term) && term->op != OP_BITS && !is_generic;
  if (s->has_failed || !touches_bits(term))
    return s->has_failed || is_leaf(term) ? term : term_rebuild(t, term, args);
  return is_generic ? t_rebuild(t, term, args) : flatten_bits(t, term, args);
}

Term without_bits(Terms *t, Term total) {
  Spelling s = {t, false};
  Map memo = {.pool = &t->env->scratch};
  Term words = rewrite(&(Rewrite){t, &memo, 0, &s, unless_plain, as_words}, total);
  map_release(&memo);
  Term spelt = s.has_failed || words == total ? NULL : without_words(t, words);
  return spelt ? spelt : total;
}
