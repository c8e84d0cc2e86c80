"""Products of polynomial matrices modulo primes.

Word primes: residues are cut into limbs, and multiplied modulo x^size + 1 by a complex FFT. The limbs are so
short that rounding gives the exact integers. Wide primes: Kronecker substitution. For n x n matrices of
degree d either costs O(n^3 d + n^2 d log d).
"""

from __future__ import annotations

from functools import lru_cache
from math import sqrt
from typing import Any

import numpy as np

from detzoo._arrays import Floats
from detzoo._errors import ComputationError
from detzoo._polynomials import cutoffs
from detzoo._polynomials.fields import Coefficients, constant_product, is_wide, reduced, window
from detzoo._polynomials.packing import packed_product

_LIMB_COUNTS = ((1, 1), (1, 2), (2, 2), (2, 3), (3, 3), (4, 4), (6, 6))


def multiply(
    a: Coefficients, b: Coefficients, p: Any, start: int = 0, stop: int | None = None
) -> Coefficients:
    """The coefficients of ab from x^start to x^(stop - 1), by default all, as a new array.

    The arrays are [power, row, column] with one prime, or [prime, power, row, column] with several.
    """
    if stop is None:
        stop = max(start, a.shape[-3] + b.shape[-3] - 1)
    a, b = a[..., :stop, :, :], b[..., :stop, :, :]
    # Coefficients too low to reach x^start are dropped.
    low_a, low_b = max(0, start - b.shape[-3] + 1), max(0, start - a.shape[-3] + 1)
    a, b = a[..., low_a:, :, :], b[..., low_b:, :, :]
    shape = (*a.shape[:-3], stop - start, a.shape[-2], b.shape[-1])
    if a.size == 0 or b.size == 0 or start == stop:
        return np.zeros(shape, dtype=a.dtype)
    start, stop = start - low_a - low_b, stop - low_a - low_b
    if is_wide(a):
        return window(packed_product(a, b, p), start, stop)
    if min(a.shape[-3], b.shape[-3]) <= cutoffs.SCHOOLBOOK_LENGTH:
        return reduced(window(_schoolbook(a, b, p), start, stop), p)
    return _by_fft(a, b, p, start, stop)


def _schoolbook(a: Floats, b: Floats, p: Any) -> Floats:
    length_a, length_b = a.shape[-3], b.shape[-3]
    total = np.zeros((*a.shape[:-3], length_a + length_b - 1, a.shape[-2], b.shape[-1]))
    if length_b <= length_a:
        tall = a.reshape(*a.shape[:-3], -1, a.shape[-1])
        for k in range(length_b):
            part = total[..., k : k + length_a, :, :]
            part += constant_product(tall, b[..., k, :, :], p).reshape(part.shape)
    else:
        for k in range(length_a):
            total[..., k : k + length_b, :, :] += constant_product(a[..., k : k + 1, :, :], b, p)
    return total


def _by_fft(a: Floats, b: Floats, p: Any, start: int, stop: int) -> Floats:
    longer, length = max(a.shape[-3], b.shape[-3]), a.shape[-3] + b.shape[-3] - 1
    end = min(stop, length)
    # Modulo x^size + 1, coefficients from x^size up fall on those from x^0 up, which may be unwanted.
    size = 1 << (max(longer, end, length - start) - 1).bit_length()
    half = size // 2
    if longer <= half and length - half <= half // 4:
        # A short overhang is cheaper to find apart than a transform of twice the size.
        high = multiply(a, b, p, half)
        low = _negacyclic(a, b, p, half, 0, half)
        low[..., : length - half, :, :] = reduced(low[..., : length - half, :, :] + high, p)
        return window(np.concatenate((low, high), axis=-3), start, stop)
    result = _negacyclic(a, b, p, size, start, end)
    return result if end == stop else window(result, 0, stop - start)


def _negacyclic(a: Floats, b: Floats, p: Any, size: int, start: int, stop: int) -> Floats:
    from detzoo._polynomials.fft_kernels import negacyclic_products

    primes = np.array(p, dtype=np.float64).reshape(-1)
    result = np.empty((*a.shape[:-3], stop - start, a.shape[-2], b.shape[-1]))
    a, b = (np.require(x.reshape(len(primes), *x.shape[-3:]), requirements="CW") for x in (a, b))
    limbs = choose_limbs(int(primes.max()), a.shape[1], b.shape[1], a.shape[3], size)
    if a.shape[2] < b.shape[3]:  # more limbs go to the smaller matrix
        limbs = limbs[::-1]
    use_blas = limbs[0][0] * limbs[1][0] * a[0, 0].size * b.shape[3] >= cutoffs.SPECTRUM_BLAS_VOLUME
    out = result.reshape(len(primes), stop - start, a.shape[2], b.shape[3])
    inexact = negacyclic_products(a, b, primes, *limbs[0], *limbs[1], _roots(size // 2), use_blas, start, out)
    if inexact:
        raise ComputationError("an FFT product was not exact: the processor or the BLAS library is faulty")
    return result


@lru_cache(maxsize=4096)
def choose_limbs(p: int, length_a: int, length_b: int, inner: int, size: int) -> tuple[tuple[int, int], ...]:
    """(count, base) of the limbs of each factor: the fewest that keep the FFT's error below 1/4.

    Percival (Math. Comp. 72, 2003) bounds the error of a convolution by |a| |b| e, with Euclidean norms.
    In units of 2^-53, each level of the three transforms adds 1 + sqrt(5) to e, and 6 for the error of a
    root of unity; a complex sum of `inner` products adds less than 3 inner + 3.
    """
    error = (30 * size.bit_length() + 3 * inner + 3) * 2.0**-53 * inner * sqrt(length_a * length_b)
    bits = (p + 4).bit_length()
    for counts in _LIMB_COUNTS:
        bases = [1 << -(-bits // count) for count in counts]
        if error * (bases[0] / 2 + 1) * (bases[1] / 2 + 1) < 1 / 4:
            return tuple(zip(counts, bases, strict=True))
    raise ComputationError("the polynomials are too long for an exact FFT product")


@lru_cache(maxsize=32)
def _roots(n: int) -> Floats:
    """Row k is the square root w of the constant of node k, which splits z^2m - w^2 into z^m - w and z^m + w.

    Node 1 is z^n - i, and the children of node k are 2k and 2k + 1.
    """
    angles = np.array([0.0, 0.25])  # in units of pi, and exact
    while len(angles) < n:
        parents = angles[len(angles) // 2 :, None]
        angles = np.append(angles, (parents + np.array([0.0, 1.0])) / 2)
    return np.stack((np.cos(np.pi * angles), np.sin(np.pi * angles)), axis=1)[:n]
