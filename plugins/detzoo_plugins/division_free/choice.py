"""What `auto` runs over a general ring."""

from __future__ import annotations

from detzoo._matrices.base import Matrix


def choose(operation: str, matrix: Matrix) -> str:
    """The faster algorithm for det, charpoly or adjugate."""
    return "berkowitz"
