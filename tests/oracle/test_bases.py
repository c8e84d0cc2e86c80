"""The verifiers of `detzoo.polynomials` accept its results, and refuse each way of being nearly right."""

import random

import pytest

import detzoo
from detzoo import Poly, polynomials
from detzoo_oracle import (
    verify_approximant_basis,
    verify_column_reduction,
    verify_inverse,
    verify_inverse_series,
    verify_kernel_basis,
)

x = Poly([0, 1], 7)
ONE = Poly([1], 7)


def refusal(verdict):
    assert verdict.outcome == "wrong"
    return verdict.reason


def test_approximant_bases():
    F = [[ONE], [x + 1]]  # v_1 + (x + 1) v_2 = 0 modulo x^2
    first, second = [x + 1, -1], [-1, 1 - x]
    assert verify_approximant_basis(F, 2, [first, second])
    assert "not 0 modulo" in refusal(verify_approximant_basis(F, 3, [first, second]))
    mixed = [first, [a * x + b for a, b in zip(first, second, strict=True)]]
    assert "not reduced" in refusal(verify_approximant_basis(F, 2, mixed))
    assert "not reduced" in refusal(verify_approximant_basis(F, 2, [first, second], shift=[0, 5]))
    assert "generate" in refusal(verify_approximant_basis(F, 2, [[x * x, 0], [0, x * x]]))
    assert "generate" in refusal(verify_approximant_basis(F, 2, [first, [(x + 1) * a for a in second]]))
    assert "2 x 2" in refusal(verify_approximant_basis(F, 2, [first]))


def test_kernel_bases():
    F, first, second = [[ONE], [x], [x * x]], [x, -1, 0], [0, x, -1]
    assert verify_kernel_basis(F, [first, second])
    assert "annihilate" in refusal(verify_kernel_basis(F, [first, [0, x, 1]]))
    assert "not reduced" in refusal(verify_kernel_basis(F, [first, [x * x, 0, -1]]))
    assert "saturated" in refusal(verify_kernel_basis(F, [first, [(x * x + 1) * a for a in second]]))
    assert "2 x 3" in refusal(verify_kernel_basis(F, [first]))


def test_column_reduction():
    A = [[x, x * x], [ONE, x + 1]]  # [[x, 0], [1, 1]] times [[1, x], [0, 1]]
    assert verify_column_reduction(A, [[x, 0], [1, 1]]) and verify_column_reduction(A, [[x, 0], [0, 1]])
    assert "not column reduced" in refusal(verify_column_reduction(A, A))
    for other in ([[1, 0], [0, x]], [[x + 1, 0], [0, 1]], [[x, 0], [0, x]], [[ONE, 0], [0, 1]]):
        assert "equivalent" in refusal(verify_column_reduction(A, other))


def test_inverses():
    A = [[x, 0], [0, x]]
    assert verify_inverse(A, [[ONE, 0], [0, 1]], x)
    assert "lowest terms" in refusal(verify_inverse(A, A, x * x))
    assert "monic" in refusal(verify_inverse(A, [[ONE * 0, 0], [0, 0]], 0))
    assert "times I" in refusal(verify_inverse(A, [[ONE, 1], [0, 1]], x))
    assert verify_inverse_series([[1 - x]], 3, [[1 + x + x * x]])
    assert "not I" in refusal(verify_inverse_series([[1 - x]], 3, [[1 + x]]))
    assert "terms from" in refusal(verify_inverse_series([[1 - x]], 2, [[1 + x + x * x]]))


def test_a_prime_field_is_needed():
    with pytest.raises(detzoo.InputError, match="modulo a prime"):
        verify_kernel_basis([[Poly([0, 1], 6)]], [[1]])


@pytest.mark.parametrize("p", [2, 3, 65521, 2**127 - 1])
def test_the_results_of_detzoo(p):
    source = random.Random(p)

    def matrix(height, width, degree):
        layers = [
            [[source.randrange(p) for _ in range(width)] for _ in range(height)] for _ in range(degree + 1)
        ]
        return detzoo.PolyMatrix(layers, p)

    for m, n, degree in [(1, 1, 2), (3, 1, 4), (4, 2, 3), (2, 3, 2)]:
        F, shift = matrix(m, n, degree), [source.randint(-4, 4) for _ in range(m)]
        for algorithm in ("m-basis", "pm-basis"):
            basis = polynomials.approximant_basis(F, 9, shift=shift, algorithm=algorithm)
            assert verify_approximant_basis(F, 9, basis, shift=shift)
        assert verify_kernel_basis(F, polynomials.kernel_basis(F, shift=shift), shift=shift)
        A = matrix(m, m, degree)
        while not detzoo.det(A.coeffs[0], modulus=p):
            A = matrix(m, m, degree)
        assert verify_column_reduction(A, polynomials.column_reduce(A, seed=0))
        assert verify_inverse(A, *polynomials.inverse(A))
        assert verify_inverse_series(A, 7, polynomials.inverse_series(A, 7))
