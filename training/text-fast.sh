#!/usr/bin/env bash
# Rebuilds the built-in model text-fast.
# usage: RHETOR_CORPORA=/path/to/corpora training/text-fast.sh [OUTPUT]
set -euo pipefail
# shellcheck source=training/common.sh
source "$(dirname "$0")/common.sh"

mapfile -t train < <(treebank train)
mapfile -t dev < <(treebank dev)

rhetor train tree "$corpora/gum/raw/train.jsonl" \
  --dev "$corpora/gum/raw/dev.jsonl" \
  --treebank "${train[@]}" "$corpora/ewt/en_ewt-ud-train.conllu" \
  --treebank-dev "${dev[@]}" \
  --credit "GUM V11.1, by Amir Zeldes and the GUM annotators" \
  "annotations CC BY 4.0; texts under several Creative Commons licences, some non-commercial" \
  --credit "UD English Web Treebank, by Silveira et al. and the Universal Dependencies contributors" "CC BY-SA 4.0" \
  --name text-fast --output "${1:-$root/models/text-fast.rhetor}"
