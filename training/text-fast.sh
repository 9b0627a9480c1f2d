#!/usr/bin/env bash
# Rebuilds the built-in model text-fast.
# usage: RHETOR_CORPORA=/path/to/corpora training/text-fast.sh [OUTPUT [FLAG...]]
# Flags go to `rhetor train`, and replace the default of `--method maxent,window,rerank`.
set -euo pipefail
# shellcheck source=training/common.sh
source "$(dirname "$0")/common.sh"

mapfile -t train < <(gum_files train dep conllu)
mapfile -t dev < <(gum_files dev dep conllu)
flags=("${@:2}")
((${#flags[@]})) || flags=(--method "maxent,window,rerank")

rhetor train tree "$corpora/gum/raw/train.jsonl" \
  --dev "$corpora/gum/raw/dev.jsonl" \
  --treebank "${train[@]}" "$corpora/ewt/en_ewt-ud-train.conllu" \
  --treebank-dev "${dev[@]}" \
  --credit "GUM V11.1, by Amir Zeldes and the GUM annotators" \
  "annotations CC BY 4.0; texts under several Creative Commons licences, some non-commercial" \
  --credit "UD English Web Treebank, by Silveira et al. and the Universal Dependencies contributors" "CC BY-SA 4.0" \
  "${flags[@]}" --name text-fast --output "${1:-$root/models/text-fast.rhetor}"
