"""The oracle's own entries beyond numbers: polynomials and ring elements, with +, -, * and ==."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import prod
from operator import add
from typing import Any

import gmpy2


def residue(number: Any, modulus: int) -> int:
    """An int or a Fraction modulo `modulus`."""
    if number.denominator == 1:
        return number.numerator % modulus
    return number.numerator * pow(number.denominator, -1, modulus) % modulus


def plain(number: Any) -> Any:
    """A rational number as an int where it is whole, else as a Fraction."""
    if number.denominator == 1:
        return int(number.numerator)
    return number if type(number) is Fraction else Fraction(int(number.numerator), int(number.denominator))


def variable_names(count: int) -> list[str]:
    return list("xyz"[:count]) if count <= 3 else [f"x{index}" for index in range(1, count + 1)]


class Terms:
    """A polynomial in one variable or several: tuples of exponents with their nonzero coefficients."""

    __slots__ = ("terms", "variables")

    def __init__(self, terms: Mapping[tuple[int, ...], Any], variables: int) -> None:
        self.terms = {exponents: c for exponents, c in terms.items() if c}
        self.variables = variables

    @classmethod
    def univariate(cls, coefficients: Iterable[Any]) -> Terms:
        return cls({(power,): c for power, c in enumerate(coefficients)}, 1)

    @property
    def degree(self) -> int:
        return max(map(sum, self.terms), default=-1)

    @property
    def coefficients(self) -> list[Any]:
        """Of a polynomial in one variable, constant term first."""
        return [self.terms.get((power,), 0) for power in range(self.degree + 1)]

    def at(self, point: Sequence[int], modulus: int) -> int:
        powers = (prod(pow(x, e, modulus) for x, e in zip(point, key, strict=True)) for key in self.terms)
        pairs = zip(self.terms.values(), powers, strict=True)
        return sum(residue(c, modulus) * power for c, power in pairs) % modulus

    def _terms_of(self, other: Any) -> dict[tuple[int, ...], Any]:
        if isinstance(other, Terms):
            return other.terms
        return {(0,) * self.variables: other} if other else {}

    def __add__(self, other: Any) -> Terms:
        total = dict(self.terms)
        for exponents, c in self._terms_of(other).items():
            total[exponents] = total.get(exponents, 0) + c
        return Terms(total, self.variables)

    def __mul__(self, other: Any) -> Terms:
        total: dict[tuple[int, ...], Any] = {}
        for left, a in self._terms_of(other).items():
            for right, b in self.terms.items():
                exponents = tuple(map(add, left, right))
                total[exponents] = total.get(exponents, 0) + a * b
        return Terms(total, self.variables)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Terms:
        return self * -1

    def __sub__(self, other: Any) -> Terms:
        return self + -other

    def __mod__(self, modulus: int) -> Terms:
        return Terms({exponents: residue(c, modulus) for exponents, c in self.terms.items()}, self.variables)

    def __eq__(self, other: object) -> bool:
        return self.terms == self._terms_of(other)

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __str__(self) -> str:
        parts = []
        for exponents, c in sorted(self.terms.items(), reverse=True):
            named = zip(variable_names(self.variables), exponents, strict=True)
            factors = [name if e == 1 else f"{name}^{e}" for name, e in named if e]
            if abs(c) != 1 or not factors:
                factors.insert(0, text(abs(c)))
            parts.append(("- " if c < 0 else "+ ") + "*".join(factors))
        whole = " ".join(parts) or "+ 0"
        return whole[2:] if whole[0] == "+" else "-" + whole[2:]


class Element:
    """One of the corpus's ring elements, which refuse comparison, made comparable."""

    __slots__ = ("inner",)

    def __init__(self, inner: Any) -> None:
        self.inner = inner

    def __add__(self, other: Any) -> Element:
        return Element(self.inner + getattr(other, "inner", other))

    def __mul__(self, other: Any) -> Element:
        return Element(self.inner * getattr(other, "inner", other))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Element:
        return self * -1

    def __sub__(self, other: Any) -> Element:
        return self + -other

    def __eq__(self, other: object) -> bool:
        return not self - other

    def __bool__(self) -> bool:
        return bool(self.inner.value != (self.inner * 0).value)

    def __str__(self) -> str:
        return repr(self.inner)


def text(value: Any) -> str:
    """An entry, or nested lists of them, with no limit on digits."""
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(text, value))}]"
    if isinstance(value, int | Fraction):
        return str(gmpy2.mpq(value.numerator, value.denominator))
    return str(value)


def brief(value: Any, limit: int = 100) -> str:
    whole = text(value)
    if len(whole) <= limit:
        return whole
    return f"{whole[: limit // 2]}...{whole[-limit // 4 :]} ({len(whole)} characters)"


def length(entry: Any) -> int:
    """The bits that an entry takes."""
    if isinstance(entry, Terms):
        return max(map(length, entry.terms.values()), default=0) * max(entry.degree + 1, len(entry.terms))
    if isinstance(entry, Element):
        return 8
    return max(abs(entry.numerator), entry.denominator).bit_length()
