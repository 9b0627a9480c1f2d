#!/usr/bin/env bash
# Times a 1,000-word tree through each binding, in turn with the same call from C.
# shellcheck source=tests/scripts/common.sh
source tests/scripts/common.sh

# The first 1,000 words of a GUM dev document.
python3 - "${RHETOR_CORPORA:?set RHETOR_CORPORA}/gum/raw/dev.jsonl" >"$work/text" <<'PYTHON'
import json, sys
texts = (json.loads(line)["text"].split(" ") for line in open(sys.argv[1], encoding="utf-8"))
print(" ".join(next(words for words in texts if len(words) >= 1000)[:1000]))
PYTHON

read -ra rhetor <<<"$WARNINGS $(pkg-config --cflags --libs rhetor)"
cc -O2 benches/bindings/peer.c "${rhetor[@]}" -o "$work/peer"
go -C bindings/go build -o "$work/go" ./internal/bench
# On one core, both sides of each pair meet the same load.
taskset --cpu-list 0 "$work/go" "$work/peer" "$work/text"
taskset --cpu-list 0 java -cp bindings/java/target/classes benches/bindings/Overhead.java "$work/peer" "$work/text"
