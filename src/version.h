/* The version, which configure reads too. */
#pragma once

#define DATESAT_SMT_VERSION "0.1.0"
