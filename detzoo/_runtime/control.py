"""Decides when a job stops: at Ctrl-C, at its time limit, or when its progress callback raises."""

from __future__ import annotations

import _signal  # type: ignore[import-not-found]  # `signal` spends ten times as long on its enums
import signal
import threading
import time
from types import FrameType
from typing import Protocol

from detzoo._errors import TimeLimitError
from detzoo._runtime.interrupts import Stop, can_interrupt, interrupt, is_fragile

POLL = 0.05
"""No wait in the runtime is longer, so that it notices a stop."""
_PATIENCE = 0.2  # how long a job has to stop by itself, before it is interrupted


class Closable(Protocol):
    def close(self) -> None: ...


def time_limit_message(timeout: float, checkpoint: object) -> str:
    saved = "" if checkpoint is None else f"; the work done is saved in {checkpoint}"
    return f"the time limit of {timeout:g} s ran out{saved}"


class Control:
    """One for each job. The defaults are those of a job that nothing watches."""

    reason: BaseException | None = None
    deadline: float | None = None
    _root: FrameType | None = None
    _watcher: threading.Thread | None = None
    _catching = _closing = False

    def __init__(self) -> None:
        self.pools: set[Closable] = set()
        """Those at work. An exception's traceback can keep a loop, and so its pool, open beyond the job."""
        self.helpers: set[int] = set()
        """Their threads."""

    def stop(self, reason: BaseException) -> None:
        if self.reason is None:
            self.reason = reason

    def _check_clock(self) -> None:
        if self.deadline is not None and time.monotonic() >= self.deadline:
            self.stop(self._late)

    @property
    def is_late(self) -> bool:
        """Whether the time limit is the reason to stop. It is none to throw a finished answer away."""
        return self.deadline is not None and self.reason is self._late

    def check(self) -> None:
        self._check_clock()
        if self.reason is not None:
            raise Stop

    def open(self, root: FrameType) -> None:
        """Take over Ctrl-C, unless the program has a handler of its own. `root` calls the algorithm."""
        self._root, self._thread = root, threading.get_ident()
        if _signal.getsignal(_signal.SIGINT) is _signal.default_int_handler:
            try:
                self._catching = True
                _signal.signal(_signal.SIGINT, self._on_signal)
            except ValueError:  # not the main thread
                self._catching = False

    def limit(self, deadline: float, message: str) -> None:
        self._late, self.deadline = TimeLimitError(message), deadline
        self._start_watching()

    def _on_signal(self, _number: int, frame: FrameType | None) -> None:
        """Ctrl-C, or the watcher waking the main thread from a blocking call."""
        repeated = isinstance(self.reason, KeyboardInterrupt)
        self.stop(KeyboardInterrupt())
        if self._closing:
            return
        if is_fragile(frame, self._root) and not repeated:
            self._start_watching()
        else:
            raise self.reason if isinstance(self.reason, KeyboardInterrupt) else Stop

    def _start_watching(self) -> None:
        if self._watcher is None:
            self._finished = threading.Event()
            self._watcher = threading.Thread(target=self._watch, name="detzoo-watcher", daemon=True)
            self._watcher.start()

    def _watch(self) -> None:
        while self.reason is None and not self._finished.wait(POLL):
            self._check_clock()
        pause = _PATIENCE
        while not self._finished.wait(pause):
            for helper in self.helpers.copy():  # the job's thread may be waiting for one's compilation
                interrupt(helper)
            if not can_interrupt(self._thread, self._root):
                pause = POLL / 10
                continue
            if self._owns_signal() and hasattr(signal, "pthread_kill"):
                signal.pthread_kill(self._thread, signal.SIGINT)
            else:
                interrupt(self._thread, self._root)
            pause = _PATIENCE  # time for the algorithm's own `finally`

    def _owns_signal(self) -> bool:
        return self._catching and _signal.getsignal(_signal.SIGINT) == self._on_signal

    def close(self) -> None:
        self._closing = True
        try:
            if self._watcher is not None:
                self._finished.set()
                if self._watcher.is_alive():
                    self._watcher.join()
            while self.pools:
                self.pools.pop().close()
        finally:
            if self._owns_signal():
                _signal.signal(_signal.SIGINT, _signal.default_int_handler)
            self._root = None
