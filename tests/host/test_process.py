"""detzoo as a guest in someone else's process."""

import doctest
import importlib
import multiprocessing
import pkgutil
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import threadpoolctl

import detzoo
from tests import planted

NAMES = ["auto", "gauss-crt", "dixon", "numeric-lift"]


def test_calls_from_several_threads():
    cases = [planted.rank_one_update(70 + 40 * seed, 5, seed) for seed in range(8)]
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(lambda case, name: detzoo.det(case[0], algorithm=name), cases, NAMES * 2)
    assert list(found) == [value for _, value in cases]


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_child_can_call_again():
    rows, value = planted.rank_one_update(310, 4)
    assert detzoo.det(rows) == value
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(detzoo.det, (rows,)).get(120) == value


def test_blas_settings_and_random_state_are_as_before():
    rows, value = planted.rank_one_update(120, 5)
    detzoo.det(rows)  # loads SciPy's BLAS
    python_state, numpy_state = random.getstate(), np.random.get_state()[1].tolist()
    with threadpoolctl.threadpool_limits(2):
        before = threadpoolctl.threadpool_info()
        assert [detzoo.det(rows, algorithm=name) for name in NAMES] == [value] * 4
        assert threadpoolctl.threadpool_info() == before
    assert (random.getstate(), np.random.get_state()[1].tolist()) == (python_state, numpy_state)


@pytest.mark.parametrize("arguments", [["det", "-"], ["sign", "-"], ["list"], ["list", "--json"]])
def test_small_commands_import_no_heavy_package(arguments):
    text = "\n".join(" ".join(map(str, row)) for row in planted.random_rows(30, 8))
    command = [sys.executable, "-X", "importtime", "-m", "detzoo", *arguments]
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "numpy" in imported
    assert not imported & {"numba", "scipy", "sympy", "flint", "cypari", "rich", "dask"}


def test_every_public_name_exists():
    assert all(getattr(detzoo, name) for name in detzoo.__all__)


def test_the_examples_in_docstrings():
    names = [module.name for module in pkgutil.walk_packages(detzoo.__path__, "detzoo.")]
    plain = [name for name in names if not name.endswith(("kernels", "cluster", "__main__"))]
    results = [doctest.testmod(importlib.import_module(name)) for name in plain]
    assert sum(result.failed for result in results) == 0 < sum(result.attempted for result in results)
