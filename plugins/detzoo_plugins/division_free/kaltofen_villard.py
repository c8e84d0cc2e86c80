"""Block baby steps/giant steps without division (Kaltofen and Villard, Comput. Complexity 13, 2004, section 5).

The block Wiedemann algorithm divides, but on one special matrix M only by 1. Run it on L(z) = M + z(A - M) in
power series modulo z^(n+1): every divisor then has the constant term 1 or I, and is inverted by products. The
result is a polynomial in z of degree at most n, and z = 1 gives the answer for A. The adjugate is the
transposed gradient of the determinant. `block=1` is Kaltofen's algorithm of 1992.

Deterministic. The paper's n^3.5 and n^(3+1/3) ring operations assume series products in almost linear time.
With Karatsuba's, as here, a fixed block takes n^3.8.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from detzoo._matrices.integer import IntegerMatrix
from detzoo._matrices.ring import RingMatrix
from detzoo._memory import require_memory
from detzoo._rings.arrays import Array, ArrayRing, transposed
from detzoo._rings.series import POWERS, Series, SeriesRing
from detzoo._rings.tape import Tape
from detzoo._runtime.context import Context
from detzoo._runtime.settings import whole_number
from detzoo_plugins.division_free.choice import default_block
from detzoo_plugins.division_free.running import one_of_ring, run
from detzoo_plugins.division_free.special import recurrence, shift_matrix
from detzoo_plugins.division_free.steps import block_sequence, minimal_generator

_RECORDED_PER_CUBE = 3  # the tape holds up to about this many times n^3 elements


def det(matrix: IntegerMatrix | RingMatrix, context: Context, *, block: int | None = None) -> Any:
    m = _block(matrix, context, block)
    return run(_det, matrix, context, m)[0][0] if m else one_of_ring(matrix)


def charpoly(matrix: IntegerMatrix | RingMatrix, context: Context, *, block: int | None = None) -> list[Any]:
    m = _block(matrix, context, block)
    return run(_charpoly, matrix, context, m)[0] if m else [one_of_ring(matrix)]


def adjugate(
    matrix: IntegerMatrix | RingMatrix, context: Context, *, block: int | None = None
) -> list[list[Any]]:
    m = _block(matrix, context, block)
    return run(_adjugate, matrix, context, m) if m else []


def _block(matrix: IntegerMatrix | RingMatrix, context: Context, block: int | None) -> int:
    n = matrix.shape[0]
    m = min(n, default_block(n) if block is None else whole_number("block", block, 1))
    context.stats["block"] = m
    return m


def _shifted(ring: ArrayRing, a: Array, m: int, padding: int) -> Array:
    """L(z) = M + z(A - M), with A padded by `padding` times I until m divides its size."""
    n = a.shape[-1]
    d = -(-n // m)
    padded = ring.constants(padding * np.eye(m * d, dtype=np.int64))
    padded[..., :n, :n] = a
    special = ring.constants(shift_matrix(d, m))
    return np.stack([special, ring.subtract(padded, special)], axis=POWERS)


def _det_series(series: Series, shifted: Array, m: int) -> tuple[Array, int]:
    """det L(z) = (-1)^n det F(0), as a series and a sign. At z = 0, F(0) is -c_0 I."""
    n = shifted.shape[-1]
    constant = minimal_generator(series, block_sequence(series, shifted, m), constant_only=True)
    unit = -recurrence(n // m)[0]
    return series.det(constant if unit == 1 else series.negate(constant)), (-1) ** n * unit**m


def _det(ring: ArrayRing, a: Array, m: int) -> Array:
    shifted = _shifted(ring, a, m, 1)
    series = Series(ring, shifted.shape[-1] + 1)
    value, sign = _det_series(series, shifted, m)
    return series.at_one(value if sign == 1 else series.negate(value))


def _adjugate(ring: ArrayRing, a: Array, m: int) -> Array:
    n = a.shape[-1]
    require_memory(_RECORDED_PER_CUBE * n * a.nbytes, f"recording a determinant of size {n} for its adjugate")
    shifted = _shifted(ring, a, m, 1)
    tape = Tape(ring, shifted.shape[-1] + 1)
    tape.watch(shifted)
    value, sign = _det_series(tape, shifted, m)
    # det A is the signed sum of the coefficients, and A enters L only as the coefficient of z.
    gradient = tape.gradient(value, ring.constants(np.full(value.shape[-3:], sign)), shifted)
    return transposed(gradient[..., 1, :n, :n])


def _charpoly(ring: ArrayRing, a: Array, m: int) -> Array:
    """det(xI - L) = det F(x). Reversed, F is I + O(t): a matrix of series in t over the series in z."""
    shifted = _shifted(ring, a, m, 0)  # zeros only multiply the answer by a power of x
    size, lead = shifted.shape[-1], shifted.shape[:-3]
    series = Series(ring, size + 1)
    generator = minimal_generator(series, block_sequence(series, shifted, m), constant_only=False)
    full = ring.zeros(size + 1, size + m, m)
    full[..., : generator.shape[POWERS], :, :] = generator
    reverse = full.reshape(*lead, size + 1, -1, m, m)[..., ::-1, :, :]
    n = a.shape[-1]
    coefficients = Series(SeriesRing(ring, size + 1), n + 1).det(reverse)[..., n::-1, 0, 0]
    return series.at_one(coefficients[..., None, :])
