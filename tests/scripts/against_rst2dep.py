"""Checks that rst2dep reads our rs3 to the dependencies that we write ourselves.

usage: against_rst2dep.py FOLDER, which has NAME.rs3 and NAME.rsd for each tree
"""

import sys
from pathlib import Path
from unittest.mock import MagicMock

# rst2dep imports these for parts that are not used here.
for module in ("depedit", "stanza", "stanza.pipeline.core", "stanza.utils.conll"):
    sys.modules[module] = MagicMock()

from rst2dep import make_rsd


def rows(rsd: str) -> list[list[str]]:
    """The id, text, height, head and label of each unit."""
    return [[row.split("\t")[at] for at in (0, 1, 2, 6, 7)] for row in rsd.split("\n") if row]


paths = sorted(Path(sys.argv[1]).glob("*.rs3"))
wrong = [
    path.stem
    for path in paths
    if rows(make_rsd(path.read_text("utf-8"), as_text=True))
    != rows(path.with_suffix(".rsd").read_text("utf-8"))
]
print(f"rst2dep: {len(paths) - len(wrong)} passed, {len(wrong)} failed", *wrong)
sys.exit(bool(wrong) or not paths)
