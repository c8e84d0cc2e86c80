"""Products of polynomial matrices modulo x^2n + 1 and word primes, by a radix-2 complex FFT.

A real polynomial low + x^n high is the complex one low + i high modulo z^n - i. So a flat array of 2n
coefficients, each `width` numbers, is transformed in place: its halves are the real and imaginary parts.
Every butterfly runs over all entries of the matrix, and the values stay in the order of the recursion.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from detzoo._arrays import Floats
from detzoo._compiled import inlined, kernel
from detzoo._modular.blas_kernels import gemm
from detzoo._modular.scalar_kernels import balanced

# Unsigned indices spare numba its test for negative ones, which would keep loops from being vectorised.
_index: Any = np.uint64


@kernel
def _forward(data: Floats, n: int, width: int, roots: Floats) -> None:
    """Depth first, so that the lower levels run in the cache."""
    for first in range(0, n, 2):
        size = first & -first if first else n
        node = (n + first) // size
        while size > 1:
            cosine, sine = roots[node, 0], roots[node, 1]
            gap, imaginary = _index(size // 2 * width), _index(n * width)
            for t in range(_index(first * width), _index(first * width) + gap):
                u_re, u_im, v_re, v_im = (
                    data[t],
                    data[t + imaginary],
                    data[t + gap],
                    data[t + gap + imaginary],
                )
                w_re, w_im = cosine * v_re - sine * v_im, cosine * v_im + sine * v_re
                data[t], data[t + imaginary] = u_re + w_re, u_im + w_im
                data[t + gap], data[t + gap + imaginary] = u_re - w_re, u_im - w_im
            size //= 2
            node *= 2


@kernel
def _backward(data: Floats, n: int, width: int, roots: Floats) -> None:
    """The inverse of `_forward`, times n."""
    for end in range(2, n + 1, 2):
        size, node = 2, (n + end) // 2 - 1
        while size <= end & -end:
            cosine, sine = roots[node, 0], roots[node, 1]
            gap, imaginary = _index(size // 2 * width), _index(n * width)
            for t in range(_index((end - size) * width), _index((end - size) * width) + gap):
                u_re, u_im, v_re, v_im = (
                    data[t],
                    data[t + imaginary],
                    data[t + gap],
                    data[t + gap + imaginary],
                )
                w_re, w_im = u_re - v_re, u_im - v_im
                data[t], data[t + imaginary] = u_re + v_re, u_im + v_im
                data[t + gap] = cosine * w_re + sine * w_im
                data[t + gap + imaginary] = cosine * w_im - sine * w_re
            size *= 2
            node //= 2


@kernel
def _split(source: Floats, run: int, limbs: int, base: float, data: Floats) -> None:
    """Write each `run` numbers of `source` as `limbs` runs of balanced limbs, and zeros after the last."""
    reciprocal, step = 1.0 / base, _index(run)
    for group in range(len(source) // run):
        origin, place = _index(group * run), _index(group * run * limbs)
        for t in range(step):
            data[place + t] = source[origin + t]
        for _ in range(limbs - 1):
            for t in range(place, place + step):
                carry = np.rint(data[t] * reciprocal)
                data[t] -= carry * base
                data[t + step] = carry
            place += step
    for t in range(_index(len(source) * limbs), _index(len(data))):
        data[t] = 0.0


@inlined
def _pointwise_blas(a: Floats, b: Floats, c: Floats, n: int, shape: tuple[int, int, int]) -> None:
    rows, inner, columns = shape
    for k in range(n):
        a_re, a_im = (a, k * rows * inner, inner), (a, (n + k) * rows * inner, inner)
        b_re, b_im = (b, k * inner * columns, columns), (b, (n + k) * inner * columns, columns)
        c_re, c_im = (c, k * rows * columns, columns), (c, (n + k) * rows * columns, columns)
        gemm(shape, 1.0, a_re, b_re, 0.0, c_re)
        gemm(shape, -1.0, a_im, b_im, 1.0, c_re)
        gemm(shape, 1.0, a_re, b_im, 0.0, c_im)
        gemm(shape, 1.0, a_im, b_re, 1.0, c_im)


@inlined
def _pointwise_loops(a: Floats, b: Floats, c: Floats, n: int, shape: tuple[int, int, int]) -> None:
    rows, inner, columns = shape
    a_half, b_half, c_half = _index(len(a) // 2), _index(len(b) // 2), _index(len(c) // 2)
    for k in range(n):
        for i in range(k * rows, (k + 1) * rows):
            for j in range(columns):
                real, imaginary = 0.0, 0.0
                for m in range(inner):
                    s, t = _index(i * inner + m), _index((k * inner + m) * columns + j)
                    real += a[s] * b[t] - a[s + a_half] * b[t + b_half]
                    imaginary += a[s] * b[t + b_half] + a[s + a_half] * b[t]
                c[_index(i * columns + j)], c[_index(i * columns + j) + c_half] = real, imaginary


@kernel
def _round(data: Floats, start: int, stop: int, scale: float, p: float) -> int:
    """Scale, round and reduce. Returns how many numbers were further from whole than the bound allows."""
    reciprocal, inexact = 1.0 / p, 0
    for t in range(_index(start), _index(stop)):
        whole = np.rint(data[t] * scale)
        inexact += not abs(data[t] * scale - whole) < 0.25
        data[t] = balanced(whole, p, reciprocal)
    return inexact


@kernel
def _join(data: Floats, run: int, limbs: int, base: float, p: float, target: Floats) -> None:
    """The inverse of `_split`, modulo p, for limbs that are residues."""
    reciprocal, step = 1.0 / p, _index(run)
    for group in range(len(target) // run):
        origin, place = _index(group * run), _index(((group + 1) * limbs - 1) * run)
        for t in range(step):
            target[origin + t] = data[place + t]
        for _ in range(limbs - 1):
            place -= step
            for t in range(step):
                target[origin + t] = balanced(target[origin + t] * base + data[place + t], p, reciprocal)


@kernel
def negacyclic_products(
    a: Floats,
    b: Floats,
    primes: Floats,
    a_limbs: int,
    a_base: int,
    b_limbs: int,
    b_base: int,
    roots: Floats,
    use_blas: bool,
    start: int,
    out: Floats,
) -> int:
    """For each prime, the coefficients of ab from x^start on. Returns the count of `_round`.

    The limbs of a stand one above the other and those of b side by side: one product forms all pairs.
    """
    n, inexact = len(roots), 0
    _, length, height, width = out.shape
    rows, inner, columns = shape = (a_limbs * height, a.shape[3], b_limbs * width)
    left, right = np.empty(2 * n * rows * inner), np.empty(2 * n * inner * columns)
    pairs, halfway = np.empty(2 * n * rows * columns), np.empty(length * height * columns)
    for q in range(len(primes)):
        _split(a[q].reshape(-1), height * inner if a_limbs > 1 else a[q].size, a_limbs, float(a_base), left)
        _split(b[q].reshape(-1), width if b_limbs > 1 else b[q].size, b_limbs, float(b_base), right)
        _forward(left, n, rows * inner, roots)
        _forward(right, n, inner * columns, roots)
        if use_blas:
            _pointwise_blas(left, right, pairs, n, shape)
        else:
            _pointwise_loops(left, right, pairs, n, shape)
        _backward(pairs, n, rows * columns, roots)
        first, p = start * rows * columns, primes[q]
        inexact += _round(pairs, first, first + length * rows * columns, 1.0 / n, p)
        _join(
            pairs[first:],
            height * columns if a_limbs > 1 else len(halfway),
            a_limbs,
            float(a_base),
            p,
            halfway,
        )
        _join(halfway, width if b_limbs > 1 else len(halfway), b_limbs, float(b_base), p, out[q].reshape(-1))
    return inexact
