#!/usr/bin/env bash
# Written grammars against NLTK's Viterbi parser.
# shellcheck source=tests/scripts/common.sh
source tests/scripts/common.sh
imports "the comparison with NLTK" nltk || exit 0
python3 tests/scripts/against_nltk.py "$stage/bin/rhetor" "$work" tests/data/pets.pcfg
