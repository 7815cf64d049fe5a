#include "model/lift.h"

#include "backend/dialogue.h"
#include "term/plain_sorts.h"
#include "term/times.h"
#include "term/value.h"

enum { DEEPEST_VALUE = 10000, LONGEST_VALUE = 1 << 28 };
enum { DEFINITION, MENTIONED };

/* What a name in the solver's text stands for. */
typedef struct {
  const Sexp *value; /* of a let */
  const char *text;  /* of a parameter */
  Sort sort;
} Binding;

typedef struct {
  SolverModel *model;
  Terms *terms;
  Text *out;
  Map scope;
  size_t depth, parameters;
  bool is_index; /* a date here is compared, not read, and so is not clamped */
} Lifter;

static void lift(Lifter *l, const Sexp *value, Sort sort);

static const Sexp *find_definition(SolverModel *model, const char *name) {
  Terms *t = model->problem->terms;
  if (!model->fetched) {
    model->fetched = true;
    model->definitions.pool = &t->env->scratch;
    for (const Sexp *entry = sexp_at(dialogue_ask(model->backend, term_text(t, "(get-model)")), 0);
         entry; entry = entry->next)
      if ((sexp_starts(entry, "define-fun") && entry->count == 5 && is_list(sexp_at(entry, 2))) ||
          sexp_starts(entry, "declare-fun"))
        if (sexp_at(entry, 1) && sexp_at(entry, 1)->kind == SEXP_SYMBOL)
          map_put(&model->definitions, term_text(t, sexp_at(entry, 1)->text), DEFINITION, entry);
  }
  return map_get(&model->definitions, term_text(t, name), DEFINITION);
}

static const Decl *decl_named(const SolverModel *model, const Sexp *name) {
  if (!name || name->kind != SEXP_SYMBOL)
    return NULL;
  const Decl *renamed = renamed_decl(dialogue_naming(model->backend), name->text);
  const Decl *first = find_declared(model->problem->front, name->text, NAME_FUNCTION);
  while (first && first->overloaded)
    first = first->overloaded;
  return renamed ? renamed : first;
}

static const Binding *binding_of(const Lifter *l, const Sexp *name) {
  return name && name->kind == SEXP_SYMBOL ? map_get(&l->scope, term_text(l->terms, name->text), 0)
                                           : NULL;
}

static void bind(Lifter *l, const Sexp *pair, Binding binding) {
  const Sexp *name = sexp_at(pair, 0);
  if (!name || name->kind != SEXP_SYMBOL || !name->next)
    fail_as(l->terms->env, FAILURE_SOLVER, "the solver's model is malformed");
  Binding *kept = pool_alloc(l->scope.pool, sizeof *kept);
  *kept = binding;
  map_put(&l->scope, term_text(l->terms, name->text), 0, kept);
}

static void write_symbol(Lifter *l, const Sexp *atom) {
  SolverModel *model = l->model;
  const Decl *decl = decl_named(model, atom);
  if (decl && decl->name) {
    text_symbol(l->out, text_of(decl->name));
    return;
  }
  if (atom->kind == SEXP_SYMBOL && starts_with(atom->text, PLAIN_PREFIX)) {
    text_symbol(l->out, atom->text + strlen(PLAIN_PREFIX));
    return;
  }
  if (atom->kind != SEXP_SYMBOL ||
      !write_element(dialogue_naming(model->backend), l->out, atom->text))
    sexp_write(l->out, atom);
  const Sexp *extra =
      model->fetched && atom->kind == SEXP_SYMBOL ? find_definition(model, atom->text) : NULL;
  if (extra && !map_get(&model->definitions, extra, MENTIONED)) {
    map_put(&model->definitions, extra, MENTIONED, extra);
    PUSH(l->scope.pool, &model->extras, extra);
  }
}

