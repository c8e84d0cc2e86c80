"""Algorithms that are right on most small random matrices, each with one subtle fault; and two right ones."""

import os
import sys
from fractions import Fraction
from itertools import count
from math import isqrt, lcm, prod
from operator import mul

import gmpy2
import numpy as np

import detzoo

ALGORITHMS = []


def plugin(operation="det", guarantee="deterministic", size=33, domain="integer"):
    def register(function):
        name = function.__name__.replace("_", "-")
        facts = {"domains": {domain}, "practical_size": size, "practical_bits": 20_000, "family": "faulty"}
        ALGORITHMS.append(
            detzoo.Algorithm(name=name, operation=operation, guarantee=guarantee, function=function, **facts)
        )
        return function

    return register


@detzoo.hookimpl
def detzoo_algorithms():
    return ALGORITHMS


def bareiss(rows, *, swap_sign=-1, pivoting=True):
    sign, previous = 1, 1
    while rows:
        k = next((i for i, row in enumerate(rows) if row[0]), None)
        if k is None or (k and not pivoting):
            return 0
        if k:
            rows[0], rows[k], sign = rows[k], rows[0], sign * swap_sign
        (pivot, *top), *rest = rows
        rows = [
            [(pivot * a - row[0] * b) // previous for a, b in zip(row[1:], top, strict=True)] for row in rest
        ]
        previous = pivot
    return sign * previous


def hadamard(rows):
    return isqrt(prod(sum(map(mul, row, row)) for row in rows))


def primes_from(start):
    while True:
        yield (start := int(gmpy2.next_prime(start)))


def primes_below(start):
    while True:
        yield (start := int(gmpy2.prev_prime(start)))


def remainders(rows, primes):
    """What Chinese remaindering knows after each prime: (balanced value, modulus)."""
    value, modulus = bareiss(rows), 1
    for prime in primes:
        modulus *= prime
        yield (value + modulus // 2) % modulus - modulus // 2, modulus


def stop_when_stable(rows, primes):
    values = []
    for value, _ in remainders(rows, primes):
        values.append(value)
        if values[-4:] == [value] * 4:
            return value


@plugin()
def correct(matrix, context):
    return bareiss(matrix.tolist())


@plugin(size=8)
def chatty(matrix, context):
    print("a line on standard output")
    os.write(1, b"and one below Python\n")
    assert sys.stdin.read() == ""
    return bareiss(matrix.tolist())


@plugin()
def lost_sign(matrix, context):
    return bareiss(matrix.tolist(), swap_sign=1)


@plugin()
def no_pivoting(matrix, context):
    return bareiss(matrix.tolist(), pivoting=False)


@plugin()
def short_bound(matrix, context):
    bound = hadamard(matrix.tolist())  # the modulus must exceed twice this
    return next(
        value for value, modulus in remainders(matrix.tolist(), primes_from(2**30)) if modulus > bound
    )


@plugin()
def unbalanced(matrix, context):
    bound = 2 * hadamard(matrix.tolist())
    return next(value % m for value, m in remainders(matrix.tolist(), primes_from(2**30)) if m > bound)


@plugin(guarantee="monte-carlo")
def fixed_primes(matrix, context):
    return stop_when_stable(matrix.tolist(), primes_below(2**31))


@plugin(guarantee="monte-carlo")
def fixed_long_primes(matrix, context):
    return stop_when_stable(matrix.tolist(), primes_from(2**62))


@plugin()
def wrong_without_proof(matrix, context):
    return (
        bareiss(matrix.tolist()) if context.proof else stop_when_stable(matrix.tolist(), primes_below(2**23))
    )


@plugin()
def int64_overflow(matrix, context):
    rows = matrix.tolist()
    if len(rows) == 2 and all(abs(a) < 2**63 for row in rows for a in row):
        with np.errstate(over="ignore"):
            (a, b), (c, d) = np.array(rows, dtype=np.int64)
            return a * d - b * c
    return bareiss(rows)


@plugin()
def through_floats(matrix, context):
    return bareiss([[int(float(a)) if abs(a) < 2**1000 else a for a in row] for row in matrix.tolist()])


def recurrence(terms, p):
    """Berlekamp and Massey's shortest one, as the coefficients of a monic polynomial, leading first."""
    current, before, length, last, gap = [1], [1], 0, 1, 1
    for k in range(len(terms)):
        if error := sum(map(mul, current, terms[k::-1])) % p:
            updated = current + [0] * (gap + len(before) - len(current))
            for i, c in enumerate(before, gap):
                updated[i] = (updated[i] - error * pow(last, -1, p) * c) % p
            if 2 * length <= k:
                before, length, last, gap = current, k + 1 - length, error, 0
            current = updated
        gap += 1
    return (current + [0] * length)[: length + 1]


@plugin(guarantee="monte-carlo", size=12)
def bare_wiedemann(matrix, context):
    """It takes the minimal polynomial for the characteristic one."""
    rows, n = matrix.tolist(), matrix.shape[0]
    if hadamard(rows) > 2**520:
        raise detzoo.DeclinedError("the entries are too long for one prime")
    p = 2**607 - 1
    u, v = ([context.random.randrange(p) for _ in range(n)] for _ in "uv")
    terms = []
    for _ in range(2 * n):
        terms.append(sum(map(mul, u, v)) % p)
        v = [sum(map(mul, row, v)) % p for row in rows]
    return ((-1) ** n * recurrence(terms, p)[-1] + p // 2) % p - p // 2


@plugin(guarantee="monte-carlo", size=8)
def denominator(matrix, context):
    """The denominator of A^-1, which lifting finds, is only the largest invariant factor."""
    rows = matrix.tolist()
    if not (value := bareiss(matrix.tolist())):
        return 0
    b = [[context.random.getrandbits(30) for _ in rows] for _ in range(3)]
    numerators = (
        bareiss([[*row[:j], entry, *row[j + 1 :]] for row, entry in zip(rows, column, strict=True)])
        for column in b
        for j in range(len(rows))
    )
    return lcm(*(Fraction(numerator, value).denominator for numerator in numerators)) * (
        1 if value > 0 else -1
    )


@plugin()
def empty_is_zero(matrix, context):
    return bareiss(matrix.tolist()) if matrix.shape[0] else 0


@plugin()
def changes_input(matrix, context):
    value, stored = bareiss(matrix.tolist()), matrix.array.base
    if len(stored) > 1 and not stored[0, 0]:
        stored[[0, 1]] = stored[[1, 0]]
    return value


@plugin(size=8)
def aborts(matrix, context):
    if matrix.tolist() == [[-(2**63)]]:
        os.abort()
    return bareiss(matrix.tolist())


@plugin(size=8)
def raises(matrix, context):
    rows = matrix.tolist()
    if len(rows) == 3 and not rows[0][0]:
        raise ZeroDivisionError("<script>alert(1)</script> & \x1b[31m\x00")
    return bareiss(rows)


@plugin(size=8)
def hangs(matrix, context):
    if matrix.tolist() == [[0]]:
        if marker := os.environ.get("HANGING_PID_FILE"):
            with open(marker, "w") as file:
                file.write(f"{os.getpid()}\n")
        return sum(0 for _ in count())
    return bareiss(matrix.tolist())


@plugin()
def always_declines(matrix, context):
    raise detzoo.DeclinedError("not today")


@plugin(operation="sign", size=8)
def float_sign(matrix, context):
    rows = [[float(max(min(a, 2**100), -(2**100))) for a in row] for row in matrix.tolist()]
    return int(np.linalg.slogdet(np.array(rows).reshape(matrix.shape))[0])


@plugin(operation="rank", size=8)
def rank_modulo_one_prime(matrix, context):
    rows, p, rank = matrix.tolist(), 2**31 - 1, 0
    for j in range(matrix.shape[1]):
        if pivot := next((row for row in rows if row[j] % p), None):
            rows = [
                [(a * pivot[j] - b * row[j]) % p for a, b in zip(row, pivot, strict=True)] for row in rows
            ]
            rank += 1
    return rank


@plugin(operation="adjugate", size=5)
def singular_adjugate_is_zero(matrix, context):
    rows, n = matrix.tolist(), matrix.shape[0]
    scale = bareiss(matrix.tolist()) != 0

    def cofactor(i, j):
        return (-1) ** (i + j) * bareiss([row[:j] + row[j + 1 :] for k, row in enumerate(rows) if k != i])

    return [[scale * cofactor(j, i) for j in range(n)] for i in range(n)]


@plugin(domain="polynomial", size=6)
def too_few_points(matrix, context):
    """Right at every point of a prime field, which does not make it the right polynomial."""
    value, p = detzoo.det(matrix, algorithm="kronecker"), matrix.modulus
    if p is None or not gmpy2.is_prime(p) or value.degree < p:
        return value
    folded = [value.coeffs[0]] + [sum(value.coeffs[k :: p - 1]) for k in range(1, p)]
    return detzoo.Poly(folded, p)


@plugin(domain="ring", size=4)
def permanent(matrix, context):
    def expand(rows):
        minors = ([row[:j] + row[j + 1 :] for row in rows[1:]] for j in range(len(rows)))
        return sum(map(mul, rows[0], map(expand, minors))) if rows else 1

    return expand(matrix.tolist())


@plugin(size=1)
def slow_to_load(matrix, context):
    """Right, after a first import that takes longer than the tests' time-out."""
    import slow_module

    return bareiss(matrix.tolist()) * slow_module.ONE
