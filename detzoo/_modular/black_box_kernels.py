"""The compiled product of a sparse matrix and a vector, with the primes in the vector lanes."""

from __future__ import annotations

from detzoo._arrays import Floats, Indices
from detzoo._compiled import kernel
from detzoo._modular.vector_kernels import LANES, balanced_lanes, load, splat, store

_EXACT_TERMS = 255  # products of at most (2^22 + 2)^2, and one residue, sum to less than 2^52


@kernel
def sparse_product(
    starts: Indices, columns: Indices, values: Floats, moduli: Floats, vectors: Floats, out: Floats
) -> None:
    """Compressed rows. `values` has one column, or one for each lane; `moduli` has rows p and 1/p."""
    p, reciprocal = load(moduli, 0), load(moduli, LANES)
    shared = values.shape[1] == 1
    for row in range(len(starts) - 1):
        total, room = splat(0.0), _EXACT_TERMS
        for k in range(starts[row], starts[row + 1]):
            if room == 0:
                total, room = balanced_lanes(total, p, reciprocal), _EXACT_TERMS
            value = splat(values[k, 0]) if shared else load(values, k * LANES)
            total += value * load(vectors, columns[k] * LANES)
            room -= 1
        store(out, row * LANES, total)
