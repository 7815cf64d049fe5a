/* The views of a known zone as tables of days, so that the analysis sees where they repeat. */
#pragma once

#include "flat/flat.h"

/* An equal flat term. A view stays if its zone is unknown, or its tables would be too large. */
Term with_zone_tables(TableStore *store, Term term);
