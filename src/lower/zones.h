/* Zones in the kernel: the listed changes, and then those of 400 years of the closing rule. */
#pragma once

#include "lower/lowering.h"
#include "term/zone_view.h"

/* The arguments are already reduced. For a draft, the OP_ZONE_VIEW stays. */
Term reduce_zone_view(Lowering *l, ZoneView view, Term zone, Term nanos);

/* Given a formula that is asserted outright. If it makes a Zone constant one of a few literals, the
 * constant is reduced to a choice among those from then on, so that no other zone is written out.
 * The formula itself keeps the plain constant. */
void narrow_zone(Lowering *l, Term formula);
