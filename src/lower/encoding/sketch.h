/* A sketch of the calendar, for the search's first stage.
 *
 * It is no choice for users: it has every true model, so its unsat is final, but it has false
 * ones too.
 *
 * A date is its day number. A sum of months is only tied to it loosely, by bounds a few days apart,
 * and its month and day not at all. The formula is then about differences, and solves fast. */
#pragma once

#include "lower/encoding/encoding.h"

extern const Encoding SKETCH;

/* A tie, in Encoder.ties, is a tuple: the helper that brings it into play; a day number; months
 * added to it, or 0; what the tie is about; and the term that stands for that. */
enum { TIE_HELPER, TIE_NUMBER, TIE_MONTHS, TIE_KIND, TIE_VALUE };
typedef enum { TIE_SUM, TIE_YEAR, TIE_MONTH, TIE_DAY } TieKind;

static inline TieKind tie_kind(Term tie) { return (TieKind)small_value(tie->args[TIE_KIND]); }

/* The exact rule of a tie near one place, and the condition for being near it. */
typedef struct {
  Term rule, stay;
} Sharpening;

/* Given numerals for the tie's number and months. The rule is true of the calendar. It covers
 * `radius` months each way, and is NULL for numerals that are too large. */
Sharpening sharpen(Terms *t, Term tie, Term number, Term months, int64_t radius);

/* 4800 * (days before a month) - 146097 * (months before it), over all months. */
#define MONTH_START_DRIFT ((Range){-7092, 13989})
