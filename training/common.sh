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

work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

# gum_files SPLIT FOLDER EXTENSION: the files of one of GUM's splits.
gum_files() {
  while read -r document; do echo "$corpora/gum/$2/$document.$3"; done <"$corpora/gum/splits/$1.txt"
}

# Writes the IRC threads as chats, in $work/irc.
weave_irc() {
  local split
  mkdir "$work/irc"
  for split in train dev; do
    python3 "$root/training/interleave.py" "$corpora/threads/irc/$split.jsonl" >"$work/irc/$split.jsonl"
  done
}

minilm_credit=(--credit "all-MiniLM-L6-v2, by the Sentence Transformers project, from Microsoft's MiniLM" "Apache-2.0")

# fine_tune ENCODER [FLAG...]: trains $work/weights on $work/examples.
fine_tune() {
  # glibc would otherwise give each large tensor back to the system, and fault it in again.
  MALLOC_TRIM_THRESHOLD_=2000000000 MALLOC_MMAP_THRESHOLD_=1000000000 \
    python3 "$root/training/train.py" "$work/examples" "$1" "$work/weights" "${@:2}"
}
