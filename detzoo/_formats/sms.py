"""SMS: `rows columns M`, 1-based `i j value` lines, and `0 0 0`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from detzoo._formats.coordinates import from_triples, parse_triples
from detzoo._formats.source import Source
from detzoo._matrices.base import Matrix
from detzoo._text import brief

if TYPE_CHECKING:
    from detzoo._formats.exporting import Export

_END = ["0", "0", "0"]


def read(source: Source) -> Matrix:
    words = source.lines[0].split()
    if len(words) != 3 or words[2].upper() not in ("M", "I", "R", "P"):
        raise source.error(f"expected `rows columns M`, found {brief(source.lines[0])}", source.place(0))
    height, width = source.sizes(("rows", "columns"), words[:2])
    lines, last = source.lines, len(source.lines) - 1
    if lines[last].split() == _END:
        rows, columns, _ = triples = parse_triples(source, last)
        if all(lines[index + 1].split() != _END for index in ((rows == 0) & (columns == 0)).nonzero()[0]):
            return from_triples(source, (height, width), triples)
    end = next((index for index, line in enumerate(lines) if line.split() == _END), None)
    if end is None:
        message = "expected the terminator `0 0 0`, found the end of the file: the file is cut off"
        raise source.error(message, source.end)
    message = f"expected nothing after the terminator `0 0 0`, found {brief(lines[end + 1].strip())}"
    raise source.error(message, source.place(end + 1))


def write(matrix: Export) -> Iterator[str]:
    yield f"{matrix.shape[0]} {matrix.shape[1]} M\n"
    yield from (f"{i + 1} {j + 1} {value}\n" for i, j, value in matrix.triples())
    yield "0 0 0\n"
