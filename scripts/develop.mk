# Tests, linters, proofs, benchmarks and fuzzing.

UNITS = $(patsubst tests/unit/%.c,$(OUT)/unit/%,$(wildcard tests/unit/*.c))
SANITIZERS = -O1 -DDATESAT_CHECKED -fsanitize=address,undefined -fno-sanitize-recover=all \
  -fno-omit-frame-pointer

$(OUT)/unit/%: $(OUT)/obj/tests/unit/%.o $(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	@$(LINK) -o $@ $^ -lcmocka $(LIBS)

# The program with faults that can be switched on, for the self-checks to catch.
WRAPPED = $(shell sed -n 's/^WRAP(\(.*\))$$/-Wl,--wrap=\1/p' tests/search/faults.c)
$(OUT)/faulty: $(OUT)/obj/tests/search/faults.o $(APP_OBJECTS) $(LIBRARY_OBJECTS)
	@$(LINK) $(WRAPPED) -o $@ $^ $(LIBS)

# The official MCP clients, and a current Z3.
build/npm/node_modules: tests/package.json
	@mkdir -p $(@D)
	cp $< $(@D) && cd $(@D) && npm install --silent --no-audit --no-fund --no-package-lock --ignore-scripts
	@touch $@

.PHONY: testable check check-sanitized check-threads
testable: all $(UNITS) $(OUT)/faulty $(if $(shell command -v npm),build/npm/node_modules)

check: testable
	@DATESAT_BUILD=$(OUT) $(PYTHON) tests/run.py $(TESTS)

# A checked build. Clang's sanitizers see more than gcc's.
check-sanitized:
	@$(MAKE) OUT=build/asan CC=clang EXTRA='$(SANITIZERS)' check

# ThreadSanitizer cannot cope with the address randomisation of newer kernels.
check-threads:
	@$(MAKE) OUT=build/tsan EXTRA='-O0 -fsanitize=thread' build/tsan/unit/threads
	$(shell setarch -R true 2>/dev/null && echo setarch -R) build/tsan/unit/threads

C_FILES = $(wildcard src/*.h src/*/*.[ch] src/*/*/*.[ch] tests/*/*.[ch] scripts/bench/loops/*.[ch])
TIDY_STAMPS = $(patsubst %,build/tidy/%.ok,$(filter %.c,$(C_FILES)))

build/tidy/%.ok: % .clang-tidy $(filter %.h,$(C_FILES)) | $(PARSER_HEADERS)
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(LANGUAGE) -Xclang -analyzer-config -Xclang max-nodes=40000 \
	  >$@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

.PHONY: lint
lint: $(TIDY_STAMPS)
	@clang-format --dry-run --Werror $(C_FILES)
	shellcheck $(wildcard .ci/run) scripts/bootstrap scripts/batch scripts/completion.bash
	flake8 src scripts tests
	mypy --strict --cache-dir=build/mypy src/python scripts

.PHONY: prove bench
prove: all
	$(PYTHON) scripts/prove.py

bench: all
	PYTHONPATH=scripts $(PYTHON) -m bench $(BENCH)

FUZZERS = smtlib infix reply tzif
FUZZ_SECONDS = 600
FUZZ_SEEDS = smtlib-examples tests/scripts tests/fuzz/seeds

build/fuzz/%: build/fuzz/obj/tests/fuzz/%.o $(LIBRARY_OBJECTS)
	@$(LINK) -fsanitize=fuzzer -o $@ $^ $(LIBS)

.PHONY: fuzz fuzzers
fuzzers: $(FUZZERS:%=build/fuzz/%)

fuzz: $(FUZZERS:%=fuzz-%)

.PHONY: build-fuzzers
build-fuzzers:
	@$(MAKE) OUT=build/fuzz CC=clang EXTRA='$(SANITIZERS) -fsanitize=fuzzer-no-link' fuzzers

fuzz-%: build-fuzzers
	@mkdir -p build/fuzz/corpus-$*
	build/fuzz/$* -max_total_time=$(FUZZ_SECONDS) -max_len=2000 -timeout=60 -verbosity=0 \
	  -print_final_stats=1 -artifact_prefix=build/fuzz/$*- build/fuzz/corpus-$* $(FUZZ_SEEDS)

# Debian keeps zic off a user's PATH.
build/fuzz/zones: tests/fuzz/zones.zi
	rm -rf $@ && PATH="$$PATH:/usr/sbin" zic -b slim -d $@ $<

fuzz-tzif: build/fuzz/zones
fuzz-tzif: FUZZ_SEEDS = build/fuzz/zones
