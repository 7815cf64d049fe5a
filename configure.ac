AC_INIT([datesat-smt], m4_esyscmd_s([sed -n 's/.*define DATESAT_SMT_VERSION "\(.*\)"/\1/p' src/version.h]))
AC_CONFIG_SRCDIR([src/datesat.h])
AC_PROG_CC

dnl Every lack is named at once, so that one apt-get mends them all.
missing=
m4_define([NEED], [missing="$missing $1"])
m4_define([NEED_LIBRARY],
  [AC_CHECK_HEADER([$1], [AC_CHECK_LIB([$2], [$3], [], [NEED([$4])])], [NEED([$4])])])

NEED_LIBRARY([z3.h], [z3], [Z3_eval_smtlib2_string], [libz3-dev])
NEED_LIBRARY([gmp.h], [gmp], [__gmpz_roinit_n], [libgmp-dev])
NEED_LIBRARY([jansson.h], [jansson], [json_dumpb], [libjansson-dev])
AC_SEARCH_LIBS([pthread_create], [pthread])

AC_ARG_VAR([FLEX], [the flex program])
AC_ARG_VAR([BISON], [the bison program, 3.6 or later])
AC_CHECK_PROGS([FLEX], [flex])
AC_CHECK_PROGS([BISON], [bison])
AC_CHECK_PROGS([OBJCOPY], [objcopy])
AS_IF([test -z "$OBJCOPY"], [NEED([binutils])])

dnl A release tarball comes with its scanners and parsers.
AS_IF([test ! -d "$srcdir/grammar/generated"], [
  AS_IF([test -z "$FLEX"], [NEED([flex])])
  AS_IF([test -z "$BISON"], [NEED([bison])])
])

AS_IF([test -n "$missing"],
  [AC_MSG_ERROR([missing packages; on Debian or Ubuntu run: apt-get install$missing])])

AC_CONFIG_FILES([config.mk:scripts/config.mk.in])
AS_IF([test "$srcdir" != .], [AC_CONFIG_FILES([Makefile:scripts/elsewhere.mk.in])])
AC_OUTPUT
