"""Whether loading the compiled kernels would serve one job alone, as it does in a command."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from detzoo import _cutoffs

_only_job = ContextVar("only_job", default=False)


@contextmanager
def only_job() -> Iterator[None]:
    token = _only_job.set(True)
    try:
        yield
    finally:
        _only_job.reset(token)


def kernel_loading_seconds() -> float:
    """What `auto` charges a compiled method for its start. 0 in a program, which may run further jobs."""
    return _cutoffs.KERNEL_LOADING_SECONDS if _only_job.get() else 0.0
