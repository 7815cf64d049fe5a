/* Z3 in process, through its SMT-LIB parser: the route for every other theory. */
#include "backend/transport.h"
#include "backend/z3_terms.h"

#include <string.h>

typedef struct {
  Transport base;
  Z3_context context;
  const char *reply; /* what is left of it; Z3 keeps it until the next call */
  size_t reply_size;
} Z3Text;

/* Inside a context, Z3's parser refuses :produce-unsat-cores. It reads the setting once, from Z3's
 * global parameters, so that is lent to it for that moment. */
static void enable_cores(Z3_context context) {
  static pthread_mutex_t lending = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_lock(&lending);
  Z3_string previous = NULL;
  const bool was_on = Z3_global_param_get("unsat_core", &previous) && !strcmp(previous, "true");
  Z3_global_param_set("unsat_core", "true");
  Z3_eval_smtlib2_string(context, "");
  Z3_global_param_set("unsat_core", was_on ? "true" : "false");
  pthread_mutex_unlock(&lending);
}

static void start(Transport *self) {
  Z3Text *z3 = (Z3Text *)self;
  z3->context = z3_new_context(self->outgoing.pool->env);
  if (self->wants_cores)
    enable_cores(z3->context);
}

static size_t exchange(Transport *self, char *buffer, size_t size) {
  Z3Text *z3 = (Z3Text *)self;
  if (!z3->reply_size && self->outgoing.count) {
    const char *script = text_string(&self->outgoing);
    alarm_arm(self->alarm, self->outgoing.pool->env, self->deadline, z3_interrupt, z3->context);
    z3->reply = Z3_eval_smtlib2_string(z3->context, script);
    const bool interrupted = alarm_disarm(self->alarm);
    z3->reply_size = z3->reply && !interrupted ? strlen(z3->reply) : 0;
    self->outgoing.count = 0;
  }
  size = size < z3->reply_size ? size : z3->reply_size;
  if (size) {
    memcpy(buffer, z3->reply, size);
    z3->reply += size;
    z3->reply_size -= size;
  }
  return size;
}

static void stop(Transport *self) {
  Z3Text *z3 = (Z3Text *)self;
  if (z3->context)
    Z3_del_context(z3->context);
  z3->context = NULL;
  z3->reply_size = 0;
}

Transport *z3_text_transport(Pool *pool, Alarm *alarm) {
  Z3Text *z3 = pool_alloc(pool, sizeof *z3);
  z3->base =
      (Transport){start, exchange, stop, .name = "Z3", .alarm = alarm, .outgoing.pool = pool};
  return &z3->base;
}
