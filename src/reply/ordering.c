#include "reply/ordering.h"

#include "syntax/words.h"

typedef struct {
  size_t start, end;
  size_t looked_to; /* for names that it uses; 0 until it has been reached */
} Definition;

void write_in_order_of_use(Text *out, Terms *t, const Text *definitions) {
  Pool *scratch = &t->env->scratch;
  Source source;
  VEC(Definition) all = {0};
  VEC(size_t) waiting = {0};
  Map places = {.pool = scratch};
  Text buffer = {.pool = scratch};
  Memory text = {definitions->at, definitions->count};
  source_init(&source, scratch, read_memory, &text);
  for (size_t start = 0, end = 0; (end = expression_end(&source, start)); start = end) {
    const Word open = next_word(&source, start);
    const Word name = next_word(&source, next_word(&source, open.end).end);
    PUSH(scratch, &all, (Definition){open.start, end, 0});
    map_put_number(&places, term_text(t, word_text(&source, name, &buffer)), 0, all.count);
  }
  for (size_t next = 0; next < all.count || waiting.count;) {
    size_t place = waiting.count ? 0 : ++next;
    Definition *top = waiting.count ? &all.at[LAST(&waiting)] : NULL;
    if (top && top->looked_to == top->end) {
      text_add(out, "  ");
      text_append(out, bytes_ahead(&source) + top->start, top->end - top->start);
      text_char(out, '\n');
      waiting.count--;
    } else if (top) {
      const Word word = next_word(&source, top->looked_to);
      top->looked_to = word.end;
      place = map_get_number(&places, term_text(t, word_text(&source, word, &buffer)), 0);
    }
    if (place && !all.at[place - 1].looked_to) {
      all.at[place - 1].looked_to = all.at[place - 1].start + 1;
      PUSH(scratch, &waiting, place - 1);
    }
  }
}
