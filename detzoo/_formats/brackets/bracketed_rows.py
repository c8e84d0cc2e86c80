"""A row in brackets on each line, as Sage, Magma and PARI display a matrix."""

from __future__ import annotations

import re

from detzoo._formats.brackets.nested import nested_rows
from detzoo._formats.brackets.rows import Row
from detzoo._formats.brackets.tree import Group, Tree


def bracketed_rows(tree: Tree, groups: list[Group]) -> list[Row]:
    around = Group("[", groups[0].start - 1, len(tree.text))
    around.children = groups
    # Sage draws the subdivisions of a block matrix as [--+--].
    return [row for row in nested_rows(tree, around) if not re.fullmatch(r"--[-+]*+|-\+[-+]*+", row.masked)]
