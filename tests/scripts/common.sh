# shellcheck shell=bash
# What the tests of the installed product share. The Makefile runs them from the root, after installing rhetor in $TARGET/stage.
set -euo pipefail

stage=$TARGET/stage
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export PKG_CONFIG_PATH=$stage/lib/pkgconfig

fail() {
  echo "$0: $*" >&2
  exit 1
}

# has WHAT TOOL...: succeeds if the tools are there. Otherwise says that WHAT is skipped, or fails under NO_SKIP.
has() {
  local tool
  for tool in "${@:2}"; do
    if ! command -v "$tool" >/dev/null; then
      [[ -z $NO_SKIP ]] || fail "$tool is missing, and $1 may not be skipped"
      echo "SKIPPED $1: $tool is missing"
      return 1
    fi
  done
}

# imports WHAT MODULE...: the same for Python's modules.
imports() {
  local module
  for module in "${@:2}"; do
    python3 -c "import $module" 2>/dev/null || has "$1" "the Python module $module" || return 1
  done
}

maven() {
  # shellcheck disable=SC2086 # MVN is a command with its flags.
  $MVN "$@"
}

# The inputs of one job that every language shares.
inputs() {
  case $1 in
  segment | tree) echo tests/data/parity/text.jsonl ;;
  graph) echo tests/data/parity/chat.jsonl ;;
  thread) echo tests/data/parity/thread.jsonl ;;
  esac
}

# Writes what the command line makes of those inputs to a folder, which RHETOR_EXPECTED then names.
expect() {
  local job
  export RHETOR_EXPECTED=$work
  for job in segment tree graph; do
    "$stage/bin/rhetor" $job "$(inputs $job)" --units edus --output "$work/$job.jsonl"
  done
  "$stage/bin/rhetor" thread "$(inputs thread)" --output "$work/thread.jsonl" 2>/dev/null
}

# Checks standard input against what each language's example prints.
example_output=$(cat tests/data/parity/example.out)
is_example_output() {
  diff - <(echo "$example_output")
}
