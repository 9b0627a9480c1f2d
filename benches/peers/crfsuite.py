"""CRFsuite. Python's own share, turning lists into its sequences, is done by a request that is not compared.

The first request holds the sequences and the settings. Then come "train", "open", "tag" and "score".
"""

import tempfile
from pathlib import Path
from typing import Any

import pycrfsuite  # type: ignore[import-untyped]
from serve import serve


class Peer:
    def __init__(self, path: Path) -> None:
        self.path = str(path)
        self.trainer = pycrfsuite.Trainer("lbfgs", verbose=False)
        self.tagger = pycrfsuite.Tagger()
        self.items: list[Any] = []
        self.labels: list[list[str]] = []
        self.tagged: list[list[str]] = []

    def load(self, data: dict[str, Any]) -> None:
        def convert(sequence: dict[str, Any]) -> tuple[Any, list[str]]:
            items = [[f"{feature:x}" for feature in item] for item in sequence["features"]]
            return pycrfsuite.ItemSequence(items), [str(label) for label in sequence["labels"]]

        for sequence in data["train"]:
            self.trainer.append(*convert(sequence))
        for items, labels in map(convert, data["dev"]):
            self.items.append(items)
            self.labels.append(labels)
        # Its penalty is c2 times the square, and ours half of that.
        self.trainer.set_params({"c1": 0, "c2": data["l2"] / 2, "max_iterations": data["iterations"]})

    def answer(self, request: Any) -> float | None:
        match request:
            case "train":
                self.trainer.train(self.path)
                return float(self.trainer.logparser.last_iteration["num"])
            case "open":
                self.tagger.open(self.path)
            case "tag":
                self.tagged = [self.tagger.tag(items) for items in self.items]
            case "score":
                pairs = [
                    pair
                    for sequence in zip(self.tagged, self.labels, strict=True)
                    for pair in zip(*sequence, strict=True)
                ]
                return 100 * sum(got == want for got, want in pairs) / len(pairs)
            case _:
                self.load(request)
        return None


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as work:
        serve(Peer(Path(work) / "model").answer)
