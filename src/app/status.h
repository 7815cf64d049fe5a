/* One line on the terminal that shows how long work is getting on. */
#pragma once

#include "datesat.h"

/* Starts the thread that draws it on standard error. Without this call the others do nothing. */
void status_start(datesat *context);

/* Work on that file begins now. NULL says that the program waits for its input, or has ended. */
void status_work_on(const char *file);

/* Erases the line, and keeps it away until status_release. Due around any other output. */
void status_hold(void);
void status_release(void);
