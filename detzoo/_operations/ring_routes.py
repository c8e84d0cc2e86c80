"""How other matrices reach the algorithms for a general ring.

Rational and modular matrices get there through the integers.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from math import lcm
from typing import Any

from detzoo._matrices.base import Matrix
from detzoo._matrices.rational import fraction
from detzoo._matrices.ring import PolyElementMatrix, RingMatrix
from detzoo._operations.operation import Reductions, Restore
from detzoo._operations.scalars import plain_scalar
from detzoo._poly import Poly

WayBack = Callable[[Any, int], Any]
"""(an element, its degree as a form in the entries) -> the caller's value. The degree undoes a scaling."""
Passage = Callable[[Any], tuple[RingMatrix, WayBack]]


def _integers(matrix: Matrix) -> tuple[RingMatrix, WayBack]:
    return RingMatrix(matrix.tolist(), 0, 1), lambda value, _: plain_scalar(value, matrix)


def _polys(matrix: Any) -> tuple[RingMatrix, WayBack]:
    common = lcm(*matrix._denominators)

    def back(value: Any, degree: int) -> Poly:
        coefficients, divisor = matrix._answer(value).coeffs, common**degree
        return matrix._poly(fraction(c, divisor) for c in coefficients)

    rows = [[entry * common for entry in row] for row in matrix.tolist()]
    return PolyElementMatrix(rows, Poly([], matrix.modulus), Poly([1], matrix.modulus)), back


_PASSAGES: dict[str, Passage] = {
    "integer": _integers,
    "polynomial": _polys,
    "rational-polynomial": _polys,
}


def _det(back: WayBack, n: int, value: Any) -> Any:
    return back(value, n)


def _charpoly(back: WayBack, n: int, value: Poly) -> Poly:
    return Poly(back(coefficient, n - power) for power, coefficient in enumerate(value.coeffs))


def _adjugate(back: WayBack, n: int, rows: list[list[Any]]) -> list[list[Any]]:
    return [[back(entry, n - 1) for entry in row] for row in rows]


def _reduce(passage: Passage, restore: Callable[..., Any], matrix: Matrix) -> tuple[Matrix, Restore]:
    over_ring, back = passage(matrix)
    return over_ring, partial(restore, back, matrix.shape[0])


REDUCTIONS: dict[str, Reductions] = {
    name: {(domain, "ring"): partial(_reduce, passage, restore) for domain, passage in _PASSAGES.items()}
    for name, restore in (("det", _det), ("charpoly", _charpoly), ("adjugate", _adjugate))
}
