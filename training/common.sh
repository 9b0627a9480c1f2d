# shellcheck shell=bash disable=SC2034
# What every recipe needs: the checkout, the corpora, and the rhetor command (RHETOR, or else built from here).

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
corpora=${RHETOR_CORPORA:?set RHETOR_CORPORA to the folder of corpora that docs/training.md describes}

rhetor() {
  if [[ -n ${RHETOR:-} ]]; then
    "$RHETOR" "$@"
  else
    cargo run --release --quiet --manifest-path "$root/Cargo.toml" -- "$@"
  fi
}
