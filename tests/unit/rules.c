/* A named rule whose name and formula are made while lowering. */
#include "unit.h"

#include "backend/print_dump.h"
#include "fresh_terms.h"
#include "lower/encoding/helpers.h"
#include "lower/encoding/named_rule.h"

static Term table_entry(Encoder *e, const NamedRule *rule, const Term *args) {
  return t_lookup(e->terms, args[0], rule->data, 3);
}

static Term price(Encoder *e, Term index) {
  static const int64_t prices[] = {5, 7, 9};
  static const RuleParameter parameters[] = {{"i", ANY_VALUE}};
  const char name[] = "Shop/price";
  const NamedRule rule = {name, "a table", table_entry, RULE_PARAMETERS_OF(parameters), prices};
  return apply_rule(e, &rule, &index, 1);
}

TEST(a_solver_gets_the_formula_as_the_ranges_leave_it) {
  Encoder e = {t, &MARCH, .definitions.pool = &env.scratch};
  Term index = helper(&e, "n", t->truth, (Range){1, 2});
  assert_ptr_equal(price(&e, index), t_pick(t, t_at_most(t, index, 1), 7, 9));
}

TEST(a_dump_defines_it_once_under_a_free_name) {
  Encoder e = {t, &MARCH, .definitions.pool = &env.scratch, .is_for_dump = true};
  assert_ptr_equal(price(&e, term_int(t, 1)), term_int(t, 7));
  Term index = helper(&e, "n", t->truth, EVERYTHING);
  Plains commands = {0};
  PUSH(&env.scratch, &commands, (Plain){PLAIN_HELPER, index, NULL});
  Term rises = t_le(t, price(&e, index), price(&e, t_plus(t, index, 1)));
  PUSH(&env.scratch, &commands, (Plain){PLAIN_ASSERT, rises, NULL});
  Text text = scratch_text(&env);
  Printer printer;
  printer_init(&printer, t, &env.scratch, &text);
  LegibleNames names;
  legible_init(&names, t, &env.scratch);
  take_name(&names.taken, "Shop/price");
  print_dump(&printer, &names, &commands);
  assert_string_equal(
      text_string(&text),
      "; rule: a table\n"
      "(define-fun Shop/price.2 ((i Int)) Int (ite (<= i 0) 5 (ite (<= i 1) 7 9)))\n"
      "(declare-const t!n Int)\n"
      "(assert (<= (Shop/price.2 t!n) (Shop/price.2 (+ t!n 1))))\n");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_solver_gets_the_formula_as_the_ranges_leave_it),
      cmocka_unit_test(a_dump_defines_it_once_under_a_free_name),
  };
  return cmocka_run_group_tests(tests, set_up, tear_down);
}
