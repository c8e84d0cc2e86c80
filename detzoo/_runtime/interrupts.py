"""Stops a thread that does not ask whether it should stop."""

from __future__ import annotations

import sys
from collections.abc import Callable
from types import FrameType
from typing import Any, TypeVar

Value = TypeVar("Value")


class Stop(BaseException):
    """Unwinds a stopped job. It is no `Exception`, so that an algorithm does not catch it by accident."""


def interruptible(function: Callable[..., Value], /, *arguments: Any, **keywords: Any) -> Value:
    """Call a function that may be stopped at any point. The runtime's own code may not."""
    return function(*arguments, **keywords)


def _module(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__"))


def is_fragile(frame: FrameType | None, root: FrameType | None) -> bool:
    """Whether an exception here would be lost, or would leave a library broken for the next call."""
    while frame is not None and frame is not root:
        name, module = frame.f_code.co_name, _module(frame)
        if name == "__del__" or module.startswith(("importlib._bootstrap", "llvmlite.binding")):
            return True
        if module.startswith("numba.") and name in ("refresh", "__enter__", "__exit__"):
            return True
        frame = frame.f_back
    return False


def can_interrupt(thread: int, root: FrameType | None = None) -> bool:
    """Whether a thread is in an algorithm's code: called from `root` or through `interruptible`."""
    innermost: FrameType | None = sys._current_frames().get(thread)
    frame = innermost
    while frame is not None and frame is not root and not _module(frame).startswith("detzoo._runtime."):
        frame = frame.f_back
    if frame is None or is_fragile(innermost, root):
        return False
    return frame.f_code is interruptible.__code__ or (frame is root and frame is not innermost)


def interrupt(thread: int, root: FrameType | None = None) -> None:
    """Raise `Stop` in another thread, at its next line of Python, if that is safe now."""
    import ctypes

    throw, arguments = (
        ctypes.pythonapi.PyThreadState_SetAsyncExc,
        (ctypes.c_ulong(thread), ctypes.py_object(Stop)),
    )
    if can_interrupt(thread, root):
        throw(*arguments)
