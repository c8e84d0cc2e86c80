"""Ways to hide a matrix whose answers are plain to see."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import prod
from typing import Any

import numpy as np

from detzoo_corpus._exact import Array, divisor_chain, integers, length, long_product, product
from detzoo_corpus._family import Made
from detzoo_corpus._source import Source


def shuffled(matrix: Array, source: Source) -> tuple[Array, int]:
    """The rows and the columns in random orders, and the factor by which that changes the determinant."""
    rows, row_sign = source.permutation(matrix.shape[0])
    columns, column_sign = source.permutation(matrix.shape[1])
    return matrix[np.ix_(rows, columns)], row_sign * column_sign


def lower(entries: Array, diagonal: Sequence[int] | None = None) -> Array:
    """The part below the diagonal, with this diagonal, or ones."""
    values = integers([1] * len(entries) if diagonal is None else diagonal)
    return np.tril(entries, -1) + np.diag(values)


def upper(entries: Array, diagonal: Sequence[int] | None = None) -> Array:
    return lower(entries.T, diagonal).T


def ldu(diagonal: Sequence[int], source: Source, bits: int | None = None) -> Array:
    """L diag U for unit triangular L and U, with entries of these bits, or from -1 to 1."""
    shape = (len(diagonal), len(diagonal))
    entries = source.small(shape, 1) if bits is None else source.array(shape, bits)
    return product(product(lower(entries), np.diag(integers(diagonal))), upper(entries))


def diagonal_answers(diagonal: Sequence[int], sign: int = 1) -> dict[str, Any]:
    """The answers for a matrix equivalent to this diagonal one."""
    return {
        "det": sign * long_product(diagonal),
        "rank": sum(map(bool, diagonal)),
        "smith": lambda: divisor_chain(diagonal),
    }


def cofactors(diagonal: Sequence[Any], one: Any = 1) -> list[Any]:
    """For each entry, the product of the others."""
    return [prod((*diagonal[:i], *diagonal[i + 1 :]), start=one) for i in range(len(diagonal))]


def mixing_bits(n: int) -> int:
    """How much a `Mixer` on each side can lengthen the entries: each round at most triples them."""
    return (9 ** n.bit_length()).bit_length() if n > 1 else 0


class Mixer:
    """A dense n x n matrix P of determinant 1, kept as rounds of row additions so that P^-1 is known too."""

    def __init__(self, n: int, source: Source) -> None:
        self._steps = []
        self._growth = mixing_bits(n)
        for _ in range(n.bit_length()):
            order = source.permutation(n)[0]
            first, second = order[: n // 2], order[n // 2 : n // 2 * 2]
            for targets, sources in ((first, second), (second, first)):
                self._steps.append((targets, sources, 2 * source.array((n // 2, 1), 1) + 1))

    def _copy(self, matrix: Array) -> Array:
        fits = matrix.dtype != object and length(matrix) + self._growth < 63
        return matrix.astype(np.int64 if fits else object, order="C")

    def times(self, matrix: Array) -> Array:
        """P A"""
        matrix = self._copy(matrix)
        for targets, sources, signs in self._steps:
            matrix[targets] += signs.astype(matrix.dtype) * matrix[sources]
        return matrix

    def divide(self, matrix: Array) -> Array:
        """A P^-1"""
        columns = self._copy(matrix.T)
        for targets, sources, signs in self._steps:
            columns[sources] -= signs.astype(columns.dtype) * columns[targets]
        return columns.T

    def similar(self, matrix: Array) -> Array:
        return self.times(self.divide(matrix))


def equivalent(diagonal: Sequence[int], shape: tuple[int, int], source: Source) -> Made:
    """P D Q^-1, with a system to solve: b = P c is solved by x = Q D^-1 c."""
    left, right = Mixer(shape[0], source), Mixer(shape[1], source)
    plain = np.zeros(shape, dtype=integers(diagonal).dtype)
    np.fill_diagonal(plain, integers(diagonal))
    answers = diagonal_answers(diagonal)
    if shape[0] == shape[1]:
        answers["adjugate"] = lambda: right.times(
            left.divide(np.diag(integers(cofactors(diagonal))))
        ).tolist()
    else:
        del answers["det"]
    c = [source.nonzero(8) if i < len(diagonal) and diagonal[i] else 0 for i in range(shape[0])]

    def solution() -> Any:
        if answers["rank"] < shape[1]:
            return "singular"
        y = np.array(list(map(Fraction, c, diagonal)), dtype=object)
        return right.times(y.reshape(-1, 1))[:, 0].tolist()

    rhs = left.times(integers(c).reshape(-1, 1))[:, 0].tolist()
    return Made(left.times(right.divide(plain)), rhs=rhs, solve=solution, **answers)


def block_diagonal(blocks: Sequence[Array]) -> Array:
    n = sum(len(block) for block in blocks)
    matrix = np.zeros((n, n), dtype=np.result_type(np.int64, *{block.dtype for block in blocks}))
    start = 0
    for block in blocks:
        matrix[start : start + len(block), start : start + len(block)] = block
        start += len(block)
    return matrix


def companion(monic: Sequence[int]) -> Array:
    column = integers([-coefficient for coefficient in monic[:-1]])
    matrix = np.eye(len(column), k=-1, dtype=np.int64).astype(column.dtype)
    matrix[:, -1] = column
    return matrix
