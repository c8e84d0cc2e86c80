"""Opens and closes what one job needs."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

from detzoo._algorithm import Algorithm
from detzoo._matrices.base import Matrix
from detzoo._runtime.blas_threads import single_threaded_blas
from detzoo._runtime.context import Context
from detzoo._runtime.settings import Settings, available_cores

_TOO_SMALL_FOR_BLAS_THREADS = 8


@contextmanager
def open_job(
    settings: Settings, operation: str, algorithm: Algorithm, matrix: Matrix, options: dict[str, Any]
) -> Iterator[Context]:
    # 48 bits: a seed that JSON readers hold exactly.
    seed = int.from_bytes(os.urandom(6)) if settings.seed is None else settings.seed
    tiny = matrix.domain != "polynomial" and max(matrix.shape) <= _TOO_SMALL_FOR_BLAS_THREADS
    with nullcontext() if tiny else single_threaded_blas():
        yield Context(seed=seed, proof=settings.proof, threads=settings.threads or available_cores())
