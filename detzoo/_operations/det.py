"""The determinant."""

from __future__ import annotations

from math import prod

import gmpy2

from detzoo._matrices.base import Matrix
from detzoo._matrices.integer import IntegerMatrix
from detzoo._matrices.rational import RationalMatrix, fraction
from detzoo._operations.operation import Operation, Restore
from detzoo._operations.scalars import plain_scalar


def _clear_denominators(matrix: RationalMatrix) -> tuple[Matrix, Restore]:
    return matrix.numerators, lambda value: fraction(value, prod(map(gmpy2.mpz, matrix.denominators)))


def _lift(matrix: IntegerMatrix) -> tuple[Matrix, Restore]:
    return matrix.lift(), lambda value: value % matrix.modulus


OPERATION = Operation(
    name="det",
    finish=plain_scalar,
    reductions={("rational", "integer"): _clear_denominators, ("modular", "integer"): _lift},
)
