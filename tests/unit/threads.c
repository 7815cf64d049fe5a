/* Contexts in threads of their own. `make check-threads` runs this under ThreadSanitizer. */
#include "unit.h"

#include "datesat.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

enum { THREADS = 4, ROUNDS = 10, PIGEONS = 14 };

typedef struct {
  int year, right_answers;
} Work;

static void *find_month_ends(void *argument) {
  Work *work = argument;
  for (int round = 0; round < ROUNDS; round++) {
    datesat *d = datesat_new();
    char text[200];
    (void)snprintf(text, sizeof text,
                   "{\"declarations\": [\"x: date\"], \"constraints\": [\"x.year == %d\", "
                   "\"x.month == 2\", \"(x + Period(0, 0, 1)).month == 3\"]}",
                   work->year);
    datesat_date date = {0};
    datesat_set_option(d, "timeout", "100");
    datesat_set_option(d, "encoding", round % 2 ? "hybrid" : "march");
    if (datesat_feed(d, text) == DATESAT_OK && datesat_check(d) == DATESAT_SAT)
      datesat_get_date(d, "x", &date);
    work->right_answers += date.day == (work->year % 4 ? 28 : 29);
    datesat_free(d);
  }
  return NULL;
}

TEST(separate_contexts_do_not_meet) {
  pthread_t threads[THREADS];
  Work work[THREADS];
  for (int i = 0; i < THREADS; i++) {
    work[i] = (Work){2021 + i, 0};
    assert_int_equal(pthread_create(&threads[i], NULL, find_month_ends, &work[i]), 0);
  }
  for (int i = 0; i < THREADS; i++) {
    pthread_join(threads[i], NULL);
    assert_int_equal(work[i].right_answers, ROUNDS);
  }
}

static void *interrupt_when_busy(void *context) {
  do
    usleep(100000);
  while (!datesat_interrupt(context));
  return NULL;
}

TEST(another_thread_interrupts_a_check) {
  datesat *d = datesat_new();
  char text[200];
  assert_false(datesat_interrupt(d));
  datesat_feed(d, "(push)");
  for (int i = 0; i < PIGEONS; i++) {
    (void)snprintf(text, sizeof text,
                   "(declare-const d%d Date) (assert (< 0 (date.to_days d%d) %d))", i, i, PIGEONS);
    datesat_feed(d, text);
    for (int j = 0; j < i; j++) {
      (void)snprintf(text, sizeof text, "(assert (distinct d%d d%d))", i, j);
      datesat_feed(d, text);
    }
  }
  pthread_t thread;
  assert_int_equal(pthread_create(&thread, NULL, interrupt_when_busy, d), 0);
  assert_int_equal(datesat_check(d), DATESAT_UNKNOWN);
  pthread_join(thread, NULL);
  datesat_feed(d, "(pop) (declare-const x Date) (assert (= (date.day x) 31))");
  assert_int_equal(datesat_check(d), DATESAT_SAT);
  datesat_free(d);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(separate_contexts_do_not_meet),
      cmocka_unit_test(another_thread_interrupts_a_check),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
