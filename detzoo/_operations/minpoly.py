"""The minimal polynomial. Algorithms return a Poly, or coefficients constant first."""

from __future__ import annotations

from detzoo._operations.charpoly import clear_denominators, plain_poly
from detzoo._operations.operation import Operation

OPERATION = Operation(
    name="minpoly", finish=plain_poly, reductions={("rational", "integer"): clear_denominators}
)
