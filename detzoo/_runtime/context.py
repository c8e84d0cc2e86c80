"""What an algorithm gets beside its matrix."""

from __future__ import annotations

import logging
import random
from collections.abc import Callable, Generator, Iterable, Sequence, Sized
from copy import deepcopy
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from detzoo._errors import CheckpointError
from detzoo._runtime.bar import erase_bar
from detzoo._runtime.blas_threads import single_threaded_blas
from detzoo._runtime.control import Control
from detzoo._runtime.crew import Crew
from detzoo._runtime.interrupts import interruptible
from detzoo._runtime.ordered import Pool, in_order

if TYPE_CHECKING:
    from detzoo._integers.primes import RandomPrimes
    from detzoo._matrices.base import Matrix
    from detzoo._runtime.replay import Checkpoint, SavedResults

Shared = TypeVar("Shared")
Item = TypeVar("Item")
Value = TypeVar("Value")

log = logging.getLogger("detzoo")


class Journal:
    """The saved steps of one sequential stage: `records` has those of an earlier run, oldest first."""

    def __init__(self, saved: SavedResults | None = None) -> None:
        self.records: list[Any] = []
        self._saved = saved
        while saved is not None and (found := saved.find(len(self.records))) is not None:
            self.records.append(found[0])
        self._length = len(self.records)

    def append(self, record: Any) -> None:
        """Save one more step, if the job has a checkpoint."""
        if self._saved is not None:
            self._saved.save(self._length, record)
            self._length += 1


def _call(_shared: None, task: Callable[[], Any]) -> Any:
    return interruptible(task)


def _for_each_prime(work: tuple[Callable[[Any, int], Any], Any], primes: Sequence[int]) -> list[Any]:
    function, shared = work
    residues = [interruptible(function, shared, int(prime)) for prime in primes]
    return [r if r is None else int(r % int(p)) for r, p in zip(residues, primes, strict=True)]


