"""Holds BLAS at one thread while detzoo works, and gives the caller's settings back.

detzoo spreads work over its own threads. A second pool inside BLAS would spin beside them, and would make
rounding depend on the thread count.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


class _Hold:
    """Shared by all calls in the process: the first takes the hold and the last lets go."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.holders = 0
        self.libraries: list[Any] | None = None
        self.saved: dict[str, tuple[Any, int]] = {}

    def limit(self) -> None:
        if self.libraries is None:
            from threadpoolctl import ThreadpoolController

            self.libraries = ThreadpoolController().select(user_api="blas").lib_controllers
        for library in self.libraries:
            if library.filepath not in self.saved:
                self.saved[library.filepath] = library, library.get_num_threads()
                library.set_num_threads(1)

    def release(self) -> None:
        for library, threads in self.saved.values():
            library.set_num_threads(threads)
        self.saved.clear()

    def after_fork(self) -> None:
        # The threads that held it do not exist in the child.
        self.lock, self.holders = threading.Lock(), 0
        self.release()


_hold = _Hold()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_hold.after_fork)


@contextmanager
def single_threaded_blas() -> Iterator[None]:
    try:
        with _hold.lock:
            _hold.holders += 1
            _hold.limit()
        yield
    finally:
        with _hold.lock:
            _hold.holders = max(_hold.holders - 1, 0)
            if not _hold.holders:
                _hold.release()


def notice_new_blas() -> None:
    """Call after importing a package that brings its own BLAS, as SciPy does."""
    with _hold.lock:
        _hold.libraries = None
        if _hold.holders:
            _hold.limit()
