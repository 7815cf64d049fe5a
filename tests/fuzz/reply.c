/* The input plays a solver: its replies go through the reader, the dialogue and the lifting. */
#include "backend/dialogue.h"
#include "engine/run.h"
#include "engine/session.h"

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

static void run_text(Engine *e, const char *text) {
  run_input(e, "input", read_memory, &(Memory){text, strlen(text)}, false);
}

typedef struct {
  Engine engine;
  Playback playback;
} Rig;

static void run_rig(void *argument) {
  Rig *rig = argument;
  Engine *e = &rig->engine;
  engine_init(e);
  e->settings.solver = "unused";
  run_text(e, PROBLEM);
  e->route = (Route){.by_text = true};
  Session *s = session_open(e, &e->search.stages[STAGE_EXACT], encoding_at(0), EVERYTHING);
  rig->playback.base = (Transport){
      do_nothing, play, do_nothing, "playback", .alarm = &e->alarm, .outgoing.pool = &s->pool};
  s->backend = dialogue_open(&e->terms, &rig->playback.base, (Preamble){"", NULL});
  run_text(e, MORE);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Rig rig = {.playback.replies = {(const char *)data, size}};
  env_init(&rig.engine.env);
  env_try(&rig.engine.env, run_rig, &rig);
  engine_destroy(&rig.engine);
  return 0;
}
