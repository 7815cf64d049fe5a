/* What to write for a time of day such as 17:00, which has no literal. */
#pragma once

#include "base/text.h"

/* How many characters at the start of the text are h:mm or h:mm:ss; 0 if it starts otherwise. */
size_t clock_size(const char *text);

/* For a text that starts so. It begins with "; ", and is in scratch memory. */
const char *clock_hint(Env *env, const char *text, bool is_infix);
