"""Matrices that look like something else modulo every prime that a fixed list would hold."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from detzoo_corpus._errors import CorpusError
from detzoo_corpus._exact import integers, long_product, primes_above, primes_below, whole_numbers, with_roots
from detzoo_corpus._family import Made, Request, family
from detzoo_corpus._planting import Mixer, diagonal_answers, equivalent, mixing_bits
from detzoo_corpus._source import Source


@lru_cache(maxsize=4)
def _likely_primes(powers: str, count: int) -> int:
    """The product of `count` primes on each side of each 2^k; k = 0 gives the smallest primes."""
    starts = [2**k for k in whole_numbers(powers)]
    return long_product(
        {p for start in starts for p in primes_above(start, count) + primes_below(start, count)}
    )


def _product_bits(request: Request) -> int:
    """A bound that takes no search for primes."""
    if not (powers := whole_numbers(request.powers)):
        raise CorpusError("`powers` is empty")
    reach = 2 * request.count * max(request.count.bit_length(), 2)
    return request.count * sum(k + (2**k + reach).bit_length() for k in powers)


@family("adversarial early-termination", length=lambda r: _product_bits(r) // r.n + 10 + mixing_bits(r.n))
def prime_trap(
    n: int,
    bits: int,
    source: Source,
    *,
    powers: str = "23,31,62",
    count: int = 20,
    residue: int = 1,
    negative: bool = False,
) -> Made:
    """The determinant is huge, but `residue` modulo `count` primes on each side of 2^k for k in `powers`."""
    det = (_likely_primes(powers, count) + residue) * (-1 if negative else 1)
    width = det.bit_length() // n + 1
    # A Hessenberg matrix that evaluates the digits of det at 2^width, by Horner's rule.
    matrix = 2**width * np.eye(n, dtype=object) - np.eye(n, k=1, dtype=object)
    matrix[-1] = [(det >> width * k) % 2**width for k in range(n - 1)] + [det >> width * (n - 1)]
    mixed = Mixer(n, source).times(Mixer(n, source).divide(matrix))
    return Made(mixed, **diagonal_answers([1] * (n - 1) + [det]))


def _whole_product_bits(request: Request) -> int:
    return _product_bits(request) + 3 + mixing_bits(request.n)


@family("adversarial early-termination", length=_whole_product_bits, least=2)
def rank_trap(n: int, bits: int, source: Source, *, powers: str = "23,31,62", count: int = 4) -> Made:
    """The rank is n - 1, but n - 2 modulo `count` primes on each side of 2^k for k in `powers`."""
    return equivalent([1] * (n - 2) + [_likely_primes(powers, count), 0], (n, n), source)


@family("adversarial early-termination spectrum", length=_whole_product_bits, least=2)
def eigenvalue_trap(n: int, bits: int, source: Source, *, powers: str = "0,23,31", count: int = 4) -> Made:
    """Two eigenvalues that differ by a product of likely primes, and so coincide modulo each."""
    far = 3 + _likely_primes(powers, count)
    diagonal = [3] * (n - 1) + [far]
    return Made(
        Mixer(n, source).similar(np.diag(integers(diagonal))),
        charpoly=lambda: with_roots(diagonal),
        minpoly=with_roots([3, far]),
        frobenius=[[-3, 1]] * (n - 2) + [with_roots([3, far])],
        eigenvalues=[([-3, 1], n - 1, n - 1), ([-far, 1], 1, 1)],
        **diagonal_answers(diagonal),
    )


@family("adversarial early-termination spectrum", length=_whole_product_bits, least=2)
def jordan_trap(n: int, bits: int, source: Source, *, powers: str = "0,23,31", count: int = 4) -> Made:
    """A Jordan block whose off-diagonal entry is a product of likely primes: modulo each it is scalar."""
    matrix = 3 * np.eye(n, dtype=object)
    matrix[0, 1] = _likely_primes(powers, count)
    return Made(
        Mixer(n, source).similar(matrix),
        det=3**n,
        rank=n,
        charpoly=lambda: with_roots([3] * n),
        minpoly=[9, -6, 1],
        frobenius=[[-3, 1]] * (n - 2) + [[9, -6, 1]],
        eigenvalues=[([-3, 1], n, n - 1)],
    )