static void lift_next(Lifter *l, const Sexp *value, Sort sort, bool is_index) {
  const bool was_index = l->is_index;
  l->is_index |= is_index;
  text_char(l->out, ' ');
  lift(l, value, sort);
  l->is_index = was_index;
}

static bool is_lowered_sort(const Lifter *l, Sort sort) {
  return sort && sort != l->terms->int_sort && is_numbered_sort(l->terms, sort);
}

static Limits limits_of(const Lifter *l, Sort sort) {
  return limits_of_sort(l->terms, sort, problem_bounds(l->model->problem));
}

static void write_numbered(Lifter *l, Term number, Sort sort) {
  if (!l->is_index || sort == l->terms->zone_sort)
    number = nearest_within(l->terms, number, limits_of(l, sort));
  value_write(l->out, numbered_value(l->terms, sort, number));
}

/* A DateTime has no function for its number, so it is counted from one within the bounds. */
static Term origin_of_datetimes(const Lifter *l) {
  return nearest_within(l->terms, term_int(l->terms, 0), limits_of(l, l->terms->datetime_sort));
}

/* The text that makes a number of a value of the sort, or a value of a number. */
static void open_conversion(Lifter *l, Sort sort, bool gives_number) {
  static const char *const FORMS[][2] = {{"(date.from_days ", "(date.to_days "},
                                         {"(instant.from_nanos ", "(instant.to_nanos "},
                                         {"(+ (duration.nanos (- ", "(+ (duration.to_nanos (- "},
                                         {"(duration.nanos ", "(duration.to_nanos "}};
  for (size_t i = 0; i < COUNT_OF(FORMS); i++)
    if (sort == sort_of_letter(l->terms, TAGGED_SORTS[i]))
      text_add(l->out, FORMS[i][gives_number]);
  if (sort == l->terms->zone_sort)
    fail_as(
        l->terms->env, FAILURE_QUERY,
        "the solver's model computes with zones, which cannot be written; ask for single values");
}

static void close_conversion(Lifter *l, Sort sort, bool gives_number) {
  if (sort == l->terms->datetime_sort) {
    Term number = origin_of_datetimes(l);
    Term origin = numbered_value(l->terms, sort, number);
    text_char(l->out, ' ');
    value_write(l->out, gives_number ? origin : number);
    text_add(l->out, ")) ");
    value_write(l->out, gives_number ? number : origin);
  }
  text_char(l->out, ')');
}

/* Writes our parameters, and binds the solver's to them: a function's has three to each Period. */
static void bind_parameters(Lifter *l, const Sexp *list, const Sort *sorts, size_t count,
                            bool writes) {
  static const char *const parts[] = {"period.years", "period.months", "period.days"};
  const Sexp *parameter = sexp_at(list, 0);
  for (size_t i = 0; i < count; i++) {
    const bool is_period =
        sorts[i] == l->terms->period_sort && !sexp_is(sexp_at(parameter, 1), PERIOD_RECORD);
    for (size_t part = 0; part < (is_period ? 3 : 1); part++, parameter = parameter->next) {
      Text text = {.pool = l->scope.pool};
      if (is_period)
        text_format(&text, "(%s x!%zu)", parts[part], l->parameters + i);
      else
        text_format(&text, "x!%zu", l->parameters + i);
      bind(l, parameter,
           (Binding){NULL, text_string(&text), is_period ? l->terms->int_sort : sorts[i]});
    }
    if (writes)
      text_format(l->out, "%s(x!%zu %s)%s", i ? " " : "(", l->parameters + i,
                  sort_name(l->terms, sorts[i]), i + 1 < count ? "" : ")");
  }
}

static void lift_lambda(Lifter *l, const Sexp *parameters, const Sexp *body, Sort array) {
  const size_t outer = map_count(&l->scope);
  text_add(l->out, "(lambda ");
  bind_parameters(l, parameters, array->args, array->count - 1, true);
  l->parameters += array->count;
  lift_next(l, body, array->args[array->count - 1], false);
  l->parameters -= array->count;
  text_char(l->out, ')');
  map_truncate(&l->scope, outer);
}

