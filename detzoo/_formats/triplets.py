"""Bare triplets: `rows columns entries`, then that many 1-based `i j value` lines."""

from __future__ import annotations

from detzoo._formats.coordinates import from_triples, parse_triples
from detzoo._formats.source import Source
from detzoo._matrices.base import Matrix


def read(source: Source) -> Matrix:
    height, width, count = source.sizes(("rows", "columns", "entries"))
    source.expect_count(len(source.lines) - 1, count, "triplets", lambda: source.place(count + 1))
    return from_triples(source, (height, width), parse_triples(source, len(source.lines)))
