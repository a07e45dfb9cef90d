"""The rounds by which pilots are judged: those since the last verdict, in equal batches."""

from dataclasses import dataclass
from typing import Self

BATCHES = 6


@dataclass(frozen=True)
class Window:
    """The rounds after `first`, up to and including `last`."""

    first: int
    last: int
    batch: int

    @classmethod
    def ending_at(cls, last: int, judged: int) -> Self:
        """It leaves out the rounds that are judged already, so that each verdict is a new one."""
        span = last - (judged or last // 2)
        batch = max(span // BATCHES, 1)
        return cls(last - min(span, BATCHES) * batch, last, batch)

    def ends_a_batch(self, round: int) -> bool:
        return (self.last - round) % self.batch == 0
