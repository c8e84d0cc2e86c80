"""Shrinks a matrix while an algorithm keeps failing on it: fewer rows, then fewer and shorter entries."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from detzoo_oracle._entries import Element, Terms, plain
from detzoo_oracle._problem import Problem

_MOST_ATTEMPTS = 4000
_LARGEST_BY_ENTRY = 24
_LARGEST_COPIED = 1000


class _Spent(Exception):
    """The budget is used up."""


def _submatrix(problem: Problem, rows: Sequence[int], columns: Sequence[int]) -> Problem:
    kept = [[row[j] for j in columns] for row in map(problem.rows.__getitem__, rows)]
    return replace(problem, rows=kept, width=len(columns), rhs=problem.rhs and [problem.rhs[i] for i in rows])


def _halvings(count: int) -> Iterator[int]:
    while count:
        yield count
        count //= 2


def _submatrices(problem: Problem, square: bool) -> Iterator[Problem]:
    """Small corners first: a run that passes is quick, and one that fails may take the whole time-out."""
    height, width = problem.shape
    for k in sorted({1, 2, 3, *_halvings(min(height, width, _LARGEST_COPIED) // 2)}):
        if k < min(height, width):
            yield _submatrix(problem, range(k), range(k))
            yield _submatrix(problem, range(height - k, height), range(width - k, width))
    if problem.size > _LARGEST_COPIED:
        return
    for step in _halvings(problem.size // 2):
        for start in range(0, problem.size, step):
            rows, columns = ([i for i in range(n) if not start <= i < start + step] for n in problem.shape)
            yield _submatrix(problem, rows, columns)
            if not square and len(rows) < height and len(columns) < width:
                yield _submatrix(problem, rows, range(width))
                yield _submatrix(problem, range(height), columns)
    if 1 < min(height, width) <= problem.size <= 8:
        for i in range(height):
            for j in range(width):
                if i != j:
                    yield _submatrix(
                        problem, [*range(i), *range(i + 1, height)], [*range(j), *range(j + 1, width)]
                    )


def _simpler(entry: Any) -> Iterator[Any]:
    """Entries that are strictly nearer to 0, the boldest first."""
    if not entry:
        return
    yield entry * 0 if isinstance(entry, Terms | Element) else 0
    if isinstance(entry, Element):
        if entry != 1:
            yield entry * 0 + 1
    elif isinstance(entry, Terms):
        for key, c in sorted(entry.terms.items(), reverse=True):
            rest = {other: value for other, value in entry.terms.items() if other != key}
            for smaller in _simpler(c):
                yield Terms(rest | {key: smaller}, entry.variables)
            for lower in (tuple(e // 2 for e in key), tuple(max(e - 1, 0) for e in key)):
                if lower != key and lower not in rest:
                    yield Terms(rest | {lower: c}, entry.variables)
    elif entry.denominator != 1:
        yield entry.numerator
        yield from (plain(Fraction(smaller, entry.denominator)) for smaller in _simpler(entry.numerator))
        yield from (plain(Fraction(entry.numerator, d)) for d in _simpler(entry.denominator) if d)
    elif entry != 1:
        size, sign = abs(entry), 1 if entry > 0 else -1
        shorter = (sign * (size >> shift) for shift in _halvings(size.bit_length() - 1))
        round_number = sign << (size.bit_length() - 1)
        for smaller in dict.fromkeys((1, size, *shorter, round_number, *[entry - sign] * (size < 8))):
            if smaller not in (0, entry):
                yield smaller


def _with_entries(problem: Problem, changes: dict[tuple[int, int], Any]) -> Problem:
    rows = [[changes.get((i, j), entry) for j, entry in enumerate(row)] for i, row in enumerate(problem.rows)]
    return replace(problem, rows=rows)


class _Search:
    def __init__(self, problem: Problem, fails: Callable[[Problem], bool], seconds: float) -> None:
        self.best, self._fails = problem, fails
        self._attempts, self._deadline = 0, time.monotonic() + seconds

    def adopt(self, candidates: Iterator[Problem]) -> bool:
        """Move to the first candidate that still fails."""
        for candidate in candidates:
            self._attempts += 1
            if self._attempts > _MOST_ATTEMPTS or time.monotonic() > self._deadline:
                raise _Spent
            if self._fails(candidate):
                self.best = candidate
                return True
        return False

    def thin_out(self) -> bool:
        """Clear runs of entries, long runs first."""
        places, changed = [(i, j) for i, j, _ in self.best.cells()], False
        for step in _halvings(len(places) // 2):
            for start in range(0, len(places), step) if step > 3 else ():
                run = [(i, j) for i, j in places[start : start + step] if self.best.rows[i][j]]
                if run:
                    changed |= self.adopt(
                        iter([_with_entries(self.best, dict.fromkeys(run, self.best.one * 0))])
                    )
        return changed

    def simplify_entries(self) -> bool:
        changed = False
        for i, j, _ in self.best.cells():
            while self.adopt(_with_entries(self.best, {(i, j): e}) for e in _simpler(self.best.rows[i][j])):
                changed = True
        return changed


def shrink(problem: Problem, fails: Callable[[Problem], bool], *, square: bool, seconds: float) -> Problem:
    """The smallest matrix found within the time on which `fails` holds; it holds on `problem`."""
    search = _Search(problem, fails, seconds)
    try:
        changed = True
        while changed:
            while search.adopt(_submatrices(search.best, square)):
                pass
            if search.best.size > _LARGEST_COPIED:
                break
            if search.best.sparse:
                search.adopt(iter([replace(search.best, sparse=False, rows=list(search.best.rows))]))
            if search.best.rhs is not None:
                search.adopt(iter([replace(search.best, rhs=None)]))
            changed = search.best.size <= _LARGEST_BY_ENTRY and (
                search.thin_out() | search.simplify_entries()
            )
    except _Spent:
        pass
    return search.best
