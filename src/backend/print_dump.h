/* Writes the commands of a lowering for a dump, for a person as well as a solver. */
#pragma once

#include "backend/printer.h"

/* The rules come first, where no pop takes them away and no definition voids a model. Each run of
 * helpers is followed by one assertion of their ranges. */
void print_dump(Printer *p, LegibleNames *names, const Plains *commands);
