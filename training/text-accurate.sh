#!/usr/bin/env bash
# Rebuilds the built-in model text-accurate, which adds a network to text-fast. It needs training/requirements.txt.
# usage: RHETOR_CORPORA=/path/to/corpora training/text-accurate.sh MINILM_FOLDER [OUTPUT]
set -euo pipefail
encoder=${1:?name the folder of all-MiniLM-L6-v2}
# shellcheck source=training/common.sh
source "$(dirname "$0")/common.sh"

mapfile -t train < <(gum_files train dep conllu)
mapfile -t treebank_dev < <(gum_files dev dep conllu)
dev=(--dev "$corpora/gum/raw/dev.jsonl" --treebank-dev "${treebank_dev[@]}")

# examples BASE: the base labels EWT.
examples() {
  rhetor train tree "$corpora/gum/raw/train.jsonl" "${dev[@]}" --base "$1" \
    --treebank "${train[@]}" "$corpora/ewt/en_ewt-ud-train.conllu" \
    --examples "$encoder/vocab.txt" --output "$work/examples"
}

# pack OUTPUT
pack() {
  rhetor train tree --network "$work/weights" "${dev[@]}" "${minilm_credit[@]}" \
    --borrow --name text-accurate --output "$1"
}

examples text-fast
fine_tune "$encoder" --epochs 10
pack "$work/teacher.rhetor"

examples "$work/teacher.rhetor"
fine_tune "$encoder" --epochs 8 --start "$work/weights" --layers 4 --neurons 1024
pack "${2:-$root/models/text-accurate.rhetor}"
