"""What the chat network is trained on, its loss, and its scores."""

import random
from collections import Counter
from collections.abc import Iterable

import torch
from torch import Tensor
from torch.nn import functional

from ..encoder import Encoder
from ..examples import Record
from ..fit import Task, in_batches
from ..pretrained import Pretrained
from .data import IGNORED, Chat, chat_of, stretches
from .model import ChatNetwork, log_shares

MASKED = 0.05
SMOOTHING = 0.05
STEP_PIECES = 900
# The pieces that an epoch draws from a domain grow as this power of its size, and those of the largest are this
# share of it. A domain without relations teaches less, and is drawn from as if it were far smaller.
SIZE_POWER, LARGEST_SHARE, UNLABELLED = 0.4, 0.2, 0.004


class ChatTask(Task[Chat]):
    def __init__(self, header: Record, records: Iterable[Record], pretrained: Pretrained) -> None:
        self.domains: list[str] = header["columns"]["domains"]
        self.train: dict[int, list[Chat]] = {}
        self.dev: list[Chat] = []
        for record in records:
            if record["units"] and record["split"] == "dev":
                self.dev.append(chat_of(record))
            elif record["units"]:
                self.train.setdefault(record["domain"], []).extend(stretches(chat_of(record)))
        self.unseen: dict[int, list[Chat]] = {domain: [] for domain in self.train}
        encoder = Encoder(
            pretrained, header["vocabulary"].splitlines(), header["mark_values"], header["width"]
        )
        self.network = ChatNetwork(encoder, len(header["columns"]["relations"]))

    def batches(self, epoch: int, epochs: int) -> list[list[Chat]]:
        sizes = {
            domain: sum(len(chat.input.pieces) for chat in chats)
            * (1 if any((chat.pairs[:, 3] != IGNORED).any() for chat in chats) else UNLABELLED)
            for domain, chats in self.train.items()
        }
        largest, drawn = max(sizes.values()), []
        for domain, chats in self.train.items():
            wanted = LARGEST_SHARE * largest * (sizes[domain] / largest) ** SIZE_POWER
            while wanted > 0:
                self.unseen[domain] = self.unseen[domain] or random.sample(chats, len(chats))
                drawn.append(self.unseen[domain].pop())
                wanted -= len(drawn[-1].input.pieces)
        return in_batches(drawn, STEP_PIECES)

    def loss(self, batch: list[Chat]) -> Tensor:
        pairs, passes, relations = self.network(batch, MASKED)
        _, child, is_gold, relation = pairs.unbind(1)
        units = sum(len(chat.units) for chat in batch)
        share = is_gold / torch.zeros(units).index_add(0, child, is_gold.float()).clamp(min=1)[child]
        loss = functional.cross_entropy(relations, relation, reduction="sum", label_smoothing=SMOOTHING)
        for weight, scores in zip((0.3, 0.7), passes, strict=True):
            alone = functional.binary_cross_entropy_with_logits(scores, is_gold.float(), reduction="sum")
            loss = loss + weight * (0.5 * alone - (share * log_shares(scores, child, units)).sum())
        return loss / 100

    def scores(self) -> dict[str, float]:
        """In each domain, the units whose best candidate is a gold link, and those with the right relation too."""
        counts: Counter[tuple[int, str]] = Counter()
        for chat in self.dev:
            pairs, (_, scores), relations = self.network([chat])
            child = pairs[:, 1]
            top = torch.zeros(len(chat.units)).scatter_reduce(0, child, scores, "amax", include_self=False)
            best = scores == top[child]
            is_gold, relation = pairs[best, 2] == 1, pairs[best, 3]
            is_named = (relation == IGNORED) | (relations[best].argmax(1) == relation)
            counts[chat.domain, "units"] += len(chat.units)
            counts[chat.domain, "link"] += int(is_gold.sum())
            counts[chat.domain, "labelled"] += int((is_gold & is_named).sum())
        return {
            f"{self.domains[domain]}_{name}": 100 * count / counts[domain, "units"]
            for (domain, name), count in counts.items()
            if name != "units"
        }
