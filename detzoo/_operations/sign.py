"""The sign of the determinant. Every algorithm for the determinant serves it too."""

from __future__ import annotations

from typing import Any

from detzoo._errors import NotApplicableError
from detzoo._matrices.base import Matrix
from detzoo._operations.operation import Operation, Restore, unchanged
from detzoo._operations.scalars import plain_scalar


def _require_ordered(matrix: Matrix, _convert: Any) -> tuple[Matrix, Restore]:
    if matrix.domain not in ("integer", "rational"):
        raise NotApplicableError(f"a sign needs integer or rational entries, not {matrix.described}")
    return matrix, unchanged


OPERATION = Operation(
    name="sign",
    finish=lambda value, matrix: int(plain_scalar(value, matrix)),
    prepare=_require_ordered,
    reductions={("rational", "integer"): lambda matrix: (matrix.numerators, unchanged)},
    derived_from=("det", lambda value: (value > 0) - (value < 0)),
)
