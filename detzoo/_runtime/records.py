"""Results as bytes. Reading them builds numbers, containers and arrays, and can run no code."""

from __future__ import annotations

import struct
from collections.abc import Callable
from fractions import Fraction
from math import prod
from typing import Any

import gmpy2
import numpy as np

_COUNT = struct.Struct("<Q")
_CONSTANTS = {b"N": None, b"T": True, b"F": False}
_NUMERIC_KINDS = "biufc"
_NARROWED_FROM = 64  # entries; a shorter array is not worth the look at its range


class NotEncodableError(TypeError):
    """The value has a part that records cannot hold."""


def _narrowed(array: Any) -> Any:
    """The same numbers in fewer bytes: residues below 2^24 are exact in float32."""
    if array.size >= _NARROWED_FROM and array.dtype == np.float64:
        with np.errstate(all="ignore"):
            single = array.astype(np.float32)
        return single if np.array_equal(single, array) else array
    if array.size >= _NARROWED_FROM and array.dtype == np.int64:
        least, most = array.min(), array.max()
        for narrow in (np.int8, np.int16, np.int32):
            if np.iinfo(narrow).min <= least and most <= np.iinfo(narrow).max:
                return array.astype(narrow)
    return array


def _write_bytes(tag: bytes, data: bytes, parts: list[bytes]) -> None:
    parts += tag + _COUNT.pack(len(data)), data


def _write(value: Any, parts: list[bytes]) -> None:
    kind = type(value)
    if kind is int or kind is gmpy2.mpz:
        data = int(value).to_bytes(value.bit_length() // 8 + 1, "little", signed=True)
        _write_bytes(b"i" if kind is int else b"z", data, parts)
    elif value is None or kind is bool:
        parts.append(b"N" if value is None else b"T" if value else b"F")
    elif kind is float:
        parts.append(b"d" + struct.pack("<d", value))
    elif kind is str:
        _write_bytes(b"s", value.encode(errors="surrogatepass"), parts)
    elif kind is Fraction:
        parts.append(b"q")
        _write((value.numerator, value.denominator), parts)
    elif kind is list and len(value) >= _NARROWED_FROM and (words := _as_words(value)) is not None:
        parts.append(b"w")
        _write(words, parts)
    elif kind is list or kind is tuple:
        parts.append((b"l" if kind is list else b"t") + _COUNT.pack(len(value)))
        for part in value:
            _write(part, parts)
    elif kind is np.ndarray and value.dtype == object:
        parts.append(b"o")
        _write((value.shape, value.ravel().tolist()), parts)
    elif (kind is np.ndarray or isinstance(value, np.generic)) and value.dtype.kind in _NUMERIC_KINDS:
        stored = _narrowed(value)
        parts.append(b"a" if kind is np.ndarray else b"g")
        _write((value.dtype.str, stored.dtype.str, value.shape), parts)
        parts.append(stored.tobytes())
    else:
        raise NotEncodableError(kind.__name__)


def _as_words(values: list[Any]) -> Any:
    try:
        return np.array(values, dtype=np.int64) if {int}.issuperset(map(type, values)) else None
    except OverflowError:
        return None


def encode(value: Any) -> bytes:
    parts: list[bytes] = []
    _write(value, parts)
    return b"".join(parts)


class _Reader:
    def __init__(self, data: bytes) -> None:
        self.rest = memoryview(data)

    def take(self, size: int) -> memoryview:
        if not 0 <= size <= len(self.rest):
            raise ValueError("the record ends early")
        taken, self.rest = self.rest[:size], self.rest[size:]
        return taken

    def count(self) -> int:
        return _COUNT.unpack(self.take(_COUNT.size))[0]

    def integer(self) -> int:
        return int.from_bytes(self.take(self.count()), "little", signed=True)

    def sequence(self) -> list[Any]:
        return [self.value() for _ in range(self.count())]

    def objects(self) -> Any:
        shape, entries = self.value()
        return np.fromiter(entries, dtype=object, count=len(entries)).reshape(shape)

    def array(self) -> Any:
        *names, shape = self.value()
        wanted, stored = map(np.dtype, names)
        if wanted.kind not in _NUMERIC_KINDS or stored.kind not in _NUMERIC_KINDS:
            raise ValueError("the array is not numeric")
        return np.frombuffer(self.take(prod(shape) * stored.itemsize), stored).astype(wanted).reshape(shape)

    def value(self) -> Any:
        tag = bytes(self.take(1))
        return _CONSTANTS[tag] if tag in _CONSTANTS else _READERS[tag](self)


_READERS: dict[bytes, Callable[[_Reader], Any]] = {
    b"i": _Reader.integer,
    b"z": lambda reader: gmpy2.mpz(reader.integer()),
    b"d": lambda reader: struct.unpack("<d", reader.take(8))[0],
    b"s": lambda reader: bytes(reader.take(reader.count())).decode(errors="surrogatepass"),
    b"q": lambda reader: Fraction(*reader.value()),
    b"w": lambda reader: reader.value().tolist(),
    b"l": _Reader.sequence,
    b"t": lambda reader: tuple(reader.sequence()),
    b"o": _Reader.objects,
    b"a": _Reader.array,
    b"g": lambda reader: reader.array()[()],
}


def decode(data: bytes) -> Any:
    """The value that `encode` was given, type for type. Other bytes raise ValueError."""
    reader = _Reader(data)
    try:
        value = reader.value()
    except (ArithmeticError, AttributeError, KeyError, RecursionError, TypeError) as error:
        raise ValueError("the record is malformed") from error
    if reader.rest:
        raise ValueError("the record is too long")
    return value
