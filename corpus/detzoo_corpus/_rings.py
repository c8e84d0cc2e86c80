"""Small commutative rings whose elements can only add, subtract and multiply."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, NoReturn

from detzoo_corpus._errors import CorpusError

Terms = dict[tuple[int, ...], Any]


@dataclass(frozen=True)
class Ring(ABC):
    name: str

    @abstractmethod
    def constant(self, number: int) -> Any: ...

    @abstractmethod
    def add(self, a: Any, b: Any, sign: int) -> Any: ...

    @abstractmethod
    def multiply(self, a: Any, b: Any) -> Any: ...

    @property
    def one(self) -> RingElement:
        return RingElement(self, self.constant(1))


@dataclass(frozen=True)
class QuotientRing(Ring):
    """(Z/modulus)[t] / (t^d + relation(t)); a value is a tuple of d coordinates."""

    modulus: int | None
    relation: tuple[int, ...]

    def reduced(self, coordinates: list[int]) -> tuple[int, ...]:
        return tuple(coordinates if self.modulus is None else [a % self.modulus for a in coordinates])

    def constant(self, number: int) -> tuple[int, ...]:
        return self.reduced([number] + [0] * (len(self.relation) - 1))

    def add(self, a: Any, b: Any, sign: int) -> tuple[int, ...]:
        return self.reduced([x + sign * y for x, y in zip(a, b, strict=True)])

    def multiply(self, a: Any, b: Any) -> tuple[int, ...]:
        degree = len(self.relation)
        product = [0] * (2 * degree - 1)
        for i, x in enumerate(a):
            for k, y in enumerate(b, i):
                product[k] += x * y
        while len(product) > degree:
            top = product.pop()
            for k, c in enumerate(self.relation, len(product) - degree):
                product[k] -= top * c
        return self.reduced(product)


@dataclass(frozen=True)
class PolynomialRing(Ring):
    """Z[x_1, ..., x_k]; a value maps tuples of exponents to nonzero coefficients."""

    variables: int

    def constant(self, number: int) -> Terms:
        return {(0,) * self.variables: number} if number else {}

    def add(self, a: Any, b: Any, sign: int) -> Terms:
        return {e: c for e in a | b if (c := a.get(e, 0) + sign * b.get(e, 0))}

    def multiply(self, a: Any, b: Any) -> Terms:
        product: Terms = {}
        for e, x in a.items():
            for f, y in b.items():
                exponents = tuple(map(int.__add__, e, f))
                product[exponents] = product.get(exponents, 0) + x * y
        return {e: c for e, c in product.items() if c}


RINGS = {
    ring.name: ring
    for ring in (
        QuotientRing("zero", 1, (0,)),
        QuotientRing("GF(2)", 2, (0,)),
        QuotientRing("GF(4)", 2, (1, 1)),
        QuotientRing("Z/4", 4, (0,)),
        QuotientRing("Z/6", 6, (0,)),
        QuotientRing("Z/720", 720, (0,)),
        QuotientRing("Z/2^64", 2**64, (0,)),
        QuotientRing("dual", None, (0, 0)),
        QuotientRing("gaussian", None, (1, 0)),
        QuotientRing("group-C3", None, (-1, 0, 0)),
        QuotientRing("series-4", None, (0, 0, 0, 0)),
        PolynomialRing("Z[x,y]", 2),
    )
}


def find_ring(name: Any) -> Ring:
    if not isinstance(name, str) or name not in RINGS:
        raise CorpusError(f"unknown ring {name!r}; known: {', '.join(RINGS)}")
    return RINGS[name]


class RingElement:
    """An element that mixes with ints under +, - and *, and raises on /, ==, bool and hash.

    An algorithm for any ring needs no more. Two elements are equal when their `value`s, plain data, are.
    """

    __slots__ = ("_ring", "value")

    def __init__(self, ring: Ring, value: Any) -> None:
        self._ring, self.value = ring, value

    def _value_of(self, other: Any) -> Any:
        if type(other) is RingElement and other._ring.name == self._ring.name:
            return other.value
        if isinstance(other, int):
            return self._ring.constant(other)
        raise TypeError(f"an element of {self._ring.name} does not mix with {type(other).__name__}")

    def __add__(self, other: Any) -> RingElement:
        return RingElement(self._ring, self._ring.add(self.value, self._value_of(other), 1))

    def __sub__(self, other: Any) -> RingElement:
        return RingElement(self._ring, self._ring.add(self.value, self._value_of(other), -1))

    def __rsub__(self, other: Any) -> RingElement:
        return RingElement(self._ring, self._ring.add(self._value_of(other), self.value, -1))

    def __mul__(self, other: Any) -> RingElement:
        return RingElement(self._ring, self._ring.multiply(self.value, self._value_of(other)))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> RingElement:
        return 0 - self

    def _refuse(self, *_: Any) -> NoReturn:
        raise TypeError(f"an element of {self._ring.name} has only +, - and *: no /, ==, bool or hash")

    __truediv__ = __rtruediv__ = __floordiv__ = __eq__ = __bool__ = __hash__ = _refuse

    def __repr__(self) -> str:
        return f"{self._ring.name}{self.value}"
