/* Intervals of integers. Every operation errs toward a wider interval. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Stands for no bound. Two finite bounds add without overflow. */
#define UNBOUNDED ((int64_t)1 << 61)

typedef struct {
  int64_t lo, hi;
} Range;

#define EVERYTHING ((Range){-UNBOUNDED, UNBOUNDED})

static inline int64_t min64(int64_t a, int64_t b) { return a < b ? a : b; }
static inline int64_t max64(int64_t a, int64_t b) { return a > b ? a : b; }

/* As SMT-LIB divides, for n > 0. */
static inline int64_t floor_mod(int64_t a, int64_t n) { return (a % n + n) % n; }
static inline int64_t floor_div(int64_t a, int64_t n) { return (a - floor_mod(a, n)) / n; }

static inline Range range_of(int64_t lo, int64_t hi) {
  return (Range){max64(-UNBOUNDED, min64(lo, UNBOUNDED - 1)),
                 min64(UNBOUNDED, max64(hi, 1 - UNBOUNDED))};
}

static inline bool has_lo(Range r) { return r.lo > -UNBOUNDED; }
static inline bool has_hi(Range r) { return r.hi < UNBOUNDED; }

static inline bool range_narrower_than(Range r, int64_t width) {
  return has_lo(r) && has_hi(r) && r.hi - r.lo < width;
}

static inline Range range_add(Range a, Range b) {
  return range_of(has_lo(a) && has_lo(b) ? a.lo + b.lo : -UNBOUNDED,
                  has_hi(a) && has_hi(b) ? a.hi + b.hi : UNBOUNDED);
}

static inline Range range_negate(Range r) { return (Range){-r.hi, -r.lo}; }

static inline int64_t saturated_product(int64_t a, int64_t positive) {
  int64_t product = 0;
  return __builtin_mul_overflow(a, positive, &product) ? (a < 0 ? -UNBOUNDED : UNBOUNDED) : product;
}

/* For a factor other than 0. */
static inline Range range_scale(Range r, int64_t factor) {
  const int64_t size = factor < 0 ? -factor : factor;
  const Range scaled = range_of(saturated_product(r.lo, size), saturated_product(r.hi, size));
  return factor < 0 ? range_negate(scaled) : scaled;
}

static inline Range range_divide(Range r, int64_t n) {
  return (Range){has_lo(r) ? floor_div(r.lo, n) : r.lo, has_hi(r) ? floor_div(r.hi, n) : r.hi};
}

static inline Range range_hull(Range a, Range b) {
  return (Range){min64(a.lo, b.lo), max64(a.hi, b.hi)};
}

static inline Range range_meet(Range a, Range b) {
  return (Range){max64(a.lo, b.lo), min64(a.hi, b.hi)};
}

static inline int64_t range_nearest(Range r, int64_t value) {
  return max64(r.lo, min64(r.hi, value));
}

static inline bool range_contains(Range outer, Range inner) {
  return outer.lo <= inner.lo && inner.hi <= outer.hi;
}
