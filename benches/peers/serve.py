"""How a peer talks to the benchmark: a line of JSON in, and a line with the seconds that its work took out."""

import json
import sys
import time
from collections.abc import Callable
from typing import Any


def serve(work: Callable[[Any], float | None]) -> None:
    """`work` may give a figure of its own, such as an accuracy, which follows the seconds."""
    for line in sys.stdin:
        request = json.loads(line)
        start = time.perf_counter()
        figure = work(request)
        print(json.dumps([time.perf_counter() - start, figure or 0]), file=sys.__stdout__, flush=True)
