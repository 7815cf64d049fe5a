/* What only the program may do to its process: memory, signals and exit. */
#pragma once

#include "datesat.h"

/* Call first. */
void prepare_process(void);

/* Makes the heap cheap to grow into. Only worth it when Z3 will run. */
void prepare_heap(void);

/* Ctrl-C interrupts the context's check; when none runs, it ends the program as usual. */
void interrupt_on_signal(datesat *context);

/* Returns 0, or an errno. */
int write_all(int descriptor, const char *bytes, size_t size);
