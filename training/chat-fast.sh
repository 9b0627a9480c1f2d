#!/usr/bin/env bash
# Rebuilds the built-in model chat-fast, which borrows the tagger, parser and segmenter of text-fast.
# usage: RHETOR_CORPORA=/path/to/corpora training/chat-fast.sh [OUTPUT]
set -euo pipefail
# shellcheck source=training/common.sh
source "$(dirname "$0")/common.sh"

weave_irc

rhetor train graph "$corpora"/{stac,molweni,msdc}/train.json "$work/irc/train.jsonl" \
  --dev "$corpora"/{stac,molweni,msdc}/dev.json "$work/irc/dev.jsonl" \
  --credit "STAC, by Asher, Hunter, Morey, Benamara, Afantenos and colleagues" "CC BY-NC-SA 4.0: non-commercial" \
  --credit "Molweni, by Li et al." "Apache-2.0" \
  --credit "Minecraft Structured Dialogue Corpus, by Thompson, Hunter and Asher" "CC0" \
  --credit "IRC disentanglement corpus, by Kummerfeld et al." "CC BY 4.0" \
  --borrow --name chat-fast --output "${1:-$root/models/chat-fast.rhetor}"
