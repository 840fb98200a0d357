# `make` builds build/x7090. The other targets are described in docs/development.md.

BUILD ?= build
CFLAGS ?= -O2 -g
WARNINGS = -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes
GENERATED_WARNINGS = -Wno-missing-prototypes -Wno-unused-but-set-variable
JOBS := $(shell nproc)
LANGUAGE = -std=gnu17 -D_GNU_SOURCE -I. -I$(BUILD)
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LDLIBS += -lm

PARTS = common backend frontends emulator runtime driver
SOURCES := $(sort $(shell find $(PARTS) -name '*.c'))
GRAMMARS := $(shell find frontends -name '*.y')
SCANNERS := $(shell find frontends -name '*.l')
GENERATED = $(GRAMMARS:%.y=$(BUILD)/%.c) $(SCANNERS:%.l=$(BUILD)/%.c)
OBJECTS = $(SOURCES:%.c=$(BUILD)/%.o) $(GENERATED:.c=.o)
LIBRARY = $(BUILD)/libx7090.a

MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all clean demo test check lint lint-stamps format fuzz fuzzers bench

all: $(BUILD)/x7090

$(BUILD)/x7090: $(BUILD)/driver/main.o $(LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(LIBRARY): $(filter-out $(BUILD)/driver/main.o,$(OBJECTS))
	$(RM) $@
	$(AR) rcs $@ $^

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

# Left to itself, gcc merges the interpreter's jumps into one, which the host cannot predict.
ifeq ($(findstring clang,$(shell $(CC) --version)),)
$(BUILD)/emulator/interpreter.o: CPPFLAGS += -fno-gcse -fno-crossjumping -fno-tree-vectorize \
	--param max-goto-duplication-insns=40
endif

# The support routines are copied in by the host's assembler, which -MMD does not see.
$(BUILD)/frontends/commercial/support.o: $(wildcard frontends/commercial/support/*.map)

# A front end's own files may include its parser's header.
$(filter $(BUILD)/frontends/%,$(SOURCES:%.c=$(BUILD)/%.o)): | $(GRAMMARS:%.y=$(BUILD)/%.c)

$(GENERATED:.c=.o): %.o: %.c | $(GRAMMARS:%.y=$(BUILD)/%.c)
	$(COMPILE) $(GENERATED_WARNINGS) -c -o $@ $<

$(BUILD)/%.c: %.y
	@mkdir -p $(@D)
	bison -Wall -Werror --header=$(@:.c=.h) -o $@ $<

$(BUILD)/%.c: %.l
	@mkdir -p $(@D)
	flex -o $@ $<

demo:
	@.ci/install-packages build
	@$(MAKE) -s -j$(JOBS) all
	$(BUILD)/x7090 run examples/comet.f < examples/comet.data

# Tests

UNIT_TESTS = $(patsubst %.c,$(BUILD)/%,$(wildcard testsuite/unit/*.c))
SANITIZERS = -g -fno-omit-frame-pointer -fno-sanitize-recover=all -DX7090_SANITIZED

$(UNIT_TESTS): %: %.o $(LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka $(LDLIBS)

check: $(BUILD)/x7090 $(UNIT_TESTS)
	testsuite/run $(BUILD) '$(TESTS)'

test:
	@.ci/install-packages test
	@$(MAKE) -s -j$(JOBS) check
	@$(MAKE) -s -j$(JOBS) check BUILD=$(BUILD)/sanitized \
		CFLAGS='-O0 -fsanitize=address,undefined $(SANITIZERS)'

BENCH_TOOLS = $(patsubst %.c,$(BUILD)/%,$(wildcard testsuite/bench/*.c))

$(BENCH_TOOLS): %: %.o $(LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

bench:
	@.ci/install-packages bench
	@$(MAKE) -s -j$(JOBS) all $(BENCH_TOOLS)
	testsuite/bench/run $(BUILD)/x7090 $(BENCHMARKS)

FUZZERS = $(patsubst %.c,$(BUILD)/%,$(wildcard testsuite/fuzz/*.c))

# With hundreds of computed jumps, instrumenting the interpreter takes clang many minutes.
ifneq ($(findstring fuzzer,$(CFLAGS)),)
$(BUILD)/emulator/interpreter.o: override CFLAGS += -O0 -fno-sanitize=fuzzer-no-link
endif

$(FUZZERS): %: %.o $(LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) -fsanitize=fuzzer -o $@ $^ $(LDLIBS)

fuzzers: $(FUZZERS)

fuzz: $(BUILD)/x7090
	@.ci/install-packages fuzz
	@$(MAKE) -s -j$(JOBS) fuzzers BUILD=$(BUILD)/fuzz CC=clang \
		CFLAGS='-O1 -fsanitize=address,undefined,fuzzer-no-link $(SANITIZERS)'
	testsuite/fuzz/run $(BUILD) $(TARGETS)

# Lint. A stamp for each file keeps a second run short.

C_FILES := $(sort $(shell find $(PARTS) testsuite -name '*.[ch]'))
STAMPS = $(patsubst %.c,$(BUILD)/lint/%.ok,$(filter %.c,$(C_FILES)))

$(BUILD)/lint/%.ok: %.c .clang-tidy | $(GRAMMARS:%.y=$(BUILD)/%.c)
	@mkdir -p $(@D)
	$(COMPILE) -Werror -fsyntax-only -MT $@ -MF $(@:.ok=.d) $<
	clang-tidy --quiet $< -- $(LANGUAGE) 2> $(@:.ok=.log) || { cat $(@:.ok=.log); exit 1; }
	@touch $@

lint-stamps: $(STAMPS) $(GENERATED)
	$(CC) $(LANGUAGE) -Wall -Wextra -Werror $(GENERATED_WARNINGS) -fsyntax-only $(GENERATED)

lint:
	@.ci/install-packages lint
	@clang-format --dry-run -Werror $(C_FILES)
	@.ci/check-includes
	@$(MAKE) -s -k -j$(JOBS) lint-stamps

format:
	clang-format -i $(C_FILES)

clean:
	$(RM) -r $(BUILD)

-include $(OBJECTS:.o=.d) $(UNIT_TESTS:=.d) $(FUZZERS:=.d) $(BENCH_TOOLS:=.d) $(STAMPS:.ok=.d)
