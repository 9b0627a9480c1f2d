#!/usr/bin/env bash
# Prints the size of the stripped shared library under each feature set that is named, or under the usual ones.
set -euo pipefail
cd "$(dirname "$0")/.."
target=${CARGO_TARGET_DIR:-target}
(($#)) || set -- "" encoder text-fast text-accurate default
for features; do
  cargo build --quiet --release --lib --no-default-features --features "$features"
  strip -o "$target/stripped.so" "$target/release/librhetor.so"
  echo "${features:-no features}: $(stat --format %s "$target/stripped.so" | awk '{ printf "%.1f", $1 / 1e6 }') MB"
done
