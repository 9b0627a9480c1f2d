# Builds, tests and lints rhetor. `make` builds the command and the libraries in target/release.

CARGO ?= cargo
TARGET := $(abspath $(or $(CARGO_TARGET_DIR),target))
C_WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Werror
C_TESTS := $(basename $(notdir $(wildcard bindings/c/tests/*.c)))
C_BUILD := $(TARGET)/c-tests

.PHONY: all test test-rust test-c lint header bench

all:
	$(CARGO) build --release

test: test-rust test-c

# The accuracy checks need the corpora, and run when RHETOR_CORPORA names them.
test-rust:
	$(CARGO) test -- $(if $(RHETOR_CORPORA),--include-ignored)

test-c:
	$(CARGO) build --all-targets
	mkdir -p $(C_BUILD)
	set -e; for source in $(C_TESTS:%=tests/%) examples/tree; do \
	  $(CC) -std=c99 $(C_WARNINGS) -Iinclude bindings/c/$$source.c -o $(C_BUILD)/$$(basename $$source) \
	    -L$(TARGET)/debug -Wl,-rpath,$(TARGET)/debug -lrhetor; \
	done
	set -e; for test in $(C_TESTS); do $(C_BUILD)/$$test; done
	$(TARGET)/debug/rhetor tree tests/data/lighthouse.txt > $(C_BUILD)/outline
	$(C_BUILD)/tree "$$(cat tests/data/lighthouse.txt)" | grep -v '^head: ' | cmp - $(C_BUILD)/outline

lint:
	$(CARGO) fmt --check
	$(CARGO) clippy --all-targets -- -D warnings
	$(CARGO) clippy --no-default-features -- -D warnings
	shellcheck -x .ci/run training/*.sh
	ruff check
	ruff format --check
	mypy --strict training

header:
	RHETOR_WRITE_HEADER=1 $(CARGO) test --test header

bench:
	$(CARGO) bench --bench speed
