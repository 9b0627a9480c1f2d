"""The widths of the layers above the encoder. Rust reads them from the weights' shapes."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Sizes:
    # A piece's state, and a unit's vector.
    state: int
    unit: int
    # The hidden layers that score gaps and spans, links, and a chat's relations.
    span: int
    link: int
    relation: int

    @staticmethod
    def of(hidden: int) -> "Sizes":
        """In proportion to the encoder's. With MiniLM's 384, a whole model stays under 25 MB."""
        return Sizes(hidden // 2, 2 * (hidden // 3), hidden // 4, hidden // 3, hidden // 2)
