"""What a check concludes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from detzoo_oracle._entries import brief


@dataclass(frozen=True)
class Verdict:
    """`outcome` is "agrees", "wrong", "disputed" or "unchecked". Only the first counts as true."""

    outcome: str
    reason: str

    def __bool__(self) -> bool:
        return self.outcome == "agrees"

    def __str__(self) -> str:
        return f"{self.outcome}: {self.reason}"


TOO_LARGE = Verdict("unchecked", "the matrix is too large for a full independent check")


def agrees(reason: str) -> Verdict:
    return Verdict("agrees", reason)


def wrong(reason: str) -> Verdict:
    return Verdict("wrong", reason)


def compared(answer: Any, expected: Any, source: str) -> Verdict:
    return agrees(source) if answer == expected else wrong(f"{source} gives {brief(expected)}")
