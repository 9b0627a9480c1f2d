"""Makes a trained network's encoder smaller, so that more training can win back what it lost."""

from pathlib import Path

import torch
from safetensors import SafetensorError
from safetensors.torch import load_file
from torch import nn

from .encoder import Layer
from .fit import Example, Task

# The batches over which a neuron's worth is measured.
BATCHES = 40


def start_from(network: nn.Module, path: Path) -> None:
    """Loads what an earlier run wrote. The layers of the side tasks are not in it, and start afresh."""
    fresh = {name: value for name, value in network.state_dict().items() if name.startswith("side.")}
    try:
        network.load_state_dict(load_file(path) | fresh)
    except (RuntimeError, SafetensorError) as error:
        cause = " ".join(str(error).split())[:200]
        raise ValueError(f"{path} is not a whole network for these examples: {cause}") from error


def shrink(task: Task[Example], layers: int | None, neurons: int | None) -> None:
    """Keeps the lowest `layers`, and in each the `neurons` whose loss would change the training loss most."""
    stack = task.network.get_submodule("encoder.layers")
    assert isinstance(stack, nn.ModuleList)
    kept = [layer for layer in list(stack)[:layers] if isinstance(layer, Layer)]
    if neurons is not None:
        if neurons % 4 != 0 or neurons > kept[0].up.out_features:
            raise ValueError(f"--neurons must be a multiple of 4, up to {kept[0].up.out_features}")
        worths = torch.zeros(len(kept), kept[0].up.out_features)
        for batch in task.batches(0, 1)[:BATCHES]:
            weights = [layer.down.weight for layer in kept]
            slopes = torch.autograd.grad(task.loss(batch), weights)
            for worth, weight, slope in zip(worths, weights, slopes, strict=True):
                worth += (weight.detach() * slope).sum(0).abs()
        for layer, worth in zip(kept, worths, strict=True):
            best = worth.topk(neurons).indices
            layer.up.weight = nn.Parameter(layer.up.weight.detach()[best])
            layer.up.bias = nn.Parameter(layer.up.bias.detach()[best])
            layer.down.weight = nn.Parameter(layer.down.weight.detach()[:, best].contiguous())
    del stack[len(kept) :]
