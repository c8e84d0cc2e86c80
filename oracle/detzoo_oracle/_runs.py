"""What a worker is asked to do, and what comes back."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from detzoo import Algorithm

AGREES, WRONG, DECLINED, NOT_APPLICABLE = "agrees", "wrong", "declined", "not applicable"
CRASHED, TIMED_OUT, DISPUTED, UNCHECKED = "crashed", "timed out", "disputed", "unchecked"
FAILING = (WRONG, CRASHED, TIMED_OUT, DISPUTED)
OUTCOMES = (*FAILING, UNCHECKED, AGREES, DECLINED, NOT_APPLICABLE)
"""In the order in which they stand for a group of cells."""
ANSWERED = "answered"


@dataclass(frozen=True)
class Subject:
    """What is under test: a registered algorithm, or an outside program."""

    name: str
    operation: str
    domains: frozenset[str] = frozenset({"integer"})
    proves: bool = True
    practical_size: int | None = None
    practical_bits: int | None = None
    command: tuple[str, ...] = ()

    @classmethod
    def of(cls, algorithm: Algorithm) -> Subject:
        proves = algorithm.guarantee != "monte-carlo"
        limits = algorithm.practical_size, algorithm.practical_bits
        return cls(algorithm.name, algorithm.operation, frozenset(algorithm.domains), proves, *limits)

    def asks_proof(self, seed: int) -> bool:
        """Even seeds run with proof and odd ones without, so a seed alone repeats a run."""
        return self.proves and seed % 2 == 0

    def beyond_reach(self, size: int, bits: int) -> str | None:
        if self.practical_size is not None and size > self.practical_size:
            return f"beyond its practical size, {self.practical_size}"
        if self.practical_bits is not None and size * bits > self.practical_bits:
            return f"beyond its practical dimension times entry length, {self.practical_bits} bits"
        return None


@dataclass(frozen=True)
class Reply:
    """`status` is ANSWERED, or the outcome if that is settled without judging."""

    status: str
    answer: Any = None
    detail: str = ""
    seconds: float = 0.0
    ran: str = ""
    """The algorithms that did the work, where `auto` chose them."""
