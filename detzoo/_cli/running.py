"""The flags for long runs."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any


def running_options(function: Callable[..., None]) -> Callable[..., None]:
    return function


@contextmanager
def running_keywords(flags: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Take this module's flags out of `flags`, and give the keywords for `compute` that they stand for."""
    yield {}
