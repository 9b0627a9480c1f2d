"""A chat's examples as tensors."""

from dataclasses import dataclass

import torch
from torch import Tensor

from ..examples import Input, Record, Window, ids, input_of, ranges

ROOT, IGNORED = -1, -100


@dataclass(frozen=True)
class Chat:
    input: Input
    domain: int
    units: Tensor
    unit_traits: Tensor
    # Rows of parent, child, whether the link is gold, and its relation.
    pairs: Tensor
    pair_traits: Tensor


def chat_of(record: Record) -> Chat:
    pairs = [
        [ROOT if parent is None else parent, child, is_gold, IGNORED if relation is None else relation]
        for parent, child, _, is_gold, relation in record["pairs"]
    ]
    return Chat(
        input_of(record),
        record["domain"],
        ranges(record["units"]),
        ids(record["unit_traits"]),
        ids(pairs),
        ids([pair[2] for pair in record["pairs"]]),
    )


def stretches(chat: Chat) -> list[Chat]:
    """A long chat in parts of a few windows each, without the units whose gold parents are cut away."""
    windows, parts = chat.input.windows, []
    for at in range(0, len(windows), 6):
        run = windows[at : at + 6]
        start, end = run[0].read.start, run[-1].read.stop
        inside = ((start <= chat.units[:, 0]) & (chat.units[:, 1] <= end)).nonzero()[:, 0]
        first, last = int(inside[0]), int(inside[-1])
        parent, child, is_gold, _ = chat.pairs.unbind(1)
        is_whole = (
            (first <= child) & (child <= last) & ((parent == ROOT) | ((first <= parent) & (parent <= last)))
        )
        kept = is_whole & ~torch.isin(child, child[~is_whole & (is_gold == 1)])
        pairs = chat.pairs[kept]
        pairs[:, :2] = torch.where(pairs[:, :2] == ROOT, ROOT, pairs[:, :2] - first)
        cuts = [start, *(window.kept.start for window in run[1:]), end]
        shifted = [
            Window(range(window.read.start - start, window.read.stop - start), range(a - start, b - start))
            for window, a, b in zip(run, cuts, cuts[1:], strict=False)
        ]
        part = Input(chat.input.pieces[start:end], chat.input.marks[start:end], shifted)
        units = chat.units[inside] - start
        parts.append(Chat(part, chat.domain, units, chat.unit_traits[inside], pairs, chat.pair_traits[kept]))
    return parts
