"""Seeded random choices. All come from the bits of Python's Mersenne twister, which never change."""

from __future__ import annotations

import random
from math import prod
from typing import Any

import numpy as np


class Source:
    def __init__(self, seed: str) -> None:
        self._bits = random.Random(seed).getrandbits

    def between(self, low: int, high: int) -> int:
        """From low to high, both included."""
        count = high - low + 1
        return low + self._bits(count.bit_length() + 32) % count

    def sign(self) -> int:
        return 1 - 2 * self._bits(1)

    def signed(self, bits: int) -> int:
        """From -2^(bits - 1) to 2^(bits - 1) - 1."""
        return self._bits(bits) - (1 << bits - 1)

    def nonzero(self, bits: int) -> int:
        return self.signed(bits) or 1

    def full(self, bits: int) -> int:
        """Of either sign, and exactly this long."""
        return self.sign() * (self._bits(bits) | 1 << bits - 1)

    def _words(self, shape: tuple[int, ...], width: int) -> Any:
        size = prod(shape) * width
        step = 1 << 24
        lengths = [min(step, size - start) for start in range(0, size, step)]
        data = b"".join(self._bits(8 * length).to_bytes(length, "little") for length in lengths)
        return np.frombuffer(data, dtype=f"<i{width}").reshape(shape).astype(np.int64)

    def array(self, shape: tuple[int, ...], bits: int) -> Any:
        """Entries as from `signed`: int64 up to 64 bits, else objects."""
        if bits > 64:
            return np.array([self.signed(bits) for _ in range(prod(shape))], dtype=object).reshape(shape)
        width = next(width for width in (1, 2, 4, 8) if bits <= 8 * width)
        return self._words(shape, width) >> (8 * width - bits)

    def small(self, shape: tuple[int, ...], largest: int) -> Any:
        """int64 entries from -largest to largest."""
        return self._words(shape, 4) % (2 * largest + 1) - largest

    def permutation(self, n: int) -> tuple[list[int], int]:
        """An order of range(n), and its sign."""
        order, sign = list(range(n)), 1
        for i in range(n - 1, 0, -1):
            if (j := self.between(0, i)) != i:
                order[i], order[j], sign = order[j], order[i], -sign
        return order, sign
