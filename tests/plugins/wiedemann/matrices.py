"""Matrices whose determinants are known by construction."""

from math import prod

import numpy as np


def planted(diagonal, seed=0, spread=3):
    """L diag(...) U with unit triangular factors, as an array of Python ints, and its determinant."""
    n, rng = len(diagonal), np.random.default_rng(seed)
    lower, upper = (
        np.tril(rng.integers(-spread, spread + 1, (n, n)), -1) + np.eye(n, dtype=int) for _ in "LU"
    )
    return (lower.astype(object) * np.array(diagonal, dtype=object)) @ upper.T, prod(diagonal)


def generic(n, seed=0):
    """A planted determinant that is about as long as that of a random matrix."""
    rng = np.random.default_rng(seed + 1000)
    return planted((rng.integers(100, 999, n) * rng.choice([-1, 1], n)).tolist(), seed, spread=1)


AWKWARD = {
    "empty": (np.zeros((0, 0), dtype=int), 1),
    "one": ([[-7]], -7),
    "one-zero": ([[0]], 0),
    "two": ([[2, 3], [3, 2]], -5),
    "zero": (np.zeros((5, 5), dtype=int), 0),
    "identity": (np.eye(23, dtype=int), 1),
    "scalar": (-3 * np.eye(17, dtype=int), -(3**17)),
    "diagonal": (np.diag([1, 2, 3, 4, 6, 12] * 3), 1728**3),
    "nilpotent": (np.triu(np.ones((9, 9), dtype=int), 1), 0),
    "cycle": (np.roll(np.eye(12, dtype=int), 1, axis=0), -1),
    "reversal": (np.eye(14, dtype=int)[::-1], -1),
    "repeated-blocks": (np.kron(np.eye(11, dtype=int), [[1, 2], [3, 4]]), (-2) ** 11),
    "ones": (np.ones((13, 13), dtype=int), 0),
    "corank-one": planted([5] * 18 + [0]),
    "prime-order": generic(31),
    "word-entries": planted([2**55 + 1, -3, 2**50], spread=2),
    "long-entries": planted([3**900, -(5**700), 7, 11**300]),
}
