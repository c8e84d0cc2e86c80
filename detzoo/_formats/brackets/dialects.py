"""Writes JSON, and the text that PARI, Sage, Magma and Mathematica take."""

from __future__ import annotations

import re
from collections.abc import Iterator

from detzoo._errors import InputError
from detzoo._formats.exporting import Export


def _joined(start: str, rows: list[str], separator: str, end: str) -> Iterator[str]:
    yield start
    for index, row in enumerate(rows):
        yield separator + row if index else row
    yield end


def _json_entry(text: str) -> str:
    """JavaScript rounds numbers from 2^53 up; those, fractions and polynomials are strings."""
    return text if re.fullmatch(r"-?[0-9]{1,16}", text) and abs(int(text)) < 2**53 else f'"{text}"'


def write_json(matrix: Export) -> Iterator[str]:
    rows = [f"[{', '.join(map(_json_entry, row))}]" for row in matrix.nested_rows()]
    return _joined("[", rows, ",\n ", "]\n")


def write_mathematica(matrix: Export) -> Iterator[str]:
    if name := next((name for name in matrix.variables if "_" in name), None):
        raise InputError(f"Mathematica takes no underscore in the name {name!r}")
    return _joined("{", [f"{{{', '.join(row)}}}" for row in matrix.nested_rows()], ",\n ", "}\n")


def write_pari(matrix: Export) -> Iterator[str]:
    """On one line: gp ends a statement at a line break."""
    height, width = matrix.shape
    if not height * width:
        return iter([f"matrix({height}, {width})\n"])
    # Without a semicolon, the brackets alone would be a vector.
    start, end = ("Mat([", "])\n") if height == 1 else ("[", "]\n")
    return _joined(start, [", ".join(row) for row in matrix.rows()], "; ", end)


def _flat_call(matrix: Export, start: str, end: str) -> Iterator[str]:
    return _joined(start, [", ".join(row) for row in matrix.rows() if row], ",\n", end)


def write_sage(matrix: Export) -> Iterator[str]:
    ring, declaration = "ZZ" if matrix.is_integral else "QQ", ""
    if matrix.variables:
        ring, declaration = (
            matrix.ring_name,
            f"{matrix.ring_name}.<{', '.join(matrix.variables)}> = {ring}[]\n",
        )
    return _flat_call(matrix, "{}matrix({}, {}, {}, [\n".format(declaration, ring, *matrix.shape), "])\n")


def write_magma(matrix: Export) -> Iterator[str]:
    ring, declaration = "Integers()" if matrix.is_integral else "Rationals()", ""
    if names := matrix.variables:
        declaration = f"{matrix.ring_name}<{', '.join(names)}> := PolynomialRing({ring}, {len(names)});\n"
        ring = matrix.ring_name
    universe = f"{ring} |" if names or 0 in matrix.shape else ""
    start = "{}Matrix({}, {}, {}, [{}\n".format(declaration, ring, *matrix.shape, universe)
    return _flat_call(matrix, start, "]);\n")
