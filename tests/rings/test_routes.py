"""Every domain reaches an algorithm for rings, and the answer comes back in the caller's world."""

from fractions import Fraction
from itertools import combinations

import pytest
import sympy
from sympy.abc import x, y

import detzoo
from detzoo import Poly
from detzoo._registry import registry
from tests.rings.examples import METHODS, cofactors, leibniz, method_name


def principal_sums(rows, zero, one):
    """The coefficients of the characteristic polynomial, by their definition."""
    n = len(rows)
    return [
        (-1) ** size
        * sum(
            leibniz([[rows[i][j] for j in at] for i in at], zero, one) for at in combinations(range(n), size)
        )
        for size in reversed(range(n + 1))
    ]


@pytest.fixture(params=[*METHODS, {"algorithm": "rings-only"}], ids=method_name)
def method(request, monkeypatch):
    """The built-in algorithms, and a third party's that knows only the domain "ring"."""
    for operation, formula in {"det": leibniz, "charpoly": principal_sums, "adjugate": cofactors}.items():
        algorithm = detzoo.Algorithm(
            name="rings-only",
            operation=operation,
            domains={"ring"},
            guarantee="deterministic",
            function=lambda matrix, context, formula=formula: formula(
                matrix.tolist(), matrix.zero, matrix.one
            ),
        )
        monkeypatch.setitem(registry().algorithms, (operation, "rings-only"), algorithm)
    return request.param


def test_numbers(method):
    rows = [[2, 3], [3, 2]]
    assert detzoo.det(rows, **method) == -5
    assert detzoo.det(rows, modulus=6, **method) == 1
    assert detzoo.sign(rows, **method) == -1
    assert detzoo.charpoly(rows, modulus=4, **method) == Poly([3, 0, 1], 4)
    assert detzoo.adjugate([[Fraction(1, 2), 3], [1, 2]], **method) == [[2, -3], [-1, Fraction(1, 2)]]


@pytest.mark.parametrize("modulus", [None, 35])
def test_polys(modulus, method):
    coefficients = [
        [[1, -200], [Fraction(1, 2)], []],
        [[0, 0, 3], [-1], [5, 5]],
        [[Fraction(2, 3), 1], [9], [0, 1]],
    ]
    rows = [[Poly(entry, modulus) for entry in row] for row in coefficients]
    ring = Poly([], modulus), Poly([1], modulus)
    assert detzoo.det(rows, **method) == leibniz(rows, *ring)
    assert detzoo.adjugate(rows, **method) == cofactors(rows, *ring)
    assert list(detzoo.charpoly(rows, **method).coeffs) == principal_sums(rows, *ring)


def test_a_polynomial_over_z6(method):
    assert detzoo.det([[Poly([0, 3]), 0], [0, Poly([1, 1])]], modulus=6, **method) == Poly([0, 3, 3], 6)


def test_the_generic_matrix_has_leibnizs_terms(method):
    rows = [list(sympy.symbols(f"{letter}1:5")) for letter in "abcd"]
    det = detzoo.det(rows, **method)
    assert len(det.args) == 24
    assert det == leibniz(rows, 0, 1)


@pytest.mark.parametrize(
    "rows",
    [
        [[x, 1, 2], [x**2 - 1, x / 2, 3], [1, 1, x + 1]],
        [[x**100_000, 1], [x, x**3]],
        [[x + y, x * y, 1], [2, y**2, x], [x, -y, 7]],
        [[1 / (x + 1), x], [1 / x, x + 1]],
        [[1 / (x + y), x / 3], [1 / y, x + y]],
    ],
)
def test_sympy_polynomials_and_rational_functions(rows, method):
    def same(found, expected):
        return all(
            sympy.expand(sympy.together(a - b).as_numer_denom()[0]) == 0
            for a, b in zip(found, expected, strict=True)
        )

    assert same([detzoo.det(rows, **method)], [leibniz(rows, 0, 1)])
    assert same(detzoo.charpoly(rows, **method).coeffs, principal_sums(rows, 0, 1))
    assert all(map(same, detzoo.adjugate(rows, **method), cofactors(rows, 0, 1)))


def test_answers_are_reduced(method):
    assert detzoo.det([[1 / (x + 1), x], [1 / x, x + 1]], **method) == 0
    assert detzoo.det([[1 / (x + y), 0], [1, x**2 - y**2]], **method) == x - y
    assert detzoo.det([[3 * x, y], [1, 2 * y]], modulus=6, **method) == 5 * y
    assert detzoo.charpoly([[1 / x, 0], [0, x / 2]], modulus=5, **method).coeffs == (3, (2 * x**2 + 4) / x, 1)


def test_a_characteristic_polynomial_over_polynomials_has_a_variable_of_its_own():
    charpoly = detzoo.charpoly([[Poly([0, 1])]])
    assert str(charpoly) == "lambda + (-x)"
    assert sympy.sympify(charpoly) == sympy.Symbol("lambda") - x
