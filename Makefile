# Builds everything under build/, and runs autoconf and configure when they are needed.
#
#   make              the program and the libraries
#   make check        the tests; check-sanitized runs them on a checked build, under ASan and UBSan
#   make lint         the formatter, the linters and the type checker
#   make bench        speed and memory        make prove   the proofs of the encodings
#   make fuzz         the readers             make dist    a release tarball
#   make install      honours prefix and DESTDIR, as does uninstall
#   make clean        removes what was built; distclean also what configure wrote

ifeq ($(MAKELEVEL)$(filter -j%,$(MAKEFLAGS)),0)
MAKEFLAGS += -j$(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)
endif
MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:

# A build with other flags goes in another folder: make OUT=build/name EXTRA=flags. After configure
# in another folder, the Makefile there sets WORK and GIVEN_CONFIG.
WORK = build
OUT = $(WORK)
GIVEN_CONFIG = $(wildcard config.mk)
EXTRA =
PYTHON = python3

.PHONY: all
all: $(OUT)/datesat-smt $(OUT)/libdatesat.a $(OUT)/libdatesat.so

# --- Configuration

ifeq ($(filter clean distclean,$(MAKECMDGOALS)),)
-include $(WORK)/config.mk
endif

# A release tarball brings its configure script and its parsers.
CONFIGURE = $(if $(wildcard configure),configure,build/configure)
GENERATED = $(if $(wildcard grammar/generated),grammar/generated,$(WORK)/grammar)

build/configure: configure.ac src/version.h
	@command -v autoconf >/dev/null || \
	  { echo 'autoconf is missing; on Debian or Ubuntu run: apt-get install autoconf'; exit 1; }
	@mkdir -p build
	autoconf --output=$@ && rm -rf autom4te.cache

# After ./configure in a tarball's top folder, its choices are used.
$(WORK)/config.mk: $(if $(GIVEN_CONFIG),$(GIVEN_CONFIG),$(CONFIGURE)) scripts/config.mk.in
	@mkdir -p $(@D)
	$(if $(GIVEN_CONFIG),cp $(GIVEN_CONFIG) $@,cd build && ../$(CONFIGURE) --srcdir=.. --quiet $(CONFIGURE_FLAGS))

# --- The program and the libraries

SONAME = libdatesat.so.0
WARNINGS = -Wall -Wextra $(STRICT)
LANGUAGE = -std=c11 -D_GNU_SOURCE $(FEATURES) -Isrc -I$(GENERATED) $(CPPFLAGS)
COMPILE = $(CC) $(LANGUAGE) -pthread -fPIC -fvisibility=hidden -MMD -MP $(CFLAGS) $(EXTRA)
LINK = $(CC) -pthread $(CFLAGS) $(EXTRA) $(LDFLAGS)

APP_SOURCES = $(wildcard src/app/*.c)
LIBRARY_SOURCES = $(filter-out $(APP_SOURCES),$(wildcard src/*/*.c src/*/*/*.c))
PARSERS = $(foreach name,smtlib datesat,$(name).tab $(name).lex)
PARSER_HEADERS = $(GENERATED)/smtlib.tab.h $(GENERATED)/datesat.tab.h
APP_OBJECTS = $(APP_SOURCES:%.c=$(OUT)/obj/%.o)
LIBRARY_OBJECTS = $(LIBRARY_SOURCES:%.c=$(OUT)/obj/%.o) $(PARSERS:%=$(OUT)/obj/grammar/%.o)

$(WORK)/grammar/%.tab.c $(WORK)/grammar/%.tab.h: grammar/%.y | $(WORK)/config.mk
	@mkdir -p $(@D)
	$(BISON) -Wall --defines -o $(WORK)/grammar/$*.tab.c $<

$(WORK)/grammar/%.lex.c: grammar/%.l | $(WORK)/config.mk
	@mkdir -p $(@D)
	$(FLEX) -o $@ $<

$(OUT)/obj/grammar/%.o: $(GENERATED)/%.c $(WORK)/config.mk | $(PARSER_HEADERS)
	@mkdir -p $(@D)
	@echo CC $<
	@$(COMPILE) -c -o $@ $<

$(OUT)/obj/src/sweep/kernels.o: VECTORISE = -O3

$(OUT)/obj/%.o: %.c $(WORK)/config.mk | $(PARSER_HEADERS)
	@mkdir -p $(@D)
	@echo CC $<
	@$(COMPILE) $(WARNINGS) $(VECTORISE) -c -o $@ $<

# One object with its inner symbols made local, so that the static library exports only datesat_.
# That needs machine code, which gcc leaves for later under -flto unless it is told.
NATIVE_CODE = $(if $(findstring -flto,$(CFLAGS) $(EXTRA)),$(shell \
  $(CC) -flinker-output=nolto-rel -E -x c /dev/null >/dev/null 2>&1 && echo -flinker-output=nolto-rel))
$(OUT)/libdatesat.a: $(LIBRARY_OBJECTS)
	@echo AR $@
	@$(CC) $(CFLAGS) $(NATIVE_CODE) -r -nostdlib -o $(OUT)/obj/libdatesat.o $^
	@$(OBJCOPY) --localize-hidden $(OUT)/obj/libdatesat.o
	@rm -f $@ && $(AR) rcs $@ $(OUT)/obj/libdatesat.o

$(OUT)/libdatesat.so: $(LIBRARY_OBJECTS)
	@echo LD $@
	@$(LINK) -shared $(SHARED_FLAGS) -o $@ $^ $(LIBS)
	@ln -sf libdatesat.so $(OUT)/$(SONAME)

$(OUT)/datesat-smt: $(APP_OBJECTS) $(OUT)/libdatesat.a
	@echo LD $@
	@$(LINK) -o $@ $^ $(LIBS)

-include $(wildcard $(OUT)/obj/*/*.d $(OUT)/obj/*/*/*.d $(OUT)/obj/*/*/*/*.d)

include scripts/install.mk scripts/develop.mk

.PHONY: clean distclean
clean:
	rm -rf $(WORK)

distclean: clean
	rm -f config.mk config.log config.status
