"""Dropout that is quick on a CPU."""

import torch
from torch import Tensor
from torch.nn import functional

NOISE = torch.rand(1 << 22, generator=torch.Generator().manual_seed(0))
MASKS: dict[tuple[float, torch.dtype], Tensor] = {}


def dropout(values: Tensor, rate: float, is_training: bool) -> Tensor:
    """Dropout by a random stretch of one fixed mask: drawing a new one is slow on a CPU."""
    if not is_training or values.numel() >= len(NOISE) // 2:
        return functional.dropout(values, rate, is_training)
    if (rate, values.dtype) not in MASKS:
        MASKS[rate, values.dtype] = ((rate <= NOISE) / (1 - rate)).to(values.dtype)
    start = int(torch.randint(len(NOISE) // 2, ()))
    return values * MASKS[rate, values.dtype][start : start + values.numel()].view(values.shape)
