#include "syntax/reader.h"

#include "smtlib.tab.h"

void reader_init(Reader *reader, Source *source) {
  Pool *pool = source->raw.pool;
  *reader = (Reader){.cursor = {pool->env, pool, &reader->trees, {1, 1}, {1, 1}}, .source = source};
  smtlib_start(reader);
}

static const Sexp *parse(Reader *reader, int start) {
  reader->trees = (Arena){.pool = &reader->cursor.env->scratch};
  reader->skipping = true;
  for (SMTLIB_STYPE ignored = NULL; reader->depth && smtlib_lex(&ignored, reader);)
    arena_rewind(&reader->trees, (ArenaMark){0});
  reader->skipping = false;
  reader->depth = 0;
  reader->start = start;
  reader->in_reply = start == SMT_START_REPLY;
  reader->name = reader->result = NULL;
  smtlib_parse(reader);
  return reader->result;
}

const Sexp *read_command(Reader *reader) { return parse(reader, SMT_START_COMMAND); }
const Sexp *read_reply(Reader *reader) { return parse(reader, SMT_START_REPLY); }
const Sexp *read_term(Reader *reader) { return parse(reader, SMT_START_TERM); }
