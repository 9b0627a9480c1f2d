# Builds, installs, tests and lints rhetor. `make` builds the command and the libraries in target/release.

PREFIX ?= /usr/local
CARGO ?= cargo
MVN ?= mvn --batch-mode --no-transfer-progress
# Fails `make test` where it would skip a missing toolchain.
NO_SKIP ?= $(CI)

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
# The ABI only ever grows, so this number does not change with the version.
SONAME := librhetor.so.0
PLATFORM := $(shell uname -s | tr A-Z a-z)-$(shell uname -m)
TARGET := $(abspath $(or $(CARGO_TARGET_DIR),target))
RELEASE := $(TARGET)/release
SYSTEM_LIBS := -lpthread -ldl -lm
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror
# Outside the linker's usual folders, programs built through pkg-config remember where the library is.
comma := ,
RPATH ?= $(if $(filter /usr /usr/local,$(PREFIX)),,-Wl$(comma)-rpath$(comma)$${libdir})
FILL = sed -e 's/@VERSION@/$(VERSION)/; s/@SONAME@/$(SONAME)/; s/@SYSTEM_LIBS@/$(SYSTEM_LIBS)/; s|@RPATH@|$(RPATH)|'
# Links a shared library from the static one, keeping only what a version script exports.
SHARED := -shared -Wl,--gc-sections,--strip-debug,-z,defs,-z,noexecstack

.PHONY: all install install-java dist jni header bench bench-bindings lint
.PHONY: test test-rust test-lean test-kernels test-training test-nltk test-c test-java test-go test-install stage

all:
	$(CARGO) build --release $(CARGO_FLAGS)

# Cargo sets no SONAME, so the installed library is linked here.
install: DEST = $(DESTDIR)$(PREFIX)
install: all
	install -d "$(DEST)/bin" "$(DEST)/include" "$(DEST)/lib/pkgconfig" "$(DEST)/lib/cmake/rhetor" \
	  "$(DEST)/share/doc/rhetor" "$(DEST)/share/rhetor/go"
	$(CC) $(SHARED) -Wl,-soname,$(SONAME),--version-script,packaging/rhetor.map $(LDFLAGS) \
	  $$(packaging/declared.sh | sed 's/^/-u/') "$(RELEASE)/librhetor.a" $(SYSTEM_LIBS) -o "$(RELEASE)/installed.so"
	install "$(RELEASE)/installed.so" "$(DEST)/lib/librhetor.so.$(VERSION)"
	ln -sf librhetor.so.$(VERSION) "$(DEST)/lib/$(SONAME)"
	ln -sf $(SONAME) "$(DEST)/lib/librhetor.so"
	install -m 644 "$(RELEASE)/librhetor.a" "$(DEST)/lib"
	install "$(RELEASE)/rhetor" "$(DEST)/bin"
	install -m 644 include/rhetor.h include/rhetor.hpp "$(DEST)/include"
	install -m 644 LICENSE-APACHE LICENSE-MIT docs/models.md "$(DEST)/share/doc/rhetor"
	install -m 644 bindings/go/go.mod $(filter-out %_test.go,$(wildcard bindings/go/*.go)) "$(DEST)/share/rhetor/go"
	umask 022; $(FILL) packaging/rhetor.pc.in >"$(DEST)/lib/pkgconfig/rhetor.pc"
	umask 022; for file in rhetor-config rhetor-config-version; do \
	  $(FILL) packaging/$$file.cmake.in >"$(DEST)/lib/cmake/rhetor/$$file.cmake"; \
	done

# Puts the jar in the local Maven repository.
install-java:
	$(MVN) --quiet --file bindings/java -DskipTests install

dist: NAME = rhetor-$(VERSION)-$(PLATFORM)
dist:
	rm -rf "$(TARGET)/dist/$(NAME)"
	$(MAKE) install DESTDIR= PREFIX="$(TARGET)/dist/$(NAME)"
	tar --directory "$(TARGET)/dist" --owner=0 --group=0 -czf "$(TARGET)/dist/$(NAME).tar.gz" $(NAME)

# The native library of the jar. Maven calls this, with its own JAVA_HOME, once it has written the JNI header.
jni: OUT = bindings/java/target/classes/rhetor/native/$(PLATFORM)
jni: all
	mkdir -p $(OUT)
	$(CC) -std=c11 -O2 -fPIC $(WARNINGS) -Wmissing-prototypes -Wno-unused-parameter -Iinclude \
	  -Ibindings/java/target/jni -isystem "$(JAVA_HOME)/include" -isystem "$(JAVA_HOME)/include/linux" \
	  $(SHARED) -Wl,--version-script,bindings/java/src/main/c/exports.map \
	  bindings/java/src/main/c/*.c "$(RELEASE)/librhetor.a" $(SYSTEM_LIBS) -o $(OUT)/librhetor_jni.so

header:
	RHETOR_WRITE_HEADER=1 $(CARGO) test --test header

test: test-rust test-lean test-kernels test-training test-nltk test-c test-java test-go test-install

# The accuracy checks need the corpora, and run when RHETOR_CORPORA names them.
test-rust:
	$(CARGO) test -- $(if $(RHETOR_CORPORA),--include-ignored)

# A build without the encoder. It is unoptimised, to build quickly, so the slow tests are left to test-rust.
test-lean:
	$(CARGO) test --no-default-features --features cli,train,chat-fast,thread,syntax \
	  --config profile.dev.package.rhetor.opt-level=0 --test cli --test model_file --test train -- --skip damage

# The bindings are tested against an installed copy.
stage:
	$(MAKE) --silent install DESTDIR= PREFIX="$(TARGET)/stage"

SCRIPT = TARGET="$(TARGET)" NO_SKIP="$(NO_SKIP)" MVN="$(MVN)" WARNINGS="$(WARNINGS)"

test-kernels test-training test-nltk test-c test-java test-go test-install: test-%: stage
	$(SCRIPT) tests/scripts/$*.sh

bench:
	$(CARGO) bench --bench speed --features internals

bench-bindings: stage install-java
	$(SCRIPT) benches/bindings/run.sh

C_SOURCES := include/rhetor.hpp $(wildcard bindings/c/*/*.[ch] bindings/c/*/*.cpp bindings/java/src/main/c/*.[ch] benches/*/*.c)

# The C and Java compilers run with warnings as errors in the tests, as does `go vet`, which needs the library.
lint:
	$(CARGO) fmt --check
	$(CARGO) clippy --all-targets --all-features -- -D warnings
	$(CARGO) clippy --no-default-features -- -D warnings
	clang-format --dry-run --Werror $(C_SOURCES)
	cppcheck --quiet --error-exitcode=1 --enable=warning,portability --inline-suppr -Iinclude $(filter %.c %.cpp,$(C_SOURCES))
	javac -Xlint:all -Werror -d "$(TARGET)/lint" bindings/java/src/main/java/rhetor/*.java benches/bindings/*.java
	test -z "$$(gofmt -l bindings/go)"
	shellcheck -x .ci/run training/*.sh packaging/*.sh tests/scripts/*.sh benches/bindings/*.sh
	ruff check
	ruff format --check
	mypy --strict training benches/peers
