/* Puts definitions before their uses. */
#pragma once

#include "base/text.h"
#include "term/term.h"

/* Appends the commands of the text, a line each, and as far as it can in the order that they had.
 */
void write_in_order_of_use(Text *out, Terms *t, const Text *definitions);
