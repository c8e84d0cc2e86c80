"""LinBox's sparse rows: `rows columns S`, then for each row a count and 0-based `column value` pairs."""

from __future__ import annotations

import numpy as np

from detzoo._formats.coordinates import from_triples, parse_indices, parse_values
from detzoo._formats.numbers import parse_integer
from detzoo._formats.source import Place, Source, is_count
from detzoo._matrices.base import Matrix
from detzoo._text import brief


def read(source: Source) -> Matrix:
    words = " ".join(source.lines).split()
    if words[2:3] not in (["S"], ["s"]):
        raise source.error(f"expected `rows columns S`, found {brief(source.lines[0])}", source.place(0))
    height, width = source.sizes(("rows", "columns"), words[:2])
    rows: list[int] = []
    pairs: list[int] = []  # where each pair starts among the words
    position = 3
    for row in range(height):
        if position < len(words) and not is_count(words[position]):
            message = f"expected the number of entries in row {row + 1}, found {brief(words[position])}"
            raise source.error(message, source.word_place(0, position))
        count = parse_integer(words[position]) if position < len(words) else 0
        if position + 2 * count >= len(words):
            message = f"expected {height} rows, found the end in row {row + 1}: the file is cut off"
            raise source.error(message, source.end)
        rows += [row] * count
        pairs += range(position + 1, position + 1 + 2 * count, 2)
        position += 1 + 2 * count
    if position < len(words):
        message = f"expected nothing after row {height}, found {brief(words[position])}"
        raise source.error(message, source.word_place(0, position))

    def locate(index: int, field: int) -> Place:
        return source.word_place(0, pairs[index] + (field == 2))

    columns = parse_indices(source, [words[at] for at in pairs], lambda index: locate(index, 1))
    values = parse_values(source, [words[at + 1] for at in pairs], lambda index: locate(index, 2))
    triples = np.array(rows, dtype=np.int64), columns, values
    return from_triples(source, (height, width), triples, locate, base=0)
