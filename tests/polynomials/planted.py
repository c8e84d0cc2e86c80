"""Polynomial matrices whose determinant is known by construction."""

import random

import numpy as np

from tests.polynomials import naive


def trimmed(a):
    return a[: max(np.flatnonzero((a != 0).any(axis=(1, 2))), default=0) + 1]


def diagonal(entries):
    a = np.zeros((max(map(len, entries)), len(entries), len(entries)), dtype=object)
    for i, entry in enumerate(entries):
        a[: len(entry), i, i] = entry
    return a


def unimodular(seed, n, degree, p=None):
    """A unit lower times a unit upper triangular matrix."""
    factors = []
    for k, triangle in enumerate((np.tril, np.triu)):
        factor = triangle(naive.random_matrix(2 * seed + k, degree + 1, n, n, p or 5) - 2, 2 * k - 1)
        factor[0] += np.eye(n, dtype=object)
        factors.append(factor)
    return trimmed(naive.product(*factors, p))


def scrambled(seed, entries, degree, p=None):
    """(U diag(entries) V, the coefficients of its determinant)."""
    n = len(entries)
    a = naive.product(unimodular(seed, n, degree, p), diagonal(entries), p)
    a = naive.product(a, unimodular(~seed, n, 0, p), p)
    det = np.ones(1, dtype=object)
    for entry in entries:
        det = np.convolve(det, np.array(entry, dtype=object))
    return trimmed(a), det.tolist()


def awkward(seed, height, width, p):
    """A small matrix that is often sparse, of low rank, of unequal degrees or divisible by x."""
    rng = random.Random(seed)
    a = naive.random_matrix(seed, rng.randint(1, 4), height, width, p, rng.choice((0.25, 0.6, 1)))
    if rng.random() < 0.3:
        inner = rng.randint(max(0, width - 2), width)
        a = naive.product(a[:, :, :inner], naive.random_matrix(~seed, 2, inner, width, p), p)
    for side in range(2):
        if a.size and rng.random() < 0.3:
            scales = diagonal([[0] * rng.choice((0, 0, 1, 9)) + [1] for _ in range(a.shape[1 + side])])
            a = naive.product(a, scales) if side else naive.product(scales, a)
    return a