static bool is_outside_bounds(const Lifter *l, const Sexp *index, Sort sort) {
  Term number = is_lowered_sort(l, sort) ? read_plain_value(l->terms, index) : NULL;
  return number && is_numeral(number) &&
         within_limits(l->terms, number, limits_of(l, sort)) != l->terms->truth;
}

/* No select can read what such a store writes. */
static bool stores_outside_bounds(const Lifter *l, const Sexp *store, Sort array) {
  for (size_t i = 0; i + 1 < array->count; i++)
    if (is_outside_bounds(l, sexp_at(store, i + 2), array->args[i]))
      return true;
  return false;
}

static bool lift_array(Lifter *l, const Sexp *value, Sort array) {
  const Sexp *second = sexp_at(value, 1);
  const Sexp *function = NULL;
  if (sexp_starts(value, "_") && sexp_is(second, "as-array") && second->next &&
      !is_list(second->next))
    function = find_definition(l->model, second->next->text);
  if (sexp_starts(function, "define-fun")) {
    lift_lambda(l, sexp_at(function, 2), sexp_at(function, 4), array);
  } else if (sexp_starts(value, "lambda") && value->count == 3) {
    lift_lambda(l, second, second->next, array);
  } else if (sexp_starts(value, "store") && value->count == array->count + 2) {
    if (stores_outside_bounds(l, value, array)) {
      lift(l, second, array);
      return true;
    }
    text_add(l->out, "(store");
    lift_next(l, second, array, false);
    size_t i = 0;
    for (const Sexp *arg = second->next; arg; arg = arg->next, i++)
      lift_next(l, arg, array->args[i], arg->next);
    text_char(l->out, ')');
  } else if (second && sexp_is(sexp_at(value->first, 1), "const")) {
    text_format(l->out, "((as const %s)", sort_name(l->terms, array));
    lift_next(l, second, array->args[array->count - 1], false);
    text_char(l->out, ')');
  } else {
    return false;
  }
  return true;
}

static bool lift_construction(Lifter *l, const Sexp *value, Sort sort) {
  const bool is_applied = is_list(value) && !sexp_starts(value, "as");
  const Sexp *head = is_applied ? value->first : value;
  const Decl *constructor =
      decl_named(l->model, sexp_starts(head, "as") ? head->first->next : head);
  if (!constructor || constructor->kind != DECL_CONSTRUCTOR ||
      decl_of(constructor->result) != decl_of(sort) ||
      constructor->arity != (is_applied ? value->count - 1 : 0))
    return false;
  const bool qualified = sort->count && !constructor->arity;
  text_add(l->out, qualified ? "(as " : is_applied ? "(" : "");
  text_symbol(l->out, text_of(constructor->name));
  if (qualified)
    text_format(l->out, " %s", sort_name(l->terms, sort));
  const Sexp *field = head->next;
  for (size_t i = 0; i < constructor->arity; i++, field = field->next)
    lift_next(l, field, sort_instantiate(l->terms, constructor->parameters[i], sort->args), false);
  text_add(l->out, qualified || is_applied ? ")" : "");
  return true;
}

/* A comparison with a parameter has that parameter's sort. */
static Sort compared_sort(const Lifter *l, const Sexp *value) {
  const Sexp *head = sexp_at(value, 0);
  if (!head || head->kind != SEXP_SYMBOL || !is_listed(head->text, "= distinct < <= > >="))
    return NULL;
  for (const Sexp *arg = head->next; arg; arg = arg->next)
    if (binding_of(l, arg) && binding_of(l, arg)->sort)
      return binding_of(l, arg)->sort;
  return NULL;
}

