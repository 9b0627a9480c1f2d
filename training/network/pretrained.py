"""The pretrained encoder's folder: its weights, and its tokeniser as the reference for rhetor's."""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path

from safetensors.torch import load
from tokenizers import Tokenizer  # type: ignore[import-untyped]
from torch import Tensor

# model.safetensors of sentence-transformers/all-MiniLM-L6-v2.
MINILM_SHA256 = "53aa51172d142c89d9012cce15ae4d6cc0ca6895895114379cacb4fab128d9db"


class Pretrained:
    def __init__(self, folder: Path, sha256: str) -> None:
        path = folder / "model.safetensors"
        content = path.read_bytes()
        found = hashlib.sha256(content).hexdigest()
        if found != sha256:
            raise ValueError(f"{path} has SHA-256 {found}, not {sha256}; --sha256 names another encoder")
        self.folder = folder
        self.weights: dict[str, Tensor] = load(content)
        config = json.loads((folder / "config.json").read_text(encoding="utf-8"))
        self.heads: int = config["num_attention_heads"]
        self.layers: int = config["num_hidden_layers"]

    def check_pieces(self, spelt: Iterable[tuple[str, list[int]]]) -> int:
        """Fails unless the reference tokeniser gives each text the same pieces. Returns how many there are."""
        config = json.loads((self.folder / "tokenizer.json").read_text(encoding="utf-8"))
        plain: dict[str, object] = {"truncation": None, "padding": None, "added_tokens": []}
        tokenizer = Tokenizer.from_str(json.dumps(config | plain))
        count = 0
        for text, pieces in spelt:
            if tokenizer.encode(text, add_special_tokens=False).ids != pieces:
                raise ValueError(f"the tokeniser in {self.folder} gives other pieces for {text[:80]!r}")
            count += len(pieces)
        return count
