#!/usr/bin/env bash
# Rebuilds the built-in model thread.
# usage: RHETOR_CORPORA=/path/to/corpora training/thread.sh [OUTPUT]
set -euo pipefail
# shellcheck source=training/common.sh
source "$(dirname "$0")/common.sh"

rhetor train thread "$corpora"/threads/{r-help,reddit,irc}/train.jsonl \
  --dev "$corpora"/threads/{r-help,reddit,irc}/dev.jsonl \
  --credit "The R-help mailing list, as archived by Michael Chirico" "a public archive; no terms stated" \
  --credit "Reddit college threads, collected by Emory NLP" "no terms stated" \
  --credit "IRC disentanglement corpus, by Kummerfeld et al." "CC BY 4.0" \
  --name thread --output "${1:-$root/models/thread.rhetor}"
