"""What an algorithm gets beside its matrix."""

from __future__ import annotations

import logging
import random
from collections import deque
from collections.abc import Callable, Generator, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from detzoo._runtime.blas_threads import single_threaded_blas

if TYPE_CHECKING:
    from detzoo._integers.primes import RandomPrimes
    from detzoo._matrices.base import Matrix

Shared = TypeVar("Shared")
Item = TypeVar("Item")
Value = TypeVar("Value")

log = logging.getLogger("detzoo")


class Journal:
    """The saved steps of one sequential stage: `records` has those of an earlier run, oldest first."""

    def __init__(self) -> None:
        self.records: list[Any] = []

    def append(self, record: Any) -> None:
        """Save one more step, if the job has a checkpoint."""


class Context:
    """The random source, the demand for proof, and the shared loops of one job."""

    def __init__(self, *, seed: int, proof: bool = True, threads: int = 1) -> None:
        self.seed, self.proof, self.threads = seed, proof, threads
        self.stats: dict[str, Any] = {}
        self.error_bound: float | None = None
        self._chosen: list[str] = []
        self._distributed = False

    @cached_property
    def random(self) -> random.Random:
        return random.Random(self.seed)

    @cached_property
    def rng(self) -> np.random.Generator:
        """NumPy's generator, for whole arrays."""
        return np.random.default_rng(self.seed)

    @cached_property
    def _primes(self) -> RandomPrimes:
        from detzoo._integers.primes import RandomPrimes

        return RandomPrimes(self.random)

    def unproved(self, error_bound: float) -> None:
        """Declare a step that is wrong with at most this probability."""
        self.error_bound = min(1.0, (self.error_bound or 0.0) + error_bound)

    def progress(self, stage: str, done: int, total: int | None = None) -> None:
        """Report work done. The job may be stopped here, so call it at least every second."""

    def map(
        self,
        function: Callable[[Shared, Item], Value],
        shared: Shared,
        items: Iterable[Item],
        *,
        stage: str,
        total: int | None = None,
        parallel: bool = True,
    ) -> Generator[Value, None, None]:
        """Yield `function(shared, item)` for each item, in order, working a few items ahead.

        The function stands at module level and depends on its arguments alone. Items and results are made of
        numbers, None, lists, tuples and arrays. Items are drawn ahead of use, by a number that depends on the
        thread count, so drawing one must not consume the job's randomness. `parallel=False` marks work too
        small to hand out. Close the generator to cancel what is left.
        """
        if not parallel or self.threads == 1 or total == 1:
            for done, item in enumerate(items):
                self.progress(stage, done, total)
                yield function(shared, item)
            return
        from concurrent.futures import Future, ThreadPoolExecutor

        with single_threaded_blas():
            pool = ThreadPoolExecutor(self.threads)
            pending: deque[Future[Value]] = deque()
            try:
                for item in items:
                    pending.append(pool.submit(function, shared, item))
                    if len(pending) > 2 * self.threads:
                        yield pending.popleft().result()
                while pending:
                    yield pending.popleft().result()
            finally:
                pool.shutdown(cancel_futures=True)

    def _together(self, *tasks: Callable[[], Any], parallel: bool = True) -> list[Any]:
        """Run closures side by side in this process. They may call `progress`, and draw no randomness."""
        if not parallel or self.threads == 1 or len(tasks) < 2:
            return [task() for task in tasks]
        from concurrent.futures import ThreadPoolExecutor

        with ThreadPoolExecutor(min(self.threads, len(tasks)) - 1) as pool:
            others = [pool.submit(task) for task in tasks[1:]]
            return [tasks[0](), *(future.result() for future in others)]

    def _journal(self, stage: str) -> Journal:
        """Open the journal of a sequential stage, from the job's own thread."""
        return Journal()

    def _count(self, name: str, amount: int = 1) -> None:
        self.stats[name] = self.stats.get(name, 0) + amount

    def _note(self, message: str) -> None:
        """Explain a choice; `-v` shows it."""
        log.info(message)

    def _run(self, operation: str, name: str, matrix: Matrix, **options: Any) -> Any:
        """For `auto`: hand the job to a named algorithm, which the result then names."""
        from detzoo._operations.routing import run_algorithm
        from detzoo._registry import registry

        value = run_algorithm(registry().find(name, operation), matrix, self, options)
        if name != "auto" and name not in self._chosen:
            self._chosen.append(name)
        return value