/* Writes the truth of a comparison between a date and one outside the bounds, which has no name. */
static bool lift_settled_comparison(Lifter *l, const Sexp *value, Sort sort) {
  if (!is_lowered_sort(l, sort) || value->count != 3)
    return false;
  const bool is_first = is_outside_bounds(l, sexp_at(value, 1), sort);
  const Sexp *outside = sexp_at(value, is_first ? 1 : 2);
  if (!is_outside_bounds(l, outside, sort))
    return false;
  const bool is_early = t_lt(l->terms, read_plain_value(l->terms, outside),
                             limits_of(l, sort).least) == l->terms->truth;
  const char *holds = is_early == is_first ? "distinct < <=" : "distinct > >=";
  text_add(l->out, is_listed(value->first->text, holds) ? "true" : "false");
  return true;
}

/* Any other form, in which dates are integers. */
static void lift_plain(Lifter *l, const Sexp *value) {
  const Binding *parameter = binding_of(l, value);
  if (parameter) {
    if (is_lowered_sort(l, parameter->sort))
      open_conversion(l, parameter->sort, true);
    text_add(l->out, parameter->text);
    if (is_lowered_sort(l, parameter->sort))
      close_conversion(l, parameter->sort, true);
    return;
  }
  if (!is_list(value)) {
    write_symbol(l, value);
    return;
  }
  Sort sort = compared_sort(l, value);
  if (lift_settled_comparison(l, value, sort))
    return;
  if (sort == l->terms->zone_sort && !is_listed(value->first->text, "= distinct"))
    open_conversion(l, sort, true);
  text_char(l->out, '(');
  for (const Sexp *item = value->first; item; item = item->next)
    if (item == value->first)
      lift(l, item, NULL);
    else
      lift_next(l, item, sort, true);
  text_char(l->out, ')');
}

static void lift_numbered(Lifter *l, const Sexp *value, Sort sort) {
  const Binding *parameter = binding_of(l, value);
  Term number = read_plain_value(l->terms, value);
  if (number && is_numeral(number)) {
    write_numbered(l, number, sort);
  } else if (parameter && parameter->sort == sort) {
    text_add(l->out, parameter->text);
  } else {
    open_conversion(l, sort, false);
    lift_plain(l, value);
    close_conversion(l, sort, false);
  }
}

/* A let's values have sorts that only their uses tell, so each use gets its own copy. */
static void lift_let(Lifter *l, const Sexp *value, Sort sort) {
  const size_t outer = map_count(&l->scope);
  for (const Sexp *pair = sexp_at(value->first->next, 0); pair; pair = pair->next)
    bind(l, pair, (Binding){.value = sexp_at(pair, 1)});
  lift(l, sexp_at(value, 2), sort);
  map_truncate(&l->scope, outer);
}

static void lift(Lifter *l, const Sexp *value, Sort sort) {
  if (++l->depth > DEEPEST_VALUE || l->out->count > LONGEST_VALUE)
    fail_as(l->terms->env, FAILURE_QUERY,
            "a value in the model is past the limit of %d levels or %d MB", DEEPEST_VALUE,
            LONGEST_VALUE >> 20);
  const Binding *binding = binding_of(l, value);
  if (binding && binding->value) {
    lift(l, binding->value, sort);
  } else if (sexp_starts(value, "let") && value->count == 3 &&
             problem_has_dates(l->model->problem)) {
    lift_let(l, value, sort);
  } else if (sexp_starts(value, "ite") && value->count == 4) {
    text_add(l->out, "(ite");
    for (size_t i = 1; i < 4; i++)
      lift_next(l, sexp_at(value, i), i > 1 ? sort : NULL, false);
    text_char(l->out, ')');
  } else if (is_lowered_sort(l, sort)) {
    lift_numbered(l, value, sort);
  } else if (!sort || !((is_array_sort(sort) && lift_array(l, value, sort)) ||
                        (is_datatype_sort(sort) && lift_construction(l, value, sort)))) {
    lift_plain(l, value);
  }
  l->depth--;
}

