"""How polynomial and symbolic matrices reach the domains that algorithms take, by clearing denominators."""

from __future__ import annotations

from collections import Counter
from math import prod
from typing import Any

from detzoo._matrices.base import Matrix
from detzoo._matrices.polynomial import PolyMatrix
from detzoo._matrices.rational import fraction
from detzoo._matrices.symbolic import SymbolicMatrix
from detzoo._operations.operation import Reductions, Restore


def _from_rational_coefficients(matrix: PolyMatrix) -> tuple[Matrix, Restore]:
    total = prod(matrix._denominators)
    numerators = PolyMatrix._of(matrix._values, None)
    return numerators, lambda value: matrix._poly(fraction(c, total) for c in value.coeffs)


def _from_one_symbol(matrix: SymbolicMatrix) -> tuple[Matrix, Restore]:
    def restore(value: Any) -> Any:
        return matrix.quotient({(k,): c for k, c in enumerate(value.coeffs) if c}, matrix.denominators)

    return matrix.univariate_numerators(), restore


def _from_several_symbols(matrix: SymbolicMatrix) -> tuple[Matrix, Restore]:
    def restore(value: Any) -> Any:
        import sympy

        ring = sympy.ring(matrix.symbols, sympy.ZZ)[0]
        terms: Counter[tuple[int, ...]] = Counter()
        for term in sympy.Add.make_args(value):  # one at a time: SymPy would copy the sum for each
            terms.update(dict(ring(term)))
        return matrix.quotient({power: int(c) for power, c in terms.items() if c}, matrix.denominators)

    return matrix.multivariate_numerators(), restore


REDUCTIONS: dict[str, Reductions] = {
    "det": {
        ("rational-polynomial", "polynomial"): _from_rational_coefficients,
        ("symbolic", "polynomial"): _from_one_symbol,
        ("multisymbolic", "multivariate"): _from_several_symbols,
    }
}
