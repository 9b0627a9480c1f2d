"""The training loop: AdamW with layer-wise rates, a moving average of the weights, and a checkpoint each epoch."""

import json
import random
import sys
import time
from abc import ABC, abstractmethod
from collections import defaultdict
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Generic, Protocol, TypeVar

import torch
from safetensors.torch import save_file
from torch import Tensor, nn

from .examples import Input, Record


class HasInput(Protocol):
    @property
    def input(self) -> Input: ...


Example = TypeVar("Example", bound=HasInput)

WARM_UP = 0.05
WEIGHT_DECAY = 0.05
# The average is brought up to date every few steps, and reaches back over about this share of the run.
AVERAGE_EVERY, AVERAGE_SHARE = 8, 0.12


class Task(ABC, Generic[Example]):
    network: nn.Module

    @abstractmethod
    def batches(self, epoch: int, epochs: int) -> list[list[Example]]: ...

    @abstractmethod
    def loss(self, batch: list[Example]) -> Tensor: ...

    @abstractmethod
    def scores(self) -> dict[str, float]:
        """The network's own scores on dev, which `rhetor train --network` computes again in int8."""


def in_batches(examples: list[Example], pieces: int) -> list[list[Example]]:
    """The examples in a random order, in batches that each have at least `pieces` pieces, but for the last."""
    shuffled, size = list(examples), pieces
    random.shuffle(shuffled)
    batches: list[list[Example]] = []
    for example in shuffled:
        if size >= pieces:
            batches.append([])
            size = 0
        batches[-1].append(example)
        size += len(example.input.pieces)
    return batches


@dataclass(frozen=True)
class Settings:
    epochs: int
    # The top layer's learning rate; each layer below has `layer_decay` times the one above.
    rate: float
    layer_decay: float
    head_rate: float
    seed: int


def optimiser_for(network: nn.Module, settings: Settings) -> torch.optim.AdamW:
    weights = {name: weight for name, weight in network.named_parameters() if weight.requires_grad}
    depths = {name: int(name.split(".")[2]) for name in weights if name.startswith("encoder.layers.")}
    depths |= {name: 0 for name in weights if name.startswith(("encoder.positions", "encoder.norm"))}
    groups: dict[tuple[float, float], list[Tensor]] = defaultdict(list)
    for name, weight in weights.items():
        rate = settings.head_rate
        if name in depths:
            rate = settings.rate * settings.layer_decay ** (max(depths.values()) - depths[name])
        groups[rate, WEIGHT_DECAY if weight.dim() > 1 else 0.0].append(weight)
    return torch.optim.AdamW(
        [{"params": group, "lr": rate, "weight_decay": decay} for (rate, decay), group in groups.items()],
        betas=(0.9, 0.98),
        fused=True,
    )


def save(network: nn.Module, metadata: Record, path: Path) -> None:
    weights = {name: value for name, value in network.state_dict().items() if not name.startswith("side.")}
    partial = path.with_name(path.name + ".part")
    save_file(weights, partial, {"rhetor": json.dumps(metadata)})
    partial.replace(path)


def fit(task: Task[Example], settings: Settings, metadata: Record, output: Path, score_every: int) -> None:
    """Trains `task`, and writes the averaged weights to `output` after each epoch."""
    network, started = task.network, time.monotonic()
    plan = [task.batches(epoch, settings.epochs) for epoch in range(settings.epochs)]
    steps, step = sum(map(len, plan)), 0
    if steps == 0:
        raise ValueError("there are no training examples")
    optimiser = optimiser_for(network, settings)
    schedule = torch.optim.lr_scheduler.LambdaLR(
        optimiser, lambda at: min((at + 1) / (WARM_UP * steps + 1), 1.1 - at / steps, 1.0)
    )
    weights = [weight for weight in network.parameters() if weight.requires_grad]
    average = [weight.detach().clone() for weight in weights]

    def swap() -> None:
        for at, weight in enumerate(weights):
            weight.data, average[at] = average[at], weight.data

    for epoch, batches in enumerate(plan, 1):
        network.train()
        total = 0.0
        for batch in batches:
            loss = task.loss(batch)
            optimiser.zero_grad()
            torch.autograd.backward(loss)
            nn.utils.clip_grad_norm_(weights, 5.0, foreach=True)
            optimiser.step()
            schedule.step()
            total, step = total + loss.item(), step + 1
            if step % AVERAGE_EVERY == 0 or step == steps:
                for mean, weight in zip(average, weights, strict=True):
                    mean.lerp_(weight.detach(), min(1.0, AVERAGE_EVERY / (AVERAGE_SHARE * step)))
        network.eval()
        swap()
        with torch.no_grad():
            scores = task.scores() if epoch % score_every == 0 or epoch == settings.epochs else {}
        described = {"settings": asdict(settings) | {"epochs": epoch}, "scores": scores}
        save(network, metadata | described, output)
        swap()
        report = "".join(f", {name} {score:.1f}" for name, score in scores.items())
        elapsed = time.monotonic() - started
        print(f"[{elapsed:4.0f} s] epoch {epoch}: loss {total / len(batches):.2f}{report}", file=sys.stderr)
