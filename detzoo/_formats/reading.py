"""Reads a matrix file."""

from __future__ import annotations

import os
import re
import sys
from fractions import Fraction

from detzoo._errors import InputError
from detzoo._formats.numbers import parse_integer
from detzoo._matrices.base import Matrix
from detzoo._matrices.rational import dense_matrix, sparse_matrix


def _number(text: str) -> int | Fraction:
    return parse_integer(text) if text.lstrip("+-").isdigit() else Fraction(text)


def _parse(text: str) -> Matrix:
    banner = text.partition("\n")[0].lower().split()
    if text.lstrip()[:1] in ("[", "{"):
        text = "\n".join(re.findall(r"[\[{]([^][{}]*)[\]}]", text.replace("\n", " ")))
    lines = [line.replace(",", " ").split() for line in text.splitlines() if line[:1] not in "#%"]
    lines = [line for line in lines if line]
    is_sms = bool(lines) and lines[0][2:] == ["M"]
    if is_sms or banner[2:] in (["coordinate", field, "general"] for field in ("integer", "real")):
        triples = lines[1:-1] if is_sms else lines[1:]
        rows, columns = ([int(triple[k]) - 1 for triple in triples] for k in (0, 1))
        shape = int(lines[0][0]), int(lines[0][1])
        return sparse_matrix(shape, rows, columns, [_number(triple[2]) for triple in triples])
    if len(set(map(len, lines))) > 1:
        raise ValueError("rows of unequal length")
    return dense_matrix([list(map(_number, line)) for line in lines])


def read(path: str | os.PathLike[str], format: str | None = None) -> Matrix:
    """The matrix in a file; `-` is standard input."""
    try:
        if path == "-":
            return _parse(sys.stdin.read())
        with open(path, encoding="utf-8-sig") as file:
            return _parse(file.read())
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {error}") from None
