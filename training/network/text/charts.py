"""Binary trees over spans that are scored as a left half, a right half and a whole."""

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

LEFT, RIGHT, WHOLE = range(3)


def log_partition(scores: Tensor, lengths: Tensor) -> Tensor:
    """The inside algorithm over a batch. `scores` is indexed by chart, first unit, last unit and role."""
    count, units = scores.shape[:2]
    first, width = torch.arange(units)[None, :], torch.arange(units)[:, None]
    by_width = (
        scores[:, first.expand(units, units), (first + width).clamp(max=units - 1)]
        .permute(1, 3, 0, 2)
        .unbind()
    )
    # The totals of narrower spans as left halves by their first unit, and as right halves by their last.
    lefts, rights = by_width[0][LEFT][None], by_width[0][RIGHT][None]
    totals = [scores.new_zeros(count)]
    for size in range(1, units):
        left, right, whole = by_width[size][:, :, : units - size].unbind()
        inside = (lefts[:, :, :-1] + rights[:, :, 1:]).logsumexp(0) + whole
        lefts = torch.cat([lefts[:, :, :-1], (inside + left)[None]])
        rights = torch.cat([(inside + right)[None], rights[:, :, 1:]])
        totals.append(inside[:, 0])
    return torch.stack(totals)[lengths - 1, torch.arange(count)]


def best_tree(spans: NDArray[np.float32]) -> list[tuple[int, int, int]]:
    """The first unit, split and last unit of each node of the tree whose spans have the highest total."""
    units = len(spans)
    totals, splits = np.zeros((units, units)), np.zeros((units, units), dtype=int)
    for width in range(1, units):
        for first in range(units - width):
            last = first + width
            halves = totals[first, first:last] + totals[first + 1 : last + 1, last]
            splits[first, last] = first + 1 + halves.argmax()
            totals[first, last] = halves.max() + spans[first, last]
    tree, pending = [], [(0, units - 1)]
    while pending:
        first, last = pending.pop()
        if first < last:
            split = int(splits[first, last])
            tree.append((first, split, last))
            pending += [(first, split - 1), (split, last)]
    return tree
