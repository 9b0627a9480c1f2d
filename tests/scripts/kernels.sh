#!/usr/bin/env bash
# The encoder without AVX-512. Valgrind hides it, which selects the AVX2 kernel: the one that can saturate.
# shellcheck source=tests/scripts/common.sh
source tests/scripts/common.sh
has "the tests of the AVX2 kernels" valgrind || exit 0
if ! grep -qw avx2 /proc/cpuinfo; then
  echo "SKIPPED the tests of the AVX2 kernels: this processor has no AVX2"
  exit 0
fi
emulated=(valgrind --quiet --tool=none)

read -ra selection <<<"$UNIT_TESTS"
tests=$(cargo test "${selection[@]}" --no-run 2>&1 | sed -n 's/^ *Executable .*(\(.*\))$/\1/p')
RHETOR_EXPECT_SATURATION=1 "${emulated[@]}" "$tests" --quiet encoder::

for run in "tree tests/data/lighthouse.txt" "graph tests/data/channel.log"; do
  read -ra arguments <<<"$run --model accurate"
  "${emulated[@]}" "$stage/bin/rhetor" "${arguments[@]}" | diff - <("$stage/bin/rhetor" "${arguments[@]}")
done
