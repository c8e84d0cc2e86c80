"""Slow and plain arithmetic on arrays [power, row, column] of Python integers, to test the toolkit with."""

import random
from itertools import permutations

import numpy as np

WORD_PRIME = 8388593
PRIMES = (2, 3, 65521, WORD_PRIME, 8388617, 2**89 - 1)


def random_matrix(seed, length, height, width, p, density=1.0):
    rng = random.Random(seed)
    values = [rng.randrange(p) * (rng.random() < density) for _ in range(length * height * width)]
    return np.array(values, dtype=object).reshape(length, height, width)


def plain(a, p):
    return (a if a.dtype == object else a.astype(np.int64).astype(object)) % p


def product(a, b, p=None):
    total = np.zeros((len(a) + len(b) - 1, a.shape[1], b.shape[2]), dtype=object)
    for k, coefficient in enumerate(a):
        total[k : k + len(b)] += coefficient @ b
    return total if p is None else total % p


def same(a, b):
    short = min(len(a), len(b))
    return np.array_equal(a[:short], b[:short]) and not a[short:].any() and not b[short:].any()


def rank(rows, p):
    rows, found = [[int(entry) % p for entry in row] for row in rows], 0
    while rows:
        top = rows.pop()
        if any(top):
            j = next(j for j, entry in enumerate(top) if entry)
            rows = [[(a * top[j] - row[j] * b) % p for a, b in zip(row, top, strict=True)] for row in rows]
            found += 1
    return found


def det(a, p=None):
    """By Leibniz's formula, as an array [power, 1, 1]."""
    n = a.shape[1]
    total = np.zeros((n * (len(a) - 1) + 1, 1, 1), dtype=object)
    for order in permutations(range(n)):
        term = np.full(
            (1, 1, 1), (-1) ** sum(order[i] < order[j] for i in range(n) for j in range(i)), object
        )
        for i, j in enumerate(order):
            term = product(term, a[:, i : i + 1, j : j + 1], p)
        total += term
    return total if p is None else total % p


def shifted_degrees(a, shift):
    return [
        max(int(k) + shift[j] for k, j in zip(*np.nonzero(a[:, i]), strict=True)) for i in range(a.shape[1])
    ]


def is_row_reduced(a, shift, p):
    leading = [
        [a[degree - s, i, j] if 0 <= degree - s < len(a) else 0 for j, s in enumerate(shift)]
        for i, degree in enumerate(shifted_degrees(a, shift))
    ]
    return rank(leading, p) == a.shape[1]


def multiplication_rank(f, bounds, order, p):
    """The rank of v -> vf modulo x^order, on the rows v with deg v_i < bounds[i]."""
    padded = np.concatenate((f, np.zeros((order, *f.shape[1:]), dtype=object)))
    rows = [
        [0] * (k * f.shape[2]) + padded[: order - k, i].ravel().tolist()
        for i, bound in enumerate(bounds)
        for k in range(min(bound, order))
    ]
    return rank(rows, p)
