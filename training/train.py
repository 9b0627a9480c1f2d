"""Fine-tunes a pretrained encoder on the examples from `rhetor train --examples`, for `rhetor train --network`."""

import argparse
import random
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import torch
from network.chat.task import ChatTask
from network.examples import Record, read
from network.fit import Settings, Task, fit
from network.pretrained import MINILM_SHA256, Pretrained
from network.shrink import shrink, start_from
from network.text.task import TextTask


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    parser.add_argument("examples", type=Path, help="the examples, as JSON Lines")
    parser.add_argument("encoder", type=Path, help="the folder of all-MiniLM-L6-v2")
    parser.add_argument("output", type=Path, help="the weights to write, after every epoch")
    parser.add_argument("--sha256", default=MINILM_SHA256, help="of the encoder's model.safetensors")
    parser.add_argument(
        "--epochs", type=positive, default=12, help="passes over the data, or over a sample of chats"
    )
    parser.add_argument(
        "--rate", type=float, default=3e-4, help="the learning rate of the encoder's top layer"
    )
    parser.add_argument(
        "--layer-decay", type=float, default=0.85, help="a layer's rate over that of the one above"
    )
    parser.add_argument("--head-rate", type=float, default=1e-3, help="the learning rate of the new weights")
    parser.add_argument("--start", type=Path, help="the weights of an earlier run, to go on from")
    parser.add_argument("--layers", type=positive, help="how many of the encoder's layers to keep")
    parser.add_argument("--neurons", type=positive, help="how many to keep in each feed-forward layer")
    parser.add_argument("--seed", type=int, default=1, help="of every random choice")
    parser.add_argument("--threads", type=positive, default=torch.get_num_threads(), help="for PyTorch")
    parser.add_argument("--score-every", type=positive, default=2, help="epochs between scores on dev")
    return parser.parse_args()


def main(args: argparse.Namespace) -> None:
    torch.set_num_threads(args.threads)
    torch.set_flush_denormal(True)
    torch.manual_seed(args.seed)
    random.seed(args.seed)
    if not args.output.parent.is_dir():
        raise ValueError(f"there is no folder {args.output.parent} to write the weights in")
    pretrained, records = Pretrained(args.encoder, args.sha256), read(args.examples)
    header = next(records, {})
    if "vocabulary" not in header:
        raise ValueError(f"{args.examples} was not written by rhetor train --examples")
    spelt: list[tuple[str, list[int]]] = []

    def examples() -> Iterator[Record]:
        for record in records:
            spelt.extend(record["spelt"])
            yield record

    kind = TextTask if header["job"] == "tree" else ChatTask
    task: Task[Any] = kind(header, examples(), pretrained)
    print(f"{pretrained.check_pieces(spelt)} dev pieces equal the reference tokeniser's", file=sys.stderr)
    if args.start:
        start_from(task.network, args.start)
    shrink(task, args.layers, args.neurons)
    settings = Settings(args.epochs, args.rate, args.layer_decay, args.head_rate, args.seed)
    metadata = {name: header[name] for name in ("job", "vocabulary", "columns")}
    metadata |= {"heads": pretrained.heads, "pretrained_sha256": args.sha256}
    fit(task, settings, metadata, args.output, args.score_every)


if __name__ == "__main__":
    try:
        main(arguments())
    except (OSError, ValueError) as error:
        sys.exit(f"train.py: {error}")
