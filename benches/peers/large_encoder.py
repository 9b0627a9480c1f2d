"""The forward pass alone of a 24-layer, 1024-wide encoder with random weights, in PyTorch on one thread.

A request is the number of pieces in a text, which is read in even windows of up to 512 that do not overlap.
"""

import math

import torch
from serve import serve

WIDTH, LAYERS, HEADS, WINDOW = 1024, 24, 16, 512


def main() -> None:
    torch.set_num_threads(1)
    layer = torch.nn.TransformerEncoderLayer(WIDTH, HEADS, 4 * WIDTH, activation="gelu", batch_first=True)
    encoder = torch.nn.TransformerEncoder(layer, LAYERS).eval()

    def encode(pieces: int) -> None:
        with torch.inference_mode():
            for window in torch.randn(1, pieces, WIDTH).chunk(math.ceil(pieces / WINDOW), dim=1):
                encoder(window)

    serve(encode)


if __name__ == "__main__":
    main()
