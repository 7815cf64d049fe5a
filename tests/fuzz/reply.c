/* The input plays a solver: its replies go through the reader, the dialogue and the lifting. */
#include "backend/dialogue.h"
#include "script/run.h"
#include "search/way.h"

#include <string.h>

static const char PROBLEM[] = "(declare-const x Date) (declare-const n Int)";
static const char MORE[] = "(declare-datatype L (par (T) ((nil) (cons (hd T) (tl (L T))))))"
                           "(declare-fun f (Date Period) Date) (declare-fun g (Int) Period)"
                           "(declare-const a (Array Date Date)) (declare-const l (L Date))"
                           "(check-sat) (get-value (a l (f x (g n)))) (get-model) (check-sat)";

typedef struct {
  Transport base;
  Memory replies;
} Playback;

static void do_nothing(Transport *self) { (void)self; }

static size_t play(Transport *self, char *buffer, size_t size) {
  self->outgoing.count = 0;
  return (size_t)read_memory(&((Playback *)self)->replies, buffer, size);
}

static void run_text(Script *s, const char *text) {
  run_input(s, "input", read_memory, &(Memory){text, strlen(text)}, false);
}

typedef struct {
  Script script;
  Playback playback;
} Rig;

static void run_rig(void *argument) {
  Rig *rig = argument;
  Script *s = &rig->script;
  script_init(s);
  s->problem.given.solver = "unused";
  run_text(s, PROBLEM);
  Search *search = s->solver.search = search_open(&s->solver.host, &s->problem);
  search_choose_route(search);
  Session *session = search_session(search, &EXACT_WAY, encoding_at(0));
  rig->playback.base = (Transport){do_nothing,
                                   play,
                                   do_nothing,
                                   "playback",
                                   .alarm = &s->solver.host.alarm,
                                   .outgoing.pool = &session->follower.pool};
  session->backend = dialogue_open(&s->terms, &rig->playback.base, (Preamble){.options = ""});
  run_text(s, MORE);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Rig rig = {.playback.replies = {(const char *)data, size}};
  env_init(&rig.script.env);
  env_try(&rig.script.env, run_rig, &rig);
  script_destroy(&rig.script);
  return 0;
}
