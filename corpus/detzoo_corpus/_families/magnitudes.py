"""Matrices that break machine words, floats and bounds."""

from __future__ import annotations

from fractions import Fraction
from math import comb, factorial, lcm

import gmpy2
import numpy as np

from detzoo_corpus._exact import Array, integers, long_product, product
from detzoo_corpus._families.propitious import dominant, dominant_bits
from detzoo_corpus._family import Made, family
from detzoo_corpus._planting import diagonal_answers, ldu, lower, shuffled, upper
from detzoo_corpus._source import Source


def _paley_order(n: int) -> int | None:
    """n over a power of two, if that is 1, or one more than a prime 3 modulo 4."""
    while n > 1 and n % 2 == 0 and not (n % 4 == 0 and gmpy2.is_prime(n - 1)):
        n //= 2
    return n if n == 1 or n % 2 == 0 else None


def _hadamard_order(n: int) -> int:
    return next(order for order in range(n, 0, -1) if _paley_order(order))


@family("adversarial tight-bound", shape=lambda r: _hadamard_order(r.n), length=lambda r: r.scale)
def hadamard(n: int, bits: int, source: Source, *, negative: bool = False, scale: int = 1) -> Made:
    """Orthogonal rows of +-1, one of them times 2^scale - 1: the determinant meets Hadamard's bound."""
    n = _hadamard_order(n)
    order = _paley_order(n) or 1
    # Paley's I + S, with S skew, has a positive determinant.
    matrix, det = np.ones((order, order), dtype=np.int64), order ** (order // 2)
    symbols = np.array([gmpy2.legendre(k, order - 1) or 1 for k in range(order - 1)], dtype=np.int64)
    places = np.arange(order - 1)
    matrix[1:, 0], matrix[1:, 1:] = -1, symbols[places - places[:, None]]
    while len(matrix) < n:
        matrix, det = np.block([[matrix, matrix], [matrix, -matrix]]), det**2 * (-2) ** len(matrix)
    matrix, sign = shuffled(matrix, source)
    factor = (2**scale - 1) * (1 if (sign * det < 0) == negative else -1)
    matrix = matrix.astype(integers([factor]).dtype)
    matrix[0] *= factor
    return Made(matrix, det=sign * det * factor, rank=n - (factor == 0))


def _hilbert_det(n: int) -> Fraction:
    return Fraction(1, long_product((2 * k + 1) * comb(2 * k, k) ** 2 for k in range(n)))


@family("adversarial ill-conditioned", domain="rational", length=lambda r: (2 * r.n).bit_length(), least=2)
def hilbert(n: int, bits: int, source: Source) -> Made:
    """1/(i + j - 1), as fractions: floats lose every digit from n = 13."""

    def solution() -> list[int]:
        return [(-1) ** (n + i) * i * comb(n + i - 1, i - 1) * comb(n, i) for i in range(1, n + 1)]

    rows = [[Fraction(1, i + j + 1) for j in range(n)] for i in range(n)]
    return Made(rows, det=_hilbert_det(n), rank=n, rhs=[1] * n, solve=solution)


@family("adversarial ill-conditioned many-factors", length=lambda r: 3 * r.n + 1)
def scaled_hilbert(n: int, bits: int, source: Source) -> Made:
    """Hilbert's matrix times the least common denominator: ill conditioned, with many invariant factors."""
    common = lcm(*range(1, 2 * n))
    rows = [[common // (i + j + 1) for j in range(n)] for i in range(n)]
    return Made(rows, det=int(common**n * _hilbert_det(n)), rank=n)


@family("adversarial ill-conditioned", length=lambda r: 2 * r.n)
def pascal(n: int, bits: int, source: Source) -> Made:
    """binomial(i + j, i): the determinant is 1, and the condition number about 16^n."""
    return Made([[comb(i + j, i) for j in range(n)] for i in range(n)], **diagonal_answers([1] * n))


@family("adversarial ill-conditioned many-factors", length=lambda r: (r.n ** (r.n - 1)).bit_length())
def vandermonde(n: int, bits: int, source: Source) -> Made:
    """The powers of 1, ..., n: graded columns, and the invariant factors 0!, 1!, 2!, ..."""
    rows = [[point**j for j in range(n)] for point in range(1, n + 1)]
    return Made(rows, **diagonal_answers([factorial(k) for k in range(n)]))


def _with_spike(matrix: Array, height: int, column: Array, row: Array) -> Array:
    return matrix.astype(object) + height * np.outer(column.astype(object), row.astype(object))


@family("adversarial ill-conditioned", length=lambda r: dominant_bits(r.n, r.bits) + r.height + 4)
def spike(n: int, bits: int, source: Source, *, height: int = 30) -> Made:
    """A well conditioned matrix plus a rank-one term 2^height times larger: floats cancel it badly."""
    matrix, det = dominant(n, bits, source)
    row = 2 * source.array((n,), 3) + 1
    # M + h M e_1 v = M (I + h e_1 v)
    matrix, sign = shuffled(_with_spike(matrix, 2**height, matrix[:, 0], row), source)
    return Made(matrix, det=sign * det * (1 + 2**height * int(row[0])), rank=n)


@family("adversarial ill-conditioned", length=lambda r: r.bits + r.height + 2)
def random_spike(n: int, bits: int, source: Source, *, height: int = 30) -> Made:
    """A random matrix plus a random rank-one term 2^height times larger."""
    column, row = source.array((2, n), bits // 2 + 1) | 1
    return Made(_with_spike(source.array((n, n), bits), 2**height, column, row))


@family("adversarial lengths", length=lambda r: max(r.bits, r.n.bit_length()) + 1)
def huge_entry(n: int, bits: int, source: Source) -> Made:
    """One entry of this length among tiny ones."""
    matrix, huge = ldu([1] * n, source).astype(object), source.full(bits)
    matrix[-1, -1] += huge  # its cofactor is 1
    matrix, sign = shuffled(matrix, source)
    return Made(matrix, **diagonal_answers([1] * (n - 1) + [1 + huge], sign))


def _wild(bits: int, source: Source) -> int:
    return source.full(max(1, bits >> source.between(0, bits.bit_length())))


@family("adversarial lengths", length=lambda r: r.bits + 1)
def wild_lengths(n: int, bits: int, source: Source) -> Made:
    """Entries from one bit to this length, side by side, which no scaling evens out."""
    diagonal = [_wild(bits, source) for _ in range(n)]
    matrix = upper(
        np.array([[_wild(bits, source) for _ in range(n)] for _ in range(n)], dtype=object), diagonal
    )
    matrix[1:] = matrix[1:] + matrix[:-1]
    matrix, sign = shuffled(matrix, source)
    return Made(matrix, det=sign * long_product(diagonal), rank=n)


@family("adversarial lengths ill-conditioned", length=lambda r: r.bits + dominant_bits(r.n, 8))
def graded(n: int, bits: int, source: Source) -> Made:
    """A well conditioned matrix whose rows and columns are scaled by powers of two, up to 2^bits in all."""
    matrix, det = dominant(n, 8, source)
    shifts = np.array([source.between(0, bits // 2) for _ in range(2 * n)], dtype=object)
    return Made(matrix.astype(object) << shifts[:n, None] + shifts[n:], det=det << sum(shifts), rank=n)


@family("adversarial word-size", length=lambda r: r.bits + 1)
def around_power(n: int, bits: int, source: Source, *, below: bool = False) -> Made:
    """Entries of both signs within 3 of 2^bits; with `below`, they just fit in a signed word."""
    offsets = source.small((n, n), 3).astype(object)
    signs = (2 * source.array((n, n), 1) + 1).astype(object)
    if below:
        return Made(signs * np.maximum(0, 2**bits - abs(offsets) - (signs > 0)))
    return Made(signs * np.maximum(0, 2**bits + offsets))


@family("adversarial word-size ill-conditioned", length=lambda r: max(r.bits, r.n.bit_length()) + 2)
def near_constant(n: int, bits: int, source: Source) -> Made:
    """Every entry is close to 2^bits, on either side, and the determinant lies in the last bits."""
    entries = source.small((n, n), 1)
    entries[:, 0] = 1
    matrix = product(lower(entries), upper(entries, [1] * (n - 1) + [3 if n > 1 else 1]))
    ones = np.ones(n, dtype=np.int64)  # this is M e_1, as in `spike`
    matrix, sign = shuffled(_with_spike(matrix, 2**bits, ones, ones), source)
    return Made(matrix, det=sign * (3 if n > 1 else 1) * (1 + 2**bits), rank=n)