class Context:
    """The random source, the demand for proof, and the shared loops of one job."""

    # What `open_job` attaches for a long run.
    _report: Callable[[str, int, int | None], None] | None = None
    _checkpoint: Checkpoint | None = None
    _executor: Any = None
    _distributed = _large = False
    _running: Any = None
    _map_replayed = False
    _confirmed: tuple[str, Any] = ("", None)

    def __init__(self, *, seed: int, proof: bool = True, threads: int = 1) -> None:
        self.seed, self.proof, self.threads = seed, proof, threads
        self.stats: dict[str, Any] = {}
        self.error_bound: float | None = None
        self._chosen: list[str] = []
        self._control = Control()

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

    @cached_property
    def _workers(self) -> int:
        """For `auto`: the cores behind the executor, else the threads. A resumed run has the first run's."""
        if self._executor is None:
            return self.threads
        from detzoo._runtime.executors import count_workers

        return count_workers(self._executor, self.threads)

    def unproved(self, error_bound: float) -> None:
        """Declare a step that is wrong with at most this probability."""
        self.error_bound = min(1.0, (self.error_bound or 0.0) + error_bound)

    def progress(self, stage: str, done: int, total: int | None = None) -> None:
        """Report work done. The job may be stopped here, so call it at least every second."""
        if self._report is not None:
            self._report(stage, done, total)
        self._control.check()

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
        if total is None and isinstance(items, Sized):
            total = len(items)
        self.progress(stage, 0, total)
        results = self._results(function, shared, items, stage, parallel and total != 1)
        replayed = self._replayed
        try:
            for done, value in enumerate(results, 1):
                self._map_replayed |= self._replayed > replayed
                self.progress(stage, done, total)
                yield value
        finally:
            results.close()

    def _results(
        self,
        function: Callable[[Any, Any], Any],
        shared: Any,
        items: Iterable[Any],
        stage: str,
        parallel: bool,
    ) -> Generator[Any, None, None]:
        """`map`, for a loop that reports its own progress."""
        threads = self.threads if parallel else 1
        remote = parallel and self._executor is not None
        stand_by = parallel and self._large
        if threads == 1 and not (remote or stand_by) and self._checkpoint is None:
            for item in items:
                yield interruptible(function, shared, item)
            return
        saved = None if self._checkpoint is None else self._checkpoint.loop(stage, function, shared)
        save = None if saved is None else saved.save
        pool: Pool
        pool = crew = Crew(function, shared, threads, self._control, save, stand_by=stand_by)
        if remote:
            from detzoo._runtime.batches import Batches
            from detzoo._runtime.executors import link_to

            pool = Batches(link_to(self._executor, function, shared, threads), crew, save)
        with single_threaded_blas():
            yield from in_order(pool, items, self._control, saved)

    def chinese_remainder(
        self, function: Callable[[Shared, int], int | None], shared: Shared, bound: int
    ) -> int:
        """The integer of magnitude at most `bound` that is `function(shared, p)` modulo each prime p.

        The function is as for `map`, and returns None for a prime that it cannot use. The primes are random,
        between 2^22 and 2^23. Without `proof` the loop may end early, and then declares its error bound.
        """
        from detzoo._integers.remaindering import chinese_remainder
        from detzoo._runtime.settings import whole_number

        bound = whole_number("bound", bound, 0)
        return int(interruptible(chinese_remainder, self, _for_each_prime, (function, shared), bound))

    def _together(self, *tasks: Callable[[], Any], parallel: bool = True) -> list[Any]:
        """Run closures side by side in this process. They may call `progress`, and draw no randomness."""
        if not parallel or self.threads == 1 or len(tasks) < 2:
            return [interruptible(task) for task in tasks]
        return list(in_order(Crew(_call, None, self.threads, self._control, None), tasks, self._control))

    def _journal(self, stage: str, about: Any = None) -> Journal:
        """Open the journal of a sequential stage, from the job's own thread.

        Its records are tied to the running algorithm, its matrix, the random state, and `about`.
        """
        if self._checkpoint is None:
            return Journal()
        state = self.random.getstate(), self.rng.bit_generator.state
        return Journal(self._checkpoint.loop(stage, (state, about), self._running))

    @property
    def _resumed(self) -> bool:
        """Whether the checkpoint has work from an earlier run."""
        return self._checkpoint is not None and bool(self._checkpoint.file.places)

    @property
    def _replayed(self) -> int:
        """How many saved records have been used."""
        return 0 if self._checkpoint is None else self._checkpoint.replayed

    def _fresh_prime(self) -> int:
        """A prime to confirm an answer with, and for nothing else: a resumed run gets another one."""
        prime = self._primes.draw()  # also when resuming, so that the later choices repeat
        return self._unseeded_prime() if self._resumed else prime

    def _unseeded_prime(self) -> int:
        """One that the job has not drawn, chosen by the system's entropy. The job's own draws are unmoved."""
        return deepcopy(self._primes, {id(self.random): random.Random()}).draw()

    def _confirm(self, operation: str, matrix: Matrix, value: Any) -> None:
        """Check an algorithm's answer, if `map` has handed out saved results."""
        if self._map_replayed and not (self._confirmed[0] == operation and self._confirmed[1] is matrix):
            from detzoo._runtime.confirmation import is_refuted

            if interruptible(is_refuted, operation, matrix, value, self._unseeded_prime):
                raise self._unconfirmed()
            self._confirmed = operation, matrix

    def _unconfirmed(self) -> CheckpointError:
        assert self._checkpoint is not None
        return CheckpointError(
            f"the work saved in {self._checkpoint.file.name} fails the check modulo a fresh prime; "
            "delete the file to start again"
        )

    def _count(self, name: str, amount: int = 1) -> None:
        self.stats[name] = self.stats.get(name, 0) + amount

    def _note(self, message: str) -> None:
        """Explain a choice; `-v` shows it."""
        if log.isEnabledFor(logging.INFO):
            erase_bar()
            log.info(message)

    def _run(self, operation: str, name: str, matrix: Matrix, **options: Any) -> Any:
        """For `auto`: hand the job to a named algorithm, which the result then names."""
        from detzoo._operations.routing import run_algorithm
        from detzoo._registry import registry

        outer, self._running = self._running, (operation, name, matrix, options)
        try:
            value = interruptible(run_algorithm, registry().find(name, operation), matrix, self, options)
        finally:
            self._running = outer
        if name != "auto":
            self._chosen = [*(other for other in self._chosen if other != name), name]
        return value
