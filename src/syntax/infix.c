#include "syntax/infix.h"

#include "datesat.tab.h"

#include <string.h>

void infix_init(Infix *infix, Env *env) {
  *infix =
      (Infix){.cursor = {env, &env->scratch, .trees = &infix->trees}, .trees.pool = &env->scratch};
}

static void read_statements(Infix *infix, Memory text, uint32_t line) {
  infix->input = text;
  infix->offset = text.bytes;
  infix->cursor.next = (Position){line, 1};
  infix->depth = infix->date_depth = 0;
  infix->previous = (InfixToken){.kind = INFIX_END_OF_STATEMENT};
  infix_start(infix);
  infix_scan_ahead(infix);
  infix_parse(infix);
  infix_stop(infix);
}

void infix_read_text(Infix *infix, Memory text) {
  infix->one_statement = false;
  read_statements(infix, text, 1);
}

void infix_read_string(Infix *infix, const char *string, uint32_t line) {
  const size_t before = infix->statements.count;
  infix->one_statement = true;
  read_statements(infix, (Memory){string, strlen(string)}, line);
  if (infix->statements.count == before)
    fail(infix->cursor.env, (Position){line, 1}, "this string is empty");
}
