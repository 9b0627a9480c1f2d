#!/usr/bin/env bash
# The pictures in headless Chromium and in Graphviz. CHROMIUM names another build of the browser.
# shellcheck source=tests/scripts/common.sh
source tests/scripts/common.sh
browser=${CHROMIUM:-chromium}
has "the tests of the pictures" node npm "$browser" dot || exit 0
npm --prefix tests/browser ci --prefer-offline --ignore-scripts --no-audit --no-fund --silent
RHETOR=$stage/bin/rhetor CHROMIUM=$(command -v "$browser") WORK=$work node --test tests/browser/pictures.test.js
