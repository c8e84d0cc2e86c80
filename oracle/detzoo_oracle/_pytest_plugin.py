"""The pytest side of `detzoo_oracle.suite`. Every pytest run imports this module, so it imports on need."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("detzoo", "tests made by detzoo_oracle.suite")
    group.addoption(
        "--detzoo-tier", choices=("smoke", "standard", "large"), help="Overrides the suite's tier."
    )
    group.addoption(
        "--detzoo-seed", type=int, default=0, metavar="S", help="The seed of the runs; default 0."
    )


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    if suite := getattr(metafunc.function, "_detzoo_suite", None):
        suite.parametrize(metafunc)


@pytest.fixture(scope="session")
def _detzoo_worker() -> Iterator[Any]:
    """The process in which detzoo_oracle.suite runs algorithms."""
    from detzoo_oracle._pool import Pool

    with Pool(1, timeout=0) as pool:
        yield pool.workers[0]
