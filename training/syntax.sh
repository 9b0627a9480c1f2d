#!/usr/bin/env bash
# Rebuilds the built-in model syntax, which borrows the sentence splitter and tagger of text-fast.
# usage: RHETOR_CORPORA=/path/to/corpora training/syntax.sh [OUTPUT]
set -euo pipefail
# shellcheck source=training/common.sh
source "$(dirname "$0")/common.sh"

mapfile -t train < <(gum_files train const ptb)
mapfile -t dev < <(gum_files dev const ptb)

rhetor train syntax "${train[@]}" --dev "${dev[@]}" --borrow --name syntax --output "${1:-$root/models/syntax.rhetor}"
