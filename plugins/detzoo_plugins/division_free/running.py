"""Runs one division-free program over whatever ring a matrix has."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from detzoo import _cutoffs
from detzoo._arrays import Integers
from detzoo._integers.product_tree import combine_arrays
from detzoo._matrices.integer import IntegerMatrix
from detzoo._matrices.ring import RingMatrix
from detzoo._modular.arithmetic import PRIME_LIMIT
from detzoo._rings.arrays import Array, ArrayRing, ElementRing
from detzoo._rings.residues import LongRing, WideRing, WordRing, fixed_primes
from detzoo._rings.sparse import SparsePolynomial
from detzoo._runtime.context import Context
from detzoo._univariate.bounds import charpoly_bound

Program = Callable[..., Array]
"""(ring, matrix with n >= 1, *arguments) -> cofactors or sums of principal minors. At module level."""

_MOST_BITS = 2**22  # well within what the word primes multiply to
_ENTRIES_IN_A_BATCH = 2**13


def run(program: Program, matrix: IntegerMatrix | RingMatrix, context: Context, *arguments: Any) -> Any:
    """The rows of the program's result."""
    if isinstance(matrix, RingMatrix):
        working, restore = matrix.working_form()
        elements = ElementRing(working.zero, working.one, context.progress)
        if isinstance(working.one, SparsePolynomial):
            elements.karatsuba_cutoff = _cutoffs.KARATSUBA_SPARSE
        rows = program(elements, elements.matrix(working.tolist()), *arguments).tolist()
        return [list(map(restore, row)) for row in rows]
    modulus, small = matrix.modulus, matrix.shape[0] <= _cutoffs.LONG_INTEGER_SIZE
    ring: WordRing | LongRing
    # The bound is prod(1 + |row|), so it holds for the cofactors too.
    if modulus is None and not small and (bound := charpoly_bound(matrix)).bit_length() < _MOST_BITS:
        return _modulo_primes(program, matrix, context, fixed_primes(2 * bound), arguments).tolist()
    if modulus is not None and not small and 1 < modulus < PRIME_LIMIT:
        ring = WordRing(modulus, context.progress)
    elif modulus is not None and not small and PRIME_LIMIT <= modulus < 2**_cutoffs.WIDE_MODULUS_BITS:
        ring = WideRing(modulus, context.progress)
    else:
        ring = LongRing(modulus, context.progress)
    return ring.integers(program(ring, ring.constants(matrix.array), *arguments)).tolist()


def one_of_ring(matrix: IntegerMatrix | RingMatrix) -> Any:
    return matrix.one if isinstance(matrix, RingMatrix) else 1


def _modulo_primes(
    program: Program, matrix: IntegerMatrix, context: Context, primes: list[int], arguments: tuple[Any, ...]
) -> Integers:
    size = max(1, _ENTRIES_IN_A_BATCH // matrix.array.size)
    batches = [primes[first : first + size] for first in range(0, len(primes), size)]
    shared = (program, matrix.array, arguments)
    images = list(context.map(_images, shared, batches, stage="primes", total=len(batches)))
    context._count("primes", len(primes))
    return combine_arrays(np.concatenate(images), primes)


def _images(shared: tuple[Program, Integers, tuple[Any, ...]], primes: list[int]) -> Array:
    program, entries, arguments = shared
    ring: ArrayRing = WordRing(list(primes))
    return program(ring, ring.constants(entries), *arguments)
