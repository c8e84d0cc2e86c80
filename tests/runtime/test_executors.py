import multiprocessing
import operator
import os
import signal
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import detzoo
from tests.runtime.plugin import marks
from tests.runtime.support import SMALL_DET, SMALL_MATRIX, planted, posix_only


class Counting(Executor):
    """An executor of a kind that detzoo does not know."""

    def __init__(self):
        self.pool, self.futures, self.most_in_flight = ThreadPoolExecutor(2), [], 0

    def submit(self, function, /, *arguments):
        self.futures.append(self.pool.submit(function, *arguments))
        self.most_in_flight = max(self.most_in_flight, sum(not future.done() for future in self.futures))
        return self.futures[-1]

    def shutdown(self, wait=True, *, cancel_futures=False):
        self.pool.shutdown(wait, cancel_futures=cancel_futures)


@pytest.fixture
def processes():
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn")) as pool:
        yield pool


@pytest.mark.parametrize("proof", [True, False])
def test_the_same_seed_gives_the_same_run(proof):
    matrix, det = planted(60)
    keywords = {"algorithm": "gauss-crt", "seed": 5, "proof": proof}
    local = detzoo.compute("det", matrix, **keywords)
    with ThreadPoolExecutor(3) as threads, Counting() as unknown:
        for executor in (threads, unknown):
            result = detzoo.compute("det", matrix, executor=executor, **keywords)
            assert (result.value, result.error_bound, result.stats) == (det, local.error_bound, local.stats)
    assert unknown.futures


def test_primes_go_in_batches_and_few_are_in_flight():
    with Counting() as executor:
        assert (
            detzoo.det(SMALL_MATRIX, algorithm="paced", primes=1000, threads=2, executor=executor)
            == SMALL_DET
        )
    assert len(executor.futures) < 200 and executor.most_in_flight <= 4


def test_early_termination_sends_no_more(tmp_path):
    keywords = {"primes": 5000, "pause": 0.001, "folder": tmp_path, "proof": False, "threads": 2}
    with Counting() as executor:
        assert detzoo.det(SMALL_MATRIX, algorithm="paced", executor=executor, **keywords) == SMALL_DET
    assert len(marks(tmp_path, "computed")) < 1000


def test_each_process_unpacks_the_matrix_once(processes, tmp_path):
    keywords = {"pause": 0.01, "folder": tmp_path, "executor": processes}
    assert detzoo.det(SMALL_MATRIX, algorithm="paced", **keywords) == SMALL_DET
    assert sorted(marks(tmp_path, "unpacked")) == sorted(set(marks(tmp_path, "computed")))
    assert os.getpid() not in marks(tmp_path, "computed")


@posix_only
def test_threads_finish_for_a_pool_that_lost_a_process(processes, tmp_path):
    def kill_one(event):
        if event.done == 3:
            os.kill(marks(tmp_path, "computed")[0], signal.SIGKILL)

    keywords = {"pause": 0.01, "primes": 100, "folder": tmp_path, "executor": processes, "progress": kill_one}
    with pytest.warns(detzoo.DetzooWarning, match="lost a worker"):
        assert detzoo.det(SMALL_MATRIX, algorithm="paced", **keywords) == SMALL_DET


def test_threads_do_work_that_cannot_be_sent(register):
    def local(matrix, context):
        return sum(context.map(lambda a, b: a * b, 2, range(5), stage="products"))

    with Counting() as executor, pytest.warns(detzoo.DetzooWarning, match="cannot be sent"):
        assert detzoo.det([[20]], algorithm=register(local), executor=executor) == 20


def test_an_algorithms_error_comes_back(register):
    def dividing(matrix, context):
        return sum(context.map(operator.floordiv, 1, [1, 0], stage="quotients"))

    with Counting() as executor, pytest.raises(ZeroDivisionError):
        detzoo.det([[1]], algorithm=register(dividing), executor=executor)


def test_a_closed_executor_is_an_error():
    executor = ThreadPoolExecutor()
    executor.shutdown()
    with pytest.raises(detzoo.ComputationError, match="takes no work"):
        detzoo.det(SMALL_MATRIX, algorithm="paced", executor=executor)