static Lifter new_lifter(SolverModel *model, Text *out) {
  Terms *t = model->problem->terms;
  return (Lifter){.model = model, .terms = t, .out = out, .scope.pool = &t->env->scratch};
}

const char *lift_value(const Problem *p, Backend *backend, const Sexp *value, Sort sort) {
  Text text = scratch_text(p->terms->env);
  SolverModel model = {.problem = p, .backend = backend};
  Lifter l = new_lifter(&model, &text);
  lift(&l, value, sort);
  return text_string(&text);
}

const Sexp *solver_definition(SolverModel *model, const Decl *function) {
  Text name = scratch_text(model->problem->terms->env);
  write_name(dialogue_naming(model->backend), &name, function);
  const bool barred = name.at[0] == '|';
  name.count -= barred;
  const Sexp *definition = find_definition(model, text_string(&name) + barred);
  return sexp_starts(definition, "define-fun") ? definition : NULL;
}

bool lift_function(SolverModel *model, Text *out, const Decl *function) {
  Lifter l = new_lifter(model, out);
  const bool is_period = function->result == l.terms->period_sort;
  const Sexp *parts[3];
  bool is_present = false;
  for (size_t i = 0; i < (is_period ? 3 : 1); i++)
    is_present |=
        (parts[i] = solver_definition(model, is_period ? function->parts[i] : function)) != NULL;
  if (!is_present)
    return false;
  bool has_heading = false;
  Text body = scratch_text(model->problem->terms->env);
  for (size_t i = 0; i < (is_period ? 3 : 1); i++) {
    if (!parts[i]) {
      text_add(&body, " 0");
      continue;
    }
    l.out = out;
    bind_parameters(&l, sexp_at(parts[i], 2), function->parameters, function->arity, !has_heading);
    has_heading = true;
    l.out = &body;
    l.parameters = function->arity;
    lift_next(&l, sexp_at(parts[i], 4), is_period ? NULL : function->result, false);
    l.parameters = 0;
  }
  text_format(out, is_period ? " %s (period.mk%s)" : " %s%s", sort_name(l.terms, function->result),
              text_string(&body));
  return true;
}

void lift_extras(SolverModel *model, Text *out) {
  Lifter l = new_lifter(model, out);
  for (size_t i = 0; i < model->extras.count; i++) {
    text_add(out, "  ");
    lift(&l, model->extras.at[i], NULL);
    text_char(out, '\n');
  }
}

static bool has_symbol(SolverModel *model, const Sexp *value,
                       bool (*is_sought)(SolverModel *, const Sexp *)) {
  VEC(const Sexp *) waiting = {0};
  Pool *scratch = &model->problem->terms->env->scratch;
  bool found = false;
  PUSH(scratch, &waiting, value);
  while (waiting.count && !found) {
    const Sexp *next = POP(&waiting);
    found = next->kind == SEXP_SYMBOL && is_sought(model, next);
    for (const Sexp *part = sexp_at(next, 0); part; part = part->next)
      PUSH(scratch, &waiting, part);
  }
  RELEASE(&waiting);
  return found;
}

static bool names_definition(SolverModel *model, const Sexp *symbol) {
  return find_definition(model, symbol->text);
}

bool mentions_definition(SolverModel *model, const Sexp *body) {
  return has_symbol(model, body, names_definition);
}

static bool names_computation(SolverModel *model, const Sexp *symbol) {
  const Decl *decl = decl_named(model, symbol);
  return decl ? decl->kind == DECL_SELECTOR || decl->kind == DECL_RECURSIVE
              : is_listed(symbol->text, "forall exists = ite select");
}

bool is_unevaluated(SolverModel *model, const Sexp *value) {
  return !strstr(sexp_text(model->problem->terms->env, value), "(lambda ") &&
         has_symbol(model, value, names_computation);
}
