"""Matrices whose determinants are known by construction, and a plain reference."""

import random
from fractions import Fraction
from math import prod

import numpy as np


def fraction_det(rows):
    """Gaussian elimination on Fractions; shares nothing with detzoo."""
    rows, value = [list(map(Fraction, row)) for row in rows], Fraction(1)
    for k in range(len(rows)):
        pivot = next((i for i in range(k, len(rows)) if rows[i][k]), None)
        if pivot is None:
            return 0
        if pivot != k:
            rows[k], rows[pivot], value = rows[pivot], rows[k], -value
        value *= rows[k][k]
        for row in rows[k + 1 :]:
            if factor := row[k] / rows[k][k]:
                row[k:] = [a - factor * b for a, b in zip(row[k:], rows[k][k:], strict=True)]
    return value.numerator if value.denominator == 1 else value


def det_modulo(rows, p):
    """Textbook elimination modulo a prime below 2^31."""
    a, value = (np.array(rows, dtype=object) % p).astype(np.int64), 1
    for k in range(len(a)):
        found = np.flatnonzero(a[k:, k])
        if not len(found):
            return 0
        if found[0]:
            a[[k, k + found[0]]], value = a[[k + found[0], k]], -value
        value = value * int(a[k, k]) % p
        factors = a[k + 1 :, k] * pow(int(a[k, k]), -1, p) % p
        a[k + 1 :, k:] = (a[k + 1 :, k:] - np.outer(factors, a[k, k:])) % p
    return value


def random_rows(n, bits, seed=0):
    source = random.Random(seed)
    return [[source.randrange(-(2 ** (bits - 1)), 2 ** (bits - 1)) for _ in range(n)] for _ in range(n)]


def planted(diagonal, seed=0):
    """(L D U, det) with unit triangular L and U of entries in -1..1. Ill-conditioned from about n = 60."""
    n, rng = len(diagonal), np.random.default_rng(seed)
    lower = np.tril(rng.integers(-1, 2, (n, n)), -1) + np.eye(n, dtype=np.int64)
    upper = np.triu(rng.integers(-1, 2, (n, n)), 1) + np.eye(n, dtype=np.int64)
    kind = np.int64 if max(map(abs, diagonal)) < 2**40 else object
    return (lower * np.array(diagonal, dtype=kind)) @ upper.astype(kind), prod(diagonal)


def kronecker(n, m, bits, seed=0):
    """A well-conditioned matrix of order n m with many invariant factors: det = det(A)^m det(B)^n."""
    a, b = random_rows(n, bits, seed), random_rows(m, bits, seed + 1)
    product = np.kron(np.array(a, dtype=object), np.array(b, dtype=object))
    return product, fraction_det(a) ** m * fraction_det(b) ** n


def rank_one_update(n, bits, seed=0):
    """A dense, well-conditioned D + u v^T with few invariant factors, by the determinant lemma."""
    source = random.Random(seed)
    d, u, v = ([source.randrange(2 ** (bits - 1), 2**bits) for _ in range(n)] for _ in range(3))
    d = [(-1) ** i * (x << bits | source.getrandbits(bits) | 1) for i, x in enumerate(d)]
    rows = [[u[i] * v[j] + (d[i] if i == j else 0) for j in range(n)] for i in range(n)]
    return rows, int(prod(d) * (1 + sum(Fraction(a * b, c) for a, b, c in zip(u, v, d, strict=True))))


def sylvester_hadamard(k):
    """Order n = 2^k; for k >= 2 the determinant is n^(n/2)."""
    h = np.array([[1]])
    for _ in range(k):
        h = np.block([[h, h], [h, -h]])
    return h
