"""FLINT's and LinBox's dense format: `rows columns`, then all entries row by row, on any lines."""

from __future__ import annotations

from detzoo._formats.entries import matrix_of
from detzoo._formats.source import Source
from detzoo._matrices.base import Matrix


def read(source: Source) -> Matrix:
    words = " ".join(source.lines).split()
    height, width = source.sizes(("rows", "columns"), words[:2])
    count = height * width
    source.expect_count(len(words) - 2, count, "entries", lambda: source.word_place(0, count + 2))
    rows = [words[2 + i * width : 2 + (i + 1) * width] for i in range(height)] if width else [[]] * height
    return matrix_of(source, rows, lambda i, j: source.word_place(0, 2 + i * width + j), width=width)
