"""What a run covers: which algorithms, which matrices, and how hard each tier looks."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import detzoo
import detzoo_corpus
from detzoo import InputError
from detzoo._operations.operation import OPERATIONS
from detzoo_oracle._runs import Subject
from detzoo_oracle._sources import Source, case_source, corpus_errors


@dataclass(frozen=True, kw_only=True)
class Effort:
    timeout: float
    seeds: int
    """Runs of each algorithm on each case; every other one is with proof."""
    identities: int
    identity_size: int
    """So many identities are tried, on cases up to this size."""
    size: float
    length: float
    """Operations other than det and sign run where their answer is planted, and on other cases up to this
    size and this size times entry length."""
    foreign_size: float
    """The same for polynomial matrices that reach an algorithm only through another domain."""


EFFORTS = {
    "smoke": Effort(timeout=30, seeds=2, identities=1, identity_size=10, size=8, length=600, foreign_size=6),
    "standard": Effort(
        timeout=120, seeds=4, identities=2, identity_size=40, size=40, length=5000, foreign_size=8
    ),
    "large": Effort(
        timeout=900, seeds=4, identities=2, identity_size=130, size=130, length=20000, foreign_size=12
    ),
}


def several(value: Any) -> list[Any]:
    """Where a collection is expected, one name alone will do."""
    return [value] if isinstance(value, str | detzoo.Algorithm) else list(value or ())


def _require_known(kind: str, wanted: Iterable[str], known: Iterable[str]) -> None:
    names = sorted(set(known))
    for name in wanted:
        if name not in names:
            raise InputError(f"unknown {kind} {name!r}; known: {', '.join(names)}")


def choose_subjects(algorithms: list[Any], groups: list[str], operations: list[str]) -> list[Subject]:
    """Those named and those of the groups, or all; then only those of the operations, if any are given."""
    registered = [found for found in detzoo.algorithms() if found.operation in OPERATIONS]
    names = [wanted for wanted in algorithms if not isinstance(wanted, detzoo.Algorithm)]
    described = [wanted for wanted in algorithms if isinstance(wanted, detzoo.Algorithm)]
    _require_known("operation", operations, OPERATIONS)
    _require_known("group", groups, (found.family for found in registered))
    _require_known("algorithm", names, (found.name for found in registered))
    for algorithm in described:
        if algorithm not in registered:
            raise InputError(f"{algorithm.name!r} is not registered; workers find algorithms by entry points")
    chosen = [
        found
        for found in registered
        if not (algorithms or groups) or found.name in names or found in described or found.family in groups
        if not operations or found.operation in operations
    ]
    for name in names:
        if not any(found.name == name for found in chosen):
            raise InputError(f"{name!r} is not an algorithm for {' or '.join(operations)}")
    return list(map(Subject.of, sorted(chosen, key=lambda found: OPERATIONS.index(found.operation))))


def corpus_sources(tier: str, tags: list[str]) -> list[Source]:
    with corpus_errors():
        cases = detzoo_corpus.cases(tier, tags=tags)
    return [case_source(case, f"corpus:{case.name}", given=False) for case in cases]
