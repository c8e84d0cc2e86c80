"""PARI's and MATLAB's `[1, 2; 3, 4]`. A line break ends a row too, unless the row plainly goes on."""

from __future__ import annotations

import re

from detzoo._formats.brackets.rows import Row, rows_matrix
from detzoo._formats.brackets.tree import Group, Tree
from detzoo._formats.source import Source
from detzoo._matrices.base import Matrix


def semicolon_rows(tree: Tree, group: Group) -> list[Row]:
    masked = tree.masked(group)
    if "..." in masked:  # MATLAB's mark for a continued line
        masked = re.sub(r"\.\.\.[ \t]*+\n", lambda match: " " * len(match[0]), masked)
    if "\n" in masked:
        masked = re.sub(r"(?<=[^\s,;+*/^-])([ \t]*+)\n(?!\s*+(?:[,*/^]|[-+]\s))", r"\1;", masked)
    commas = "," in masked and not re.search(r"[0-9]\s++[0-9]", masked)
    rows, start = [], group.start
    for piece in masked.split(";"):
        if piece.strip():
            rows.append(Row(tree, start, piece, commas=commas))
        start += len(piece) + 1
    return rows


def read(source: Source) -> Matrix:
    if "[" in source.text:
        from detzoo._formats.brackets import document

        return document.read(source)
    tree = Tree(source)
    return rows_matrix(tree, semicolon_rows(tree, tree.root))
