"""Classical matrices of algebra and number theory."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

import numpy as np

from detzoo_corpus._errors import CorpusError
from detzoo_corpus._exact import choice, long_product, primes_above, with_roots
from detzoo_corpus._family import Made, family
from detzoo_corpus._planting import diagonal_answers
from detzoo_corpus._source import Source


@family("application sparse", length=lambda r: 2, least=4)
def cartan(n: int, bits: int, source: Source, *, kind: str = "A") -> Made:
    """The Cartan matrix of type A, B, C, D or E; its determinant is the index of the root lattice."""
    choice("kind", kind, *"ABCDE")
    if kind == "E" and n < 6:
        raise CorpusError("type E needs n of at least 6")
    matrix = 2 * np.eye(n, dtype=np.int64)
    attached = {"D": n - 3, "E": 2}.get(kind, n - 2)
    for i, j in [*((k, k + 1) for k in range(n - 2)), (attached, n - 1)]:
        matrix[i, j] = matrix[j, i] = -1
    if kind in "BC":
        matrix[(-2, -1) if kind == "B" else (-1, -2)] = -2
    factors = {"A": [n + 1], "D": [4] if n % 2 else [2, 2], "E": [9 - n]}.get(kind, [2])
    return Made(matrix, **diagonal_answers([1] * (n - len(factors)) + factors))


@family("application ill-conditioned", domain="rational", length=lambda r: r.n.bit_length() + 3, least=2)
def cauchy(n: int, bits: int, source: Source) -> Made:
    """1/(x_i + y_j) for distinct random points."""
    x, y = ([3 * k + source.between(1, 3) for k in source.permutation(n)[0]] for _ in range(2))

    def det() -> Fraction:
        above = long_product((x[j] - x[i]) * (y[j] - y[i]) for i, j in combinations(range(n), 2))
        return Fraction(above, long_product(a + b for a in x for b in y))

    return Made([[Fraction(1, a + b) for b in y] for a in x], det=det, rank=n)


def _inverted(values: list[int]) -> list[int]:
    """The g with f(n) equal to the sum of g(d) over the divisors d of n, from f(1), f(2), ..."""
    for d in range(1, len(values) + 1):
        for multiple in range(2 * d, len(values) + 1, d):
            values[multiple - 1] -= values[d - 1]
    return values


@family("application sparse", length=lambda r: 1, sparse=True)
def redheffer(n: int, bits: int, source: Source) -> Made:
    """1 where i divides j or j = 1: the determinant is Mertens's function, and often 0."""
    cells = {(i - 1, j - 1): 1 for i in range(1, n + 1) for j in (1, *range(i, n + 1, i))}
    mertens = sum(_inverted([1] + [0] * (n - 1)))
    return Made(cells, **diagonal_answers([1] * (n - 1) + [mertens]))


@family("application many-factors", length=lambda r: r.n.bit_length())
def gcd(n: int, bits: int, source: Source) -> Made:
    """gcd(i, j), which is equivalent to the diagonal matrix of Euler's phi."""
    numbers = np.arange(1, n + 1, dtype=np.int64)
    return Made(np.gcd.outer(numbers, numbers), **diagonal_answers(_inverted(numbers.tolist())))


def sylvester_rows(f: Sequence[Any], g: Sequence[Any], zero: Any) -> list[list[Any]]:
    return [
        [zero] * shift + list(reversed(own)) + [zero] * (len(other) - 2 - shift)
        for own, other in ((f, g), (g, f))
        for shift in range(len(other) - 1)
    ]


@family("application", length=lambda r: (r.n + 1) // 2 * (r.bits + 1) + 1, least=2)
def sylvester(n: int, bits: int, source: Source) -> Made:
    """Sylvester's matrix of two polynomials with known roots: the determinant is their resultant."""
    even = [2 * source.signed(bits) for _ in range(n // 2)]
    odd = [2 * source.signed(bits) + 1 for _ in range(n - n // 2)]
    resultant = long_product(a - b for a in even for b in odd)
    return Made(sylvester_rows(with_roots(even), with_roots(odd), 0), det=resultant, rank=n)


@family("application sparse", length=lambda r: (r.n * r.n.bit_length()).bit_length() + 1, sparse=True)
def trefethen(n: int, bits: int, source: Source) -> Made:
    """Trefethen's matrix: the primes on the diagonal, and 1 where |i - j| is a power of two."""
    cells = {(i, i): prime for i, prime in enumerate(primes_above(1, n))}
    for step in (2**k for k in range(n.bit_length())):
        cells |= {place: 1 for i in range(n - step) for place in ((i, i + step), (i + step, i))}
    return Made(cells)
