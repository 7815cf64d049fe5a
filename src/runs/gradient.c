#include "runs/gradient.h"

/* In the place of a second gradient, for a split. */
static const Gradient DIVISOR = UINT32_MAX;

/* A walk that makes more has lost its way, and would fill the memory. */
enum { MOST_FORMS = 1 << 15 };

void gradients_init(Gradients *all, Pool *pool) {
  all->pool = pool;
  PUSH(pool, &all->forms, (Form){0});
}

static uint64_t mixed(uint64_t hash, Wide number) {
  return (hash ^ (uint64_t)number ^ (uint64_t)(number >> 64)) * 0x9E3779B97F4A7C15U;
}

static size_t place_of(uint64_t hash) { return (hash >> 40) % REMEMBERED_RESULTS; }

static Gradient kept_form(Gradients *all, Form form) {
  uint64_t hash = 0;
  while (form.digits && !form.along[form.digits - 1])
    form.digits--;
  if (!form.digits)
    return FLAT;
  for (size_t i = 0; i < form.digits; i++)
    hash = mixed(hash + 1, form.along[i]);
  for (Gradient known = all->buckets[place_of(hash)]; known; known = form_of(all, known)->next)
    if (form_of(all, known)->digits == form.digits &&
        !memcmp(form_of(all, known)->along, form.along, form.digits * sizeof(Wide)))
      return known;
  all->has_overflowed |= all->forms.count >= MOST_FORMS;
  Form outer = form;
  outer.along[form.digits - 1] = 0;
  form.outer = kept_form(all, outer);
  form.next = all->buckets[place_of(hash)];
  PUSH(all->pool, &all->forms, form);
  return all->buckets[place_of(hash)] = (Gradient)all->forms.count - 1;
}

Gradient gradient_of_digit(Gradients *all, size_t digit) {
  Form form = {.digits = (uint32_t)digit + 1};
  form.along[digit] = 1;
  return kept_form(all, form);
}

static Split work_out(Gradients *all, Gradient a, Wide factor, Gradient b) {
  Form first = *form_of(all, a);
  if (b != DIVISOR) {
    const Form *second = form_of(all, b);
    for (size_t i = 0; i < second->digits; i++) {
      const Wide added = wide_product(factor, second->along[i]);
      first.along[i] = interval_nearest(ALL_INTEGERS, first.along[i] + added);
      all->has_overflowed |=
          !is_finite((Interval){wide_min(added, first.along[i]), wide_max(added, first.along[i])});
    }
    first.digits = first.digits > second->digits ? first.digits : second->digits;
    return (Split){kept_form(all, first), FLAT};
  }
  Form rest = first;
  for (size_t i = 0; i < first.digits; i++) {
    const bool divides = first.along[i] % factor == 0;
    first.along[i] = divides ? first.along[i] / factor : 0;
    rest.along[i] = divides ? 0 : rest.along[i];
  }
  const Gradient whole = kept_form(all, first);
  return (Split){whole, kept_form(all, rest)};
}

/* A walk meets the same few gradients again and again. */
static Split remembered(Gradients *all, Gradient a, Wide factor, Gradient b) {
  __typeof__(all->results[0]) *entry =
      &all->results[place_of(mixed(mixed(a, (Wide)b << 20), factor))];
  if (entry->a != a || entry->b != b || entry->factor != factor)
    *entry = (__typeof__(*entry)){factor, a, b, work_out(all, a, factor, b)};
  return entry->result;
}

Gradient gradient_sum(Gradients *all, Gradient a, Wide factor, Gradient b) {
  if (b == FLAT || !factor)
    return a;
  return a == FLAT && factor == 1 ? b : remembered(all, a, factor, b).whole;
}

Split gradient_split(Gradients *all, Gradient a, Wide divisor) {
  return a == FLAT || divisor == 1 ? (Split){a, FLAT} : remembered(all, a, divisor, DIVISOR);
}
