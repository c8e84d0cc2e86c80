"""Matrices with known determinants, and ways to watch a running program."""

import os
import time
from contextlib import suppress
from math import prod

import numpy as np
import pytest

BIG = 10**100
SMALL_MATRIX, SMALL_DET = [[BIG, 7], [5, BIG]], BIG * BIG - 35
PROMPTLY = 30  # seconds; it tells "ends" from "never ends", and benchmarks/long_runs.py has the real delays

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and process groups")


def planted(n, seed=0):
    """L U with small random triangular factors, and the product of their diagonals."""
    rng = np.random.default_rng(seed)
    diagonal = rng.integers(20, 40, n)
    lower = np.tril(rng.integers(-1, 2, (n, n)), -1) + np.diag(diagonal)
    upper = np.triu(rng.integers(-1, 2, (n, n)), 1) + np.diag(diagonal)
    return lower @ upper, prod(diagonal.tolist()) ** 2


def wait_until(condition):
    deadline = time.monotonic() + 2 * PROMPTLY
    while not condition():
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.01)


def is_gone(pid):
    """Whether a process has ended; one whose parent was killed may stay unreaped."""
    with suppress(OSError), open(f"/proc/{pid}/stat") as status:
        return status.read().rpartition(")")[2].split()[0] == "Z"
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return True
    return False


class EnoughError(Exception):
    pass


def stop_after(count, stage=None):
    """A progress callable that ends the job once a stage has done this much."""

    def receive(event):
        if event.done >= count and stage in (None, event.stage):
            raise EnoughError

    return receive
