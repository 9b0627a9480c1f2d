#!/usr/bin/env bash
# Runs the named cases of benches/speed, or all, with the peers installed. RHETOR_CORPORA names the corpora.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=.ci/python.sh
source .ci/python.sh
pip_install --no-deps --requirement benches/peers/bare.txt
cargo bench --bench speed --features internals -- "$@"
