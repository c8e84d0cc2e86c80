"""Expanded polynomials in many generators, in which equal terms always cancel."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

# A monomial is one integer with a field for each exponent, so a product of monomials is a sum.
_FIELD = 48
_MASK = 2**_FIELD - 1


class SparseRing:
    """Polynomials over the rationals or modulo an integer. A generator g may obey g^order = number."""

    def __init__(self, modulus: int | None = None) -> None:
        self.modulus = modulus
        self._roots: list[tuple[int, int, Any]] = []

    def declare_root(self, generator: int, order: int, number: Any) -> None:
        self._roots.append((generator * _FIELD, order, number))

    def constant(self, number: Any) -> SparsePolynomial:
        return self.collect({0: number})

    def power(self, generator: int, exponent: int) -> SparsePolynomial:
        return self.reduce({exponent << generator * _FIELD: 1})

    def from_terms(self, terms: Iterable[tuple[Iterable[int], Any]]) -> SparsePolynomial:
        """From pairs of distinct exponent vectors and coefficients."""
        return self.reduce({sum(e << k * _FIELD for k, e in enumerate(powers)): c for powers, c in terms})

    def collect(self, terms: dict[int, Any]) -> SparsePolynomial:
        if self.modulus is not None:
            terms = {monomial: coefficient % self.modulus for monomial, coefficient in terms.items()}
        return SparsePolynomial(self, {monomial: value for monomial, value in terms.items() if value})

    def reduce(self, terms: dict[int, Any]) -> SparsePolynomial:
        for shift, order, number in self._roots:
            for monomial in [monomial for monomial in terms if monomial >> shift & _MASK >= order]:
                times = (monomial >> shift & _MASK) // order
                lower = monomial - (times * order << shift)
                terms[lower] = terms.get(lower, 0) + terms.pop(monomial) * number**times
        return self.collect(terms)


class SparsePolynomial:
    """An element of a SparseRing."""

    __slots__ = ("_ring", "_terms")

    def __init__(self, ring: SparseRing, terms: dict[int, Any]) -> None:
        self._ring, self._terms = ring, terms

    def terms(self) -> Iterator[tuple[list[int], Any]]:
        """Exponent vectors, without trailing zeros, and coefficients."""
        for monomial, coefficient in self._terms.items():
            yield (
                [monomial >> shift & _MASK for shift in range(0, monomial.bit_length(), _FIELD)],
                coefficient,
            )

    def __add__(self, other: SparsePolynomial) -> SparsePolynomial:
        terms = self._terms.copy()
        for monomial, coefficient in other._terms.items():
            terms[monomial] = terms.get(monomial, 0) + coefficient
        return self._ring.collect(terms)

    def __sub__(self, other: SparsePolynomial) -> SparsePolynomial:
        terms = self._terms.copy()
        for monomial, coefficient in other._terms.items():
            terms[monomial] = terms.get(monomial, 0) - coefficient
        return self._ring.collect(terms)

    def __mul__(self, other: SparsePolynomial) -> SparsePolynomial:
        terms: dict[int, Any] = {}
        for left, a in self._terms.items():
            for right, b in other._terms.items():
                monomial = left + right
                terms[monomial] = terms.get(monomial, 0) + a * b
        return self._ring.reduce(terms)
