"""The layers of the chat network."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from ..dropout import dropout
from ..encoder import Encoder
from ..layers import Context, Pairing
from .data import ROOT, Chat

UNIT_TRAITS, PAIR_TRAITS = 4, 14


def log_shares(scores: Tensor, child: Tensor, units: int) -> Tensor:
    """The log of a softmax over each child's candidates."""
    top = torch.zeros(units).scatter_reduce(0, child, scores.detach(), "amax", include_self=False)
    scores = scores - top[child]
    return scores - torch.zeros(units).index_add(0, child, scores.exp())[child].log()


class ChatNetwork(nn.Module):
    """Scores the links twice. In between, each unit hears of the links that it is likely to have."""

    def __init__(self, encoder: Encoder, relations: int) -> None:
        super().__init__()
        self.encoder, sizes = encoder, encoder.sizes
        self.context = Context(UNIT_TRAITS, sizes)
        self.root = nn.Parameter(torch.zeros(1, sizes.unit))
        self.first = Pairing(PAIR_TRAITS, sizes.unit, sizes.link, 1)
        self.hear = nn.Linear(2 * sizes.link, sizes.unit)
        self.second = Pairing(PAIR_TRAITS, sizes.unit, sizes.link, 1)
        self.relations = Pairing(PAIR_TRAITS, sizes.unit, sizes.relation, relations)

    def forward(self, chats: list[Chat], masked: float = 0.0) -> tuple[Tensor, list[Tensor], Tensor]:
        """The chats' pairs end to end, their log-odds in each pass, and their relations' scores."""
        hidden = dropout(self.encoder([chat.input for chat in chats], masked), 0.1, self.training)
        lengths = [len(chat.units) for chat in chats]
        spans, rows, pieces, base = [], [], 0, 0
        for chat in chats:
            spans.append(chat.units + pieces)
            ends = torch.where(chat.pairs[:, :2] == ROOT, sum(lengths), chat.pairs[:, :2] + base)
            rows.append(torch.cat([ends, chat.pairs[:, 2:]], 1))
            pieces, base = pieces + len(chat.input.pieces), base + len(chat.units)
        pairs, traits = torch.cat(rows), torch.cat([chat.pair_traits for chat in chats])
        parent, child = pairs[:, 0], pairs[:, 1]
        unit_traits = torch.cat([chat.unit_traits for chat in chats])
        units = self.context(self.encoder.states(hidden), torch.cat(spans), unit_traits, lengths)

        links = self.first.hidden(torch.cat([units, self.root]), parent, child, traits)
        first = self.first.output(links)[:, 0]
        likely = links * log_shares(first, child, base).exp()[:, None]
        heard = torch.cat(
            [torch.zeros(base + 1, links.shape[1]).index_add(0, end, likely) for end in (child, parent)], 1
        )
        units = torch.cat([units + functional.gelu(self.hear(heard[:base])), self.root])
        second = first + self.second(units, parent, child, traits)[:, 0]
        return pairs, [first, second], self.relations(units, parent, child, traits)
