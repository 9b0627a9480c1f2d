#!/usr/bin/env bash
# Prints the functions that the C header declares, in order of name.
set -euo pipefail
grep -v '^ \*' "$(dirname "$0")/../include/rhetor.h" | grep -o 'rhetor_[a-z0-9_]*(' | tr -d '(' | LC_ALL=C sort -u
