"""What `auto` runs over a general ring, and the block size of `division-free`."""

from __future__ import annotations

from detzoo._matrices.base import Matrix


def choose(operation: str, matrix: Matrix) -> str:
    """The faster algorithm for det, charpoly or adjugate."""
    return "berkowitz"


def default_block(n: int) -> int:
    """The paper's n^(1/3)."""
    return round(n ** (1 / 3))
