#!/usr/bin/env bash
# Our rs3 as another tool reads it: trees from files, a parsed one, and GUM's if RHETOR_CORPORA is set.
# shellcheck source=tests/scripts/common.sh
source tests/scripts/common.sh
python3 -m pip show --quiet rst2dep 2>/dev/null || has "the test against rst2dep" "the Python package rst2dep" || exit 0

for format in rs3 rsd; do
  "$stage/bin/rhetor" tree tests/data/lighthouse.txt --format $format --output "$work"
  "$stage/bin/rhetor" convert tests/data/tiny/text ${RHETOR_CORPORA:+"$RHETOR_CORPORA/gum/rst/rstweb"} \
    --format $format --output "$work"
done
python3 tests/scripts/against_rst2dep.py "$work"
