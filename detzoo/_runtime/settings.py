"""The keywords that every operation takes, checked once."""

from __future__ import annotations

import operator
import os
from dataclasses import dataclass
from typing import Any

from detzoo._errors import InputError
from detzoo._text import brief


def whole_number(name: str, value: Any, least: int) -> int:
    """Check a keyword or an algorithm's option that must be an integer."""
    if isinstance(value, bool) or not hasattr(value, "__index__") or operator.index(value) < least:
        raise InputError(f"{name} must be an integer from {least} up, not {brief(value)}")
    return operator.index(value)


def one_of(name: str, value: Any, choices: tuple[Any, ...]) -> None:
    """Check a keyword or an algorithm's option that has a few possible values."""
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(repr, choices))}, not {brief(value)}")


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass
class Settings:
    """How a job is to be run."""

    proof: bool = True
    seed: int | None = None
    threads: int | None = None
    progress: Any = None
    executor: Any = None
    checkpoint: str | os.PathLike[str] | None = None
    timeout: float | None = None

    def __post_init__(self) -> None:
        one_of("proof", self.proof, (True, False))
        if self.seed is not None:
            self.seed = whole_number("seed", self.seed, 0)
        if self.threads is not None:
            self.threads = whole_number("threads", self.threads, 1)
